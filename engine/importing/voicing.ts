// Trial runs, which find values at which a newly joined pair sounds, and a level that suits it.
import { rounded } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { sameData } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import type { Values } from '../port/part.ts';
import type { Imported } from './imported.ts';
import { learnInstrument } from './learning.ts';
import { levelled, OUTCOMES, trial, type Trial } from './trial.ts';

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
  if (voicing === 'player') {
    const learnt = learnInstrument(patch);
    return { patch: learnt.patch, notes: [...notes, ...learnt.notes] };
  }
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
