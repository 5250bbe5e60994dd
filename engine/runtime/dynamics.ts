// How softly and how loudly each note can be played, found by ear. All the limits are our choices.
import { cents, clamp } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, noteFrequency, SOFTEST_VELOCITY } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { familyOf, lowered } from './lipping.ts';
import { earlyLevel, listen, SAME_PITCH_CENTS, SETTLE_SECONDS, type Heard } from './listening.ts';

type Soft = Required<Pick<Tuning, 'softest' | 'softTension' | 'softShare'>>;
type Loud = Required<Pick<Tuning, 'loudest' | 'loudShare'>>;
export type Limits = Soft & Loud & Pick<Tuning, 'accent' | 'softAccent' | 'register'>;

/** A limit, with how the note sounded there. */
type Found<Limit> = Pick<Heard, 'level' | 'pitch'> & { limit: Limit };

/** A note as it sounds at mf. */
interface Subject {
  patch: Patch;
  note: number;
  tuning: Tuning;
  pitch: number;
}

/** A fingering whose first resonance is further than this from its note plays another. */
export const OWN_RESONANCE_CENTS = 400;
/** A note that swells or fades by more dB than this has not settled. */
const STEADY = 1.5;
const LONG_SECONDS = 1.5;
/** Near its threshold a low note takes longer to settle than a trial allows, so it is given this many periods. */
const SETTLING_PERIODS = 130;
/** A loud note that starts cracked may right itself later, so it is heard this soon. */
const LOUD_SECONDS = 0.15;
/** The least effort or share that is tried. */
const LEAST = 0.25;
/** Far too much effort fails as well as too little, so a search starts from the least of these that holds. */
const STARTS = [1, 1.2, 1.45, 1.7, 2.2, 3];
/** A high note cannot bear the whole of a soft embouchure, so less is tried until it is within so many dB of the span. */
const SOFT = { shares: [1, 0.6, 0.3], near: 6 };
/** A soft note that is further out of tune than this has its limit looked for again. */
const LIPPED_CENTS = 5;
/** The share for a note that holds at none of them. */
const LAST_RESORT = 0.01;
const HALVINGS = 7;
/** The efforts that are tried for ff, each at ever smaller shares. A wind that breaks may hold if it is blown less hard. */
const LOUD = { blowing: [1, 0.8], bowing: [1.4, 1], step: 0.85 };
/**
 * A bow's speed sets the level and its force the brightness, so a step that costs more dB than `loss` has lost the
 * Helmholtz motion. The bow's noise sooner or later upsets a note at the very limit, so a margin is kept.
 */
const LIGHT_BOW = { forces: [1.4, 1.2, 1, 0.85, 0.72, 0.6, 0.5], loss: 1, margin: 1.2 };
/** The gentlest of these starts is taken that brings a note within `near` dB of its level promptly. */
const ACCENTS = { medium: [1, 1.5, 2, 3, 4], soft: [0, 0.2, 0.4, 0.6, 0.8, 1, 1.3, 1.6, 2], near: 5 };
/** What a limit is multiplied by when its note fails. */
const RETREAT = { softest: 1.03, loudShare: 0.92 };

const settlingOf = (note: number): number =>
  clamp(SETTLING_PERIODS / noteFrequency(note), SETTLE_SECONDS, LONG_SECONDS / 2);

export function retreated(limits: Limits, velocity: number): Limits {
  const name = velocity < MEDIUM_VELOCITY ? 'softest' : 'loudShare';
  // A session cannot store less.
  return { ...limits, [name]: Math.max(LAST_RESORT, limits[name] * RETREAT[name]) };
}

/** Just past its limit, a note can linger for a second before it dies or breaks. */
export function* lasts(
  patch: Patch,
  note: number,
  velocity: number,
  tuning: Tuning,
): Generator<undefined, boolean> {
  const settling = velocity < MEDIUM_VELOCITY ? settlingOf(note) : LOUD_SECONDS;
  const early = yield* listen(patch, note, velocity, tuning, settling);
  const late = yield* listen(patch, note, velocity, tuning, LONG_SECONDS);
  return (
    late.speaks &&
    early.clean &&
    late.clean &&
    Math.abs(cents(late.pitch ?? NaN, early.pitch ?? NaN)) < SAME_PITCH_CENTS &&
    Math.abs(late.level - early.level) < 2 * STEADY
  );
}

const holds = ({ speaks, clean, pitch = NaN, swell }: Heard, subject: Subject): boolean =>
  speaks && clean && Math.abs(cents(pitch, subject.pitch)) < SAME_PITCH_CENTS && Math.abs(swell) < STEADY;

function* findLoudest(
  subject: Subject,
  efforts: number[],
  mediumLevel: number,
): Generator<undefined, Found<Loud>> {
  const { patch, note, tuning } = subject;
  let best = { level: mediumLevel, limit: { loudest: 1, loudShare: LAST_RESORT } };
  for (const loudest of efforts) {
    for (let loudShare = 1; loudShare > Math.max(LEAST, best.limit.loudShare); loudShare *= LOUD.step) {
      const heard = yield* listen(patch, note, 127, { ...tuning, loudest, loudShare });
      if (holds(heard, subject) && heard.level > best.level)
        best = { level: heard.level, limit: { loudest, loudShare } };
    }
  }
  return best;
}

