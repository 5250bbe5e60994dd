// Trial runs, which find values at which a newly joined pair sounds, and a level that suits it.
import { cents, clamp, decibels, extent, peak, rounded } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { sameData } from '../patch/paths.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import type { Values } from '../port/part.ts';
import { record } from '../runtime/simulate.ts';
import { Simulation } from '../runtime/simulation.ts';
import type { Imported } from './imported.ts';
import { verdictOf } from '../analysis/maps/verdict.ts';

/** All our choices. A trial lasts this long, and is judged by its last third. */
const TRIAL = { seconds: 0.6, periods: 60, longest: 3 };
/** The loudest sample is brought to this many dB of full scale, which leaves room for louder notes. */
const AIMED_LEVEL = -11;
/** A tone further than this from the resonance is another register, or a squeak. */
const SAME_NOTE_CENTS = 150;
/** A tone that swings by less than this share of a strong one has not spoken. */
const FAINTEST = 0.1;

/** How closely a steady tone repeats itself. */
const STEADY = 0.99;

/** From worst to best. */
const OUTCOMES = ['silence', 'noise', 'another note', 'a rough note', 'the note'] as const;

interface Trial {
  patch: Patch;
  outcome: (typeof OUTCOMES)[number];
  pitch?: number;
  loudest: number;
}

function trial(patch: Patch, note: number): Trial {
  const rate = stepRate(patch);
  const steps = Math.round(rate * clamp(TRIAL.periods / note, TRIAL.seconds, TRIAL.longest));
  const simulation = new Simulation({ ...patch, gestures: [] }, { probes: ['q', 'out'] });
  const { q, out } = record(simulation, steps);
  simulation.dispose();
  const end = q.subarray(Math.round((2 * steps) / 3));
  const [low, high] = extent(end);
  const coupling = instrumentOf(patch).coupling(patch);
  if (typeof coupling === 'string' || high - low < FAINTEST * coupling.amplitude)
    return { patch, outcome: 'silence', loudest: 0 };
  const pitch = measurePitch(end, rate);
  const heard = { patch, pitch, loudest: peak(out.subarray(steps >> 2)) };
  if (!pitch) return { ...heard, outcome: 'noise' };
  if (Math.abs(cents(pitch, note)) > SAME_NOTE_CENTS) return { ...heard, outcome: 'another note' };
  // A bowed string also repeats itself when it slips several times a period.
  const clean = instrumentOf(patch).bowing
    ? verdictOf(patch, (steps * note) / rate).regime === 'Helmholtz'
    : measurePitch(end, rate, STEADY);
  return { ...heard, outcome: clean ? 'the note' : 'a rough note' };
}

/** The first of these settings of the exciter that gives the note, or else the first that does best. */
function bestTrial(patch: Patch, settings: readonly Values[], note: number): Trial {
  let best: Trial | undefined;
  for (const values of settings) {
    const tried = trial({ ...patch, exciter: { ...patch.exciter, ...values } }, note);
    if (!best || OUTCOMES.indexOf(tried.outcome) > OUTCOMES.indexOf(best.outcome)) best = tried;
    if (best.outcome === 'the note') break;
  }
  return best as Trial;
}

function levelled(patch: Patch, { loudest }: Trial): Patch {
  if (loudest === 0) return patch;
  return {
    ...patch,
    output: { ...patch.output, gain: clamp(Math.round(AIMED_LEVEL - decibels(loudest)), -120, 100) },
  };
}

function shortfall({ outcome, pitch = 0 }: Trial, note: number): string[] {
  if (outcome === 'the note' || outcome === 'a rough note') return [];
  if (outcome === 'another note')
    return [`This pair sounds at ${rounded(pitch)} Hz, and not at its resonance of ${rounded(note)} Hz.`];
  return [
    `No setting was found at which this pair ${outcome === 'noise' ? 'gives a steady pitch' : 'sounds'}.`,
  ];
}

/** With the best of these settings of the exciter, for a resonance at `note` Hz. */
export function setToSound(patch: Patch, settings: readonly Values[], note: number): Imported {
  const best = bestTrial(patch, settings, note);
  return { patch: levelled(best.patch, best), notes: shortfall(best, note) };
}

/** Does what an import has left to be done. */
export function voiced({ patch, notes, voicing }: Imported): Imported {
  const { parts } = instrumentOf(patch);
  if (!voicing || !parts) return { patch, notes };
  const load = parts.load(patch);
  const starts = parts.exciter.starts(patch.exciter, load);
  if (voicing === 'level') {
    // An exciter that is silent as it stands gets the level that it would need if it sounded.
    const own = trial(patch, load.frequency);
    return {
      patch: levelled(patch, own.loudest > 0 ? own : bestTrial(patch, starts, load.frequency)),
      notes,
    };
  }
  const set = setToSound(patch, [{}, ...starts], load.frequency);
  const moved = sameData(set.patch.exciter, patch.exciter)
    ? []
    : ['The exciter was set afresh, because it did not sound this note as it was.'];
  return { patch: set.patch, notes: [...notes, ...moved, ...set.notes] };
}
