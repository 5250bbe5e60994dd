// How softly and how loudly each note can be played, found by ear. All the limits are our choices.
import { cents } from '../dsp/math.ts';
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, SOFTEST_VELOCITY } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { listen, type Heard } from './listening.ts';

export type Limits = Required<Pick<Tuning, 'softest' | 'loudest'>>;

/** The softest note need lie no more than this many dB below the loudest. */
const SPAN = 30;
/** A note that swells or fades by more dB than this has not settled. */
const STEADY = 1.5;
const SAME_REGISTER_CENTS = 70;
/** The least effort that is tried, and how many times the search is halved. */
const LEAST = 0.25;
const HALVINGS = { softest: 8, loudest: 5 };
/** The loudest stays this far short of where the note breaks. */
const RESERVE = 0.95;

/** The effort nearest `beyond` that still holds, if `within` does. */
function* edge(
  within: number,
  beyond: number,
  halvings: number,
  holds: (effort: number) => Generator<undefined, boolean>,
): Generator<undefined, number> {
  for (let left = halvings; left > 0; left--) {
    const middle = Math.sqrt(beyond * within);
    if (yield* holds(middle)) within = middle;
    else beyond = middle;
  }
  return within;
}

export function* findLimits(patch: Patch, note: number, tuning: Tuning): Generator<undefined, Limits> {
  const { pitch: own = NaN } = yield* listen(patch, note, MEDIUM_VELOCITY, tuning);
  const holds = ({ speaks, pitch = NaN, swell }: Heard): boolean =>
    speaks && Math.abs(cents(pitch, own)) < SAME_REGISTER_CENTS && Math.abs(swell) < STEADY;
  const loud = (loudest: number): ReturnType<typeof listen> =>
    listen(patch, note, 127, { ...tuning, loudest });

  let [loudest, fortissimo] = [1, yield* loud(1)];
  if (!holds(fortissimo)) {
    loudest =
      RESERVE *
      (yield* edge(LEAST, 1, HALVINGS.loudest, function* (effort) {
        return holds(yield* loud(effort));
      }));
    fortissimo = yield* loud(loudest);
  }
  function* softHolds(softest: number): Generator<undefined, boolean> {
    const heard = yield* listen(patch, note, SOFTEST_VELOCITY, { ...tuning, softest });
    return holds(heard) && heard.level > fortissimo.level - SPAN;
  }
  // Far too much effort fails as well, so the search starts from the least that holds of a few.
  for (const start of [1, 1.3, 1.7, 2.2, 3])
    if (yield* softHolds(start))
      return { softest: yield* edge(start, LEAST, HALVINGS.softest, softHolds), loudest };
  return { softest: 1, loudest };
}
