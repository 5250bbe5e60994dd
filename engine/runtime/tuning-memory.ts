// What has been learnt about a patch's notes, kept in a form that outlasts small edits and answers at once.
import { instrumentOf } from '../instruments/registry.ts';
import { tuningSchema, type Tuning } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import { temperedFrequency } from '../patch/temperaments.ts';
import { boundedStretch } from './lipping.ts';
import { firstGuess, type Resonance } from './tuner.ts';

/** A pitch as a multiple of the instrument's rough frequency, which follows its length. */
export interface Lesson {
  fingering: number;
  factor: number;
  /** The note that was heard. Without one, this is a resonance from linear theory. */
  played?: { note: number; velocity: number } & Manner;
}

function roughFrequency(patch: Patch, fingering: number): number {
  const instrument = instrumentOf(patch);
  return instrument.roughFrequency?.(patch, fingering) ?? instrument.frequency(patch, fingering);
}

const frequencyOf = (patch: Patch, note: number): number => temperedFrequency(note, patch.player);

type Manner = Omit<Tuning, 'stretch' | 'fingering'>;

const MANNER = tuningSchema.omit({ stretch: true, fingering: true }).keyof().options;

const mannerOf = (given: Manner = {}): Manner =>
  Object.fromEntries(MANNER.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])));

export const lessonOfResonance = (patch: Patch, { fingering, frequency }: Resonance): Lesson => ({
  fingering,
  factor: frequency / roughFrequency(patch, fingering),
});

export function lessonOfNote(patch: Patch, note: number, velocity: number, tuning: Tuning): Lesson {
  const frequency = tuning.stretch * frequencyOf(patch, note);
  return {
    ...lessonOfResonance(patch, { fingering: tuning.fingering, frequency }),
    played: { note, velocity, ...mannerOf(tuning) },
  };
}

export const tuningOfLesson = (
  patch: Patch,
  note: number,
  { fingering, factor, played }: Lesson,
): Tuning => ({
  stretch: patch.player.stretches
    ? boundedStretch((factor * roughFrequency(patch, fingering)) / frequencyOf(patch, note))
    : 1,
  fingering,
  ...mannerOf(played),
});

function nearest<Item>(items: readonly Item[], distance: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (best, item) => (best === undefined || distance(item) < distance(best) ? item : best),
    undefined,
  );
}

export class TuningMemory {
  readonly #linear = new Map<number, Lesson>();
  readonly #heard = new Map<string, Required<Lesson>>();

  learn(lesson: Lesson): void {
    const { played } = lesson;
    if (played) this.#heard.set(`${played.note} ${played.velocity}`, { ...lesson, played });
    else this.#linear.set(lesson.fingering, lesson);
  }

  /** The best guess for a patch that is the same as the one that was learnt, or close to it. */
  estimate(patch: Patch, note: number, velocity: number): Tuning {
    if (instrumentOf(patch).unpitched) return { stretch: 1, fingering: -1 };
    const heard = [...this.#heard.values()];
    // Any velocity of the same note comes before another note.
    const distance = ({ played }: Required<Lesson>): number =>
      Math.abs(played.note - note) + Math.abs(played.velocity - velocity) / 128;
    const closest = nearest(heard, distance);
    if (closest?.played.note === note) return tuningOfLesson(patch, note, closest);

    const linear = [...this.#linear.values()];
    const tuning = firstGuess(patch, note, (fingering): Resonance => {
      const like = nearest(linear.length > 0 ? linear : heard, (other) =>
        Math.abs(other.fingering - fingering),
      );
      return { fingering, frequency: (like?.factor ?? 1) * roughFrequency(patch, fingering) };
    });
    // A neighbour may be in another register.
    if (tuning.effort !== undefined)
      return {
        ...mannerOf({ ...closest?.played, effort: undefined, tension: undefined }),
        ...tuning,
      };
    const neighbour = nearest(
      heard.filter(({ fingering }) => fingering === tuning.fingering),
      distance,
    );
    return neighbour ? tuningOfLesson(patch, note, neighbour) : tuning;
  }
}