/** With one embouchure: the softest that the note holds, no lower than `aim`, by bisecting the effort. */
function* findSoftest(
  subject: Subject,
  embouchure: Omit<Soft, 'softest'>,
  aim: number,
): Generator<undefined, Found<Soft> | undefined> {
  const { patch, note, tuning } = subject;
  let best: Found<Soft> | undefined;
  function* softHolds(softest: number): Generator<undefined, boolean> {
    const limit = { ...embouchure, softest };
    const heard = yield* listen(patch, note, SOFTEST_VELOCITY, { ...tuning, ...limit }, settlingOf(note));
    const held = holds(heard, subject) && heard.level > aim;
    if (held && heard.level < (best?.level ?? Infinity)) best = { ...heard, limit };
    return held;
  }
  for (let within of STARTS) {
    if (!(yield* softHolds(within))) continue;
    for (let left = HALVINGS, beyond = LEAST; left > 0; left--) {
      const middle = Math.sqrt(beyond * within);
      if (yield* softHolds(middle)) within = middle;
      else beyond = middle;
    }
    break;
  }
  return best;
}

/** A soft note has to be lipped back into tune, and that moves its threshold, so the search is made again from there. */
function* findSoftestInTune(
  subject: Subject,
  softShare: number,
  aim: number,
): Generator<undefined, Found<Soft> | undefined> {
  const { patch, note, tuning } = subject;
  const first = yield* findSoftest(subject, { softShare, softTension: 1 }, aim);
  if (!first?.pitch || !patch.player.tuning) return first;
  const off = cents(first.pitch, subject.pitch);
  const { tension = 1 } = lowered(patch, { stretch: 1, fingering: -1 }, first.pitch / subject.pitch);
  if (tension === 1 || Math.abs(off) < LIPPED_CENTS) return first;
  // The lip moves a high note further than a low one, so one trial shows how much of that is needed.
  const tried = { ...tuning, ...first.limit, softTension: tension };
  const { pitch = NaN } = yield* listen(patch, note, SOFTEST_VELOCITY, tried);
  const softTension = tension ** clamp(off / cents(first.pitch, pitch) || 1, LEAST, 1);
  return (yield* findSoftest(subject, { softShare, softTension }, aim)) ?? first;
}

/** The gentlest start at which the note speaks promptly and holds. Failing that, the player's usual one. */
function* findAccent(subject: Subject, velocity: number): Generator<undefined, number> {
  const { patch, note, tuning } = subject;
  const [name, accents] =
    velocity < MEDIUM_VELOCITY
      ? (['softAccent', ACCENTS.soft] as const)
      : (['accent', ACCENTS.medium] as const);
  // More breath than the note goes on with would crack a reed or a jet.
  const lips = familyOf(patch) === 'lips';
  const usable = accents.filter((accent) => lips || accent <= 1);
  if (patch.player.accent === 0 || usable.length === 1) return 1;
  const { level } = yield* listen(patch, note, velocity, tuning, settlingOf(note));
  for (const accent of usable) {
    const tried = { ...tuning, [name]: accent };
    yield;
    if (earlyLevel(patch, note, velocity, tried) < level - ACCENTS.near) continue;
    if (accent === 1 || holds(yield* listen(patch, note, velocity, tried, settlingOf(note)), subject))
      return accent;
  }
  return 1;
}

function* findLightestBow(subject: Subject): Generator<undefined, Soft> {
  const { patch, note, tuning } = subject;
  let [lightest, level] = [1, -Infinity];
  for (const softest of LIGHT_BOW.forces) {
    const heard = yield* listen(patch, note, SOFTEST_VELOCITY, { ...tuning, softest });
    if (holds(heard, subject) && heard.level > level - LIGHT_BOW.loss)
      [lightest, level] = [softest, heard.level];
    else if (level > -Infinity) break;
  }
  return { softest: LIGHT_BOW.margin * lightest, softTension: 1, softShare: 1 };
}

function* findSoftestBreath(subject: Subject, aim: number): Generator<undefined, Soft> {
  let soft: Found<Soft> = { level: Infinity, limit: { softest: 1, softTension: 1, softShare: LAST_RESORT } };
  for (const softShare of SOFT.shares) {
    const found = yield* findSoftestInTune(subject, softShare, aim);
    if (found && found.level < soft.level) soft = found;
    if (soft.level < aim + SOFT.near) break;
  }
  return soft.limit;
}

/** Lips choose their resonance for themselves, so only a reed has a break to cross. */
function registerOf({ patch, tuning, pitch }: Subject): number {
  if (familyOf(patch) !== 'reed') return 1;
  const lowest = instrumentOf(patch).frequency(patch, tuning.fingering) / tuning.stretch;
  return cents(pitch, lowest) < OWN_RESONANCE_CENTS ? 1 : 2;
}

export function* findLimits(patch: Patch, note: number, tuning: Tuning): Generator<undefined, Limits> {
  const { pitch = NaN, level } = yield* listen(patch, note, MEDIUM_VELOCITY, tuning);
  const subjectWith = (found: Partial<Limits>): Subject => ({
    patch,
    note,
    pitch,
    tuning: { ...tuning, ...found },
  });
  const accent = yield* findAccent(subjectWith({}), MEDIUM_VELOCITY);
  const subject = subjectWith({ accent });
  const bowed = instrumentOf(patch).bowing?.(patch);
  const loud = yield* findLoudest(subject, bowed ? LOUD.bowing : LOUD.blowing, level);
  const soft = yield* bowed
    ? findLightestBow(subject)
    : findSoftestBreath(subject, loud.level - patch.player.span);
  const limits = { accent, register: registerOf(subject), ...loud.limit, ...soft };
  return { ...limits, softAccent: yield* findAccent(subjectWith(limits), SOFTEST_VELOCITY) };
}
