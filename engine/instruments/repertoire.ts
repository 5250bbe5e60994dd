// The notes that an instrument has of its own: those that the player has learnt, or else those that its chart names.
import type { Blowing, Tuning } from '../patch/events.ts';
import { noteInLabel } from '../patch/notes.ts';
import type { LearntNote, Patch } from '../patch/schema.ts';
import { temperedFrequency } from '../patch/temperaments.ts';
import type { Fingered } from '../port/part.ts';
import { instrumentOf } from './registry.ts';

const labelsOf = (patch: Patch): string[] =>
  (instrumentOf(patch).fingerings?.(patch) ?? []).map(({ label }) => label);

/** Those whose fingerings are still in the chart, each with its place there. */
export function learntNotes(patch: Patch): (LearntNote & { index: number })[] {
  const labels = labelsOf(patch);
  return patch.player.repertoire
    .map((learnt) => ({
      ...learnt,
      index: learnt.fingering === undefined ? -1 : labels.indexOf(learnt.fingering),
    }))
    .filter(({ fingering, index }) => (fingering === undefined ? labels.length === 0 : index >= 0));
}

/** The chart's own fingering for a note, or −1. */
export const fingeringNamed = (patch: Patch, note: number): number =>
  patch.player.byChart ? labelsOf(patch).findIndex((label) => noteInLabel(label) === note) : -1;

const nearestLearnt = (patch: Patch, note: number): ReturnType<typeof learntNotes>[number] | undefined =>
  learntNotes(patch)
    .sort((a, b) => Math.abs(a.note - note) - Math.abs(b.note - note))
    .at(0);

/** A note's blowing, by the exciter's own rule, from those of the learnt notes on either side of it. */
function blowingFor(patch: Patch, note: number): Blowing | undefined {
  const learnt = learntNotes(patch).sort((a, b) => a.note - b.note);
  const below = learnt.findLast((each) => each.note <= note) ?? learnt.at(0);
  const above = learnt.find((each) => each.note >= note) ?? learnt.at(-1);
  if (!below || !above) return undefined;
  const share = above.note > below.note ? (note - below.note) / (above.note - below.note) : 0;
  const from = (known: LearntNote, name: keyof Blowing): number =>
    known[name] *
    (instrumentOf(patch).parts?.exciter.higher?.(patch.exciter, 2 ** ((note - known.note) / 12))?.[name] ??
      1);
  const between = (name: keyof Blowing): number =>
    from(below, name) ** (1 - share) * from(above, name) ** share;
  return { effort: between('effort'), tension: between('tension') };
}

/** For a fingering's own register. */
export function blowingOfFingering(patch: Patch, index: number): Blowing | undefined {
  const note = noteInLabel(labelsOf(patch)[index]);
  return (
    learntNotes(patch).find((each) => each.index === index) ??
    (note === undefined ? undefined : blowingFor(patch, note))
  );
}

/** From what has been learnt. One of the instrument's own notes is left at its own pitch, unless that is to be corrected. */
export function learntTuning(patch: Patch, note: number): Tuning | undefined {
  const nearest = nearestLearnt(patch, note);
  if (!nearest) return undefined;
  const named = fingeringNamed(patch, note);
  if (nearest.note !== note && named >= 0 && !learntNotes(patch).some(({ index }) => index === named))
    return { stretch: 1, fingering: named, ...blowingFor(patch, note) };
  const { tuning, stretches } = patch.player;
  const { index, effort, tension, frequency } = nearest;
  const asItIs = nearest.note === note && !(tuning && stretches);
  return {
    stretch: asItIs ? 1 : frequency / temperedFrequency(note, patch.player),
    fingering: index,
    effort,
    tension,
  };
}

export const hasOwnNote = (patch: Patch, note: number): boolean =>
  fingeringNamed(patch, note) >= 0 || learntNotes(patch).some((learnt) => learnt.note === note);

/** The pitch in Hz that a fingering is meant to give, if it has one of its own or its label names a note. */
export function targetOf({ player }: Patch, { label, pitch }: Fingered): number | undefined {
  const note = noteInLabel(label);
  return pitch ?? (note === undefined ? undefined : temperedFrequency(note, player));
}
