// A trial run, and what came of it. All its limits are our choices.
import { verdictOf } from '../analysis/maps/verdict.ts';
import { cents, clamp, decibels, extent, peak } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { record } from '../runtime/simulate.ts';
import { Simulation } from '../runtime/simulation.ts';

/** A trial lasts this long, and is judged by its last third. */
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
export const OUTCOMES = ['silence', 'noise', 'another note', 'a rough note', 'the note'] as const;

export interface Trial {
  patch: Patch;
  outcome: (typeof OUTCOMES)[number];
  pitch?: number;
  loudest: number;
}

export function trial(patch: Patch, note: number, most = SAME_NOTE_CENTS, patience = 1): Trial {
  const rate = stepRate(patch);
  const steps = Math.round(patience * rate * clamp(TRIAL.periods / note, TRIAL.seconds, TRIAL.longest));
  const simulation = new Simulation({ ...patch, gestures: [] }, { probes: ['q', 'out'] });
  const { q, out } = record(simulation, steps, ['q', 'out']);
  simulation.dispose();
  const end = q.subarray(-Math.round(steps / patience / 3));
  const [low, high] = extent(end);
  const coupling = instrumentOf(patch).coupling(patch);
  if (typeof coupling === 'string' || high - low < FAINTEST * coupling.amplitude)
    return { patch, outcome: 'silence', loudest: 0 };
  const pitch = measurePitch(end, rate);
  const heard = { patch, pitch, loudest: peak(out.subarray(steps >> 2)) };
  if (!pitch) return { ...heard, outcome: 'noise' };
  if (Math.abs(cents(pitch, note)) > most) return { ...heard, outcome: 'another note' };
  // A bowed string also repeats itself when it slips several times a period.
  const clean = instrumentOf(patch).bowing
    ? verdictOf(patch, (steps * note) / rate).regime === 'Helmholtz'
    : measurePitch(end, rate, STEADY);
  return { ...heard, outcome: clean ? 'the note' : 'a rough note' };
}

export function levelled(patch: Patch, { loudest }: Pick<Trial, 'loudest'>): Patch {
  if (loudest === 0) return patch;
  return {
    ...patch,
    output: { ...patch.output, gain: clamp(Math.round(AIMED_LEVEL - decibels(loudest)), -120, 100) },
  };
}
