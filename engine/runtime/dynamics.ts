// How softly and how loudly each note can be played, found by ear. All the limits are our choices.
import { cents, clamp } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, noteFrequency, SOFTEST_VELOCITY } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { listen, SAME_REGISTER_CENTS, SETTLE_SECONDS, type Heard } from './listening.ts';

export type Limits = Required<Pick<Tuning, 'softest' | 'loudest' | 'softShare' | 'loudShare'>>;

/** A note that swells or fades by more dB than this has not settled. */
const STEADY = 1.5;
const LONG_SECONDS = 1.5;
/** Near its threshold a low note takes longer to settle than a trial allows, so it is given this many periods. */
const SETTLING_PERIODS = 130;
/** The least effort or share that is tried. */
const LEAST = 0.25;
/** Far too much effort fails as well as too little, so a search starts from the least of these that holds. */
const STARTS = [1, 1.2, 1.45, 1.7, 2.2, 3];
/** A high note cannot bear the whole of a soft embouchure, so less is tried until it is within so many dB of the span. */
const SOFT = { shares: [1, 0.6, 0.3], near: 6 };
/** The share for a note that holds at none of them. */
const LAST_RESORT = 0.01;
const HALVINGS = 7;
/** A loud note that breaks may hold if it is blown less hard. */
const LOUD_EFFORTS = [1, 0.8];
/** What a limit is multiplied by when its note fails. */
const RETREAT = { softest: 1.03, loudShare: 0.85 };

const settlingOf = (note: number): number =>
  clamp(SETTLING_PERIODS / noteFrequency(note), SETTLE_SECONDS, LONG_SECONDS / 2);

export function retreated(limits: Limits, velocity: number): Limits {
  const name = velocity < MEDIUM_VELOCITY ? 'softest' : 'loudShare';
  return { ...limits, [name]: limits[name] * RETREAT[name] };
}

/** Just past its limit, a note can linger for a second before it dies or breaks. */
export function* lasts(
  patch: Patch,
  note: number,
  velocity: number,
  tuning: Tuning,
): Generator<undefined, boolean> {
  const [early, late] = [
    yield* listen(patch, note, velocity, tuning, settlingOf(note)),
    yield* listen(patch, note, velocity, tuning, LONG_SECONDS),
  ];
  return (
    late.speaks &&
    early.clean &&
    late.clean &&
    Math.abs(cents(late.pitch ?? NaN, early.pitch ?? NaN)) < SAME_REGISTER_CENTS &&
    Math.abs(late.level - early.level) < 2 * STEADY
  );
}

/** Tries efforts ever nearer to the last that holds, between one that does and one that does not. */
function* approachEdge(
  within: number,
  beyond: number,
  holds: (effort: number) => Generator<undefined, boolean>,
): Generator<undefined, void> {
  for (let left = HALVINGS; left > 0; left--) {
    const middle = Math.sqrt(beyond * within);
    if (yield* holds(middle)) within = middle;
    else beyond = middle;
  }
}

export function* findLimits(patch: Patch, note: number, tuning: Tuning): Generator<undefined, Limits> {
  const { pitch: own = NaN, level } = yield* listen(patch, note, MEDIUM_VELOCITY, tuning);
  const holds = ({ speaks, clean, pitch = NaN, swell }: Heard): boolean =>
    speaks && clean && Math.abs(cents(pitch, own)) < SAME_REGISTER_CENTS && Math.abs(swell) < STEADY;

  let limits = { softest: 1, loudest: 1, softShare: LAST_RESORT, loudShare: LAST_RESORT };
  let [lowest, highest] = [Infinity, level];
  for (const loudest of LOUD_EFFORTS) {
    for (let loudShare = 1; loudShare > Math.max(LEAST, limits.loudShare); loudShare *= RETREAT.loudShare) {
      const heard = yield* listen(patch, note, 127, { ...tuning, loudest, loudShare });
      if (holds(heard) && heard.level > highest)
        [highest, limits] = [heard.level, { ...limits, loudest, loudShare }];
    }
  }

  // A bow is made soft by its speed. Less force would only make it slip more often.
  if (instrumentOf(patch).bowing?.(patch)) return { ...limits, softShare: 1 };
  const aim = highest - patch.player.span;
  for (const softShare of SOFT.shares) {
    function* softHolds(softest: number): Generator<undefined, boolean> {
      const heard = yield* listen(
        patch,
        note,
        SOFTEST_VELOCITY,
        { ...tuning, softest, softShare },
        settlingOf(note),
      );
      const held = holds(heard) && heard.level > aim;
      if (held && heard.level < lowest) [lowest, limits] = [heard.level, { ...limits, softest, softShare }];
      return held;
    }
    for (const start of STARTS) {
      if (!(yield* softHolds(start))) continue;
      yield* approachEdge(start, LEAST, softHolds);
      break;
    }
    if (lowest < aim + SOFT.near) break;
  }
  return limits;
}
