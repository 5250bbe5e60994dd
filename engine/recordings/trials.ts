// The steps of a fit that run the model. Each takes and returns plain data, so that any thread can do it.
import { harmonicPowers } from '../analysis/timbre.ts';
import { cents, decibels, extent, mean, rms, rounded, sum } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { asPlayed } from '../editing/as-played.ts';
import { parsePatch } from '../editing/patches.ts';
import { greatestGain, isActive } from '../elements/passivity.ts';
import { InputError } from '../errors.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import type { Microphone } from '../patch/microphone.ts';
import { MEDIUM_VELOCITY, SOFTEST_VELOCITY } from '../patch/notes.ts';
import { sameData, valueAt, withValue } from '../patch/paths.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { record, skip } from '../runtime/simulate.ts';
import { Simulation } from '../runtime/simulation.ts';
import { Tuner } from '../runtime/tuner.ts';
import { isHelmholtz, type BowSignals } from '../analysis/bow-regimes.ts';
import { keyFor } from './compare.ts';
import { pitchedTo, type Press } from './keys.ts';
import { knobsOf, placeOf, settingOf, turned, type Knob } from './knobs.ts';
import type { Tone } from './notes.ts';
import { heardThrough, meanDistance, placeMicrophone, type Pairing } from './placing.ts';

export interface FitPlan {
  patch: Patch;
  /** The patch is to stand at the first. */
  tones: Tone[];
  free?: readonly string[];
  seed?: number;
}

export interface Problem {
  patch: Patch;
  tones: Tone[];
  knobs: Knob[];
  /** That of the first note, which the patch has as it stands. */
  fingering: number;
  /** How each note is played on the patch that stands at the first. */
  presses: Press[];
  /** The patch's own place. After the knobs come the first note's length, and then each other note's effort or velocity. */
  start: number[];
}

export interface Score {
  cost: number;
  /** These are left out if a note was not sounded. */
  distance?: number;
  microphone?: Microphone;
  levels?: number[];
}

/** In seconds. */
export const TRIAL = { settle: 0.36, listen: 0.14 };
/** In shares of a knob's range. */
const [PROBED, NARROWEST] = [0.25, 0.01];
const STRETCH: Knob = { path: 'stretch', low: 0.94, high: 1.06 };
/** Where each note has its own fingering, a length that the lips made up for on one would put the others out of tune. */
const FINGERED_STRETCH: Knob = { path: 'stretch', low: 0.985, high: 1.015 };
const VELOCITY: Knob = { path: 'velocity', low: SOFTEST_VELOCITY, high: 127 };
const EFFORT: Knob = { path: 'effort', low: 0.4, high: 2.5 };
/** The dB that a fault counts as, the cents and the dB of swell that count as one, and the furthest pitch that is the note. Our choices. */
const COST = { fault: 60, cents: 12, swell: 0.7, furthest: 150, clarity: 0.9 };

const stretchOf = ({ player }: Patch): Knob => (player.stretches ? STRETCH : FINGERED_STRETCH);

/** A key has one blowing, so a further take of its note can differ only in velocity. */
export const firstTakeOf = (presses: readonly Press[], i: number): number =>
  presses.findIndex(({ note }) => note === presses[i].note);

/** It stands as a note sets it. What was learnt of other notes is kept in proportion. */
export function standingAt(patch: Patch, tuning: Tuning): Patch {
  const { effort = 1, tension = 1 } = tuning;
  const repertoire = patch.player.repertoire.map((each) => ({
    ...each,
    effort: each.effort / effort,
    tension: each.tension / tension,
  }));
  return { ...asPlayed(patch, tuning), player: { ...patch.player, repertoire } };
}

/** Closes in until the note holds to one side at least, as it must for the lips' frequency. A knob that does nothing is dropped. */
function narrowed(patch: Patch, knob: Knob, wanted: Tone): Knob[] {
  const own = hear(patch, wanted);
  const place = placeOf(knob, valueAt(patch, knob.path) as number);
  for (let reach = 1; own && reach > NARROWEST; reach /= 2) {
    const tried = [-1, 1].map((side) =>
      hear(withValue(patch, knob.path, turned(knob, place + side * reach * PROBED)), wanted),
    );
    if (tried.every((each) => sameData(each, own))) return [];
    if (tried.some(Boolean))
      return [{ path: knob.path, low: turned(knob, place - reach), high: turned(knob, place + reach) }];
  }
  return [knob];
}

export function prepareFit({ patch: given, tones, free = [] }: FitPlan): Problem {
  if (!instrumentOf(given).parts)
    throw new InputError(
      `"${given.name}" is struck, and only a blown or bowed instrument can be fitted to a steady note.`,
    );
  const steady = pitchedTo({ ...given, gestures: [], player: { ...given.player, vibratoDepth: 0 } }, tones);
  const tuningFor = (patch: Patch, { pitch }: Tone): Tuning =>
    new Tuner({ ...patch, player: { ...patch.player, tuning: true, fullRange: false } }).tune(
      keyFor(patch, pitch),
    );
  const own = tuningFor(steady, tones[0]);
  const { patch, knobs: freed } = knobsOf(parsePatch(standingAt(steady, own)), free);
  const knobs = freed.flatMap((knob) => (knob.guessed ? narrowed(patch, knob, tones[0]) : knob));
  const presses = tones.map((tone, i) => ({
    note: keyFor(patch, tone.pitch),
    velocity: MEDIUM_VELOCITY,
    tuning: i === 0 ? { stretch: 1, fingering: -1 } : tuningFor(patch, tone),
  }));
  return {
    patch,
    tones,
    knobs,
    fingering: own.fingering,
    presses,
    start: [
      ...knobs.map((knob) => placeOf(knob, valueAt(patch, knob.path) as number | string)),
      placeOf(stretchOf(patch), 1),
      ...presses
        .map((_, i) => (firstTakeOf(presses, i) < i ? placeOf(VELOCITY, MEDIUM_VELOCITY) : 0.5))
        .slice(1),
    ],
  };
}

/** The patch at a point of the search, and how each note is then played. */
export function candidateAt(
  { patch, knobs, presses }: Problem,
  point: readonly number[],
): { patch: Patch; presses: Press[] } {
  const turnedPatch = knobs.reduce(
    (each, knob, i) => withValue(each, knob.path, settingOf(knob, point[i])),
    patch,
  );
  const stretch = turned(stretchOf(patch), point[knobs.length]);
  function pressAt(i: number): Press {
    const [{ tuning }, first, place] = [presses[i], firstTakeOf(presses, i), point[knobs.length + i]];
    if (first < i) return { ...pressAt(first), velocity: Math.round(turned(VELOCITY, place)) };
    if (i === 0) return presses[i];
    return { ...presses[i], tuning: { ...tuning, effort: (tuning.effort ?? 1) * turned(EFFORT, place) } };
  }
  return {
    patch: asPlayed(turnedPatch, { stretch, fingering: -1 }),
    presses: presses.map((_, i) => pressAt(i)),
  };
}

/** As it stands, or by a key. Undefined unless it is a clean tone in the right register. */
function hear(patch: Patch, wanted: Tone, press?: Press): (Pairing & { fault: number }) | undefined {
  const rate = stepRate(patch);
  const bow = instrumentOf(patch).bowing?.(press ? asPlayed(patch, press.tuning) : patch);
  const simulation = new Simulation(patch, {
    idle: Boolean(press),
    probes: bow ? ['q', 'qo', 'stick', 'out'] : ['out'],
  });
  if (press) simulation.handle({ type: 'noteOn', ...press });
  skip(simulation, Math.round(TRIAL.settle * rate));
  const signals = record(simulation, Math.round(TRIAL.listen * rate));
  simulation.dispose();
  const { out } = signals;
  const pitch = measurePitch(
    out.subarray(-Math.round(Math.min(out.length, (12 * rate) / wanted.pitch))),
    rate,
    COST.clarity,
  );
  if (!pitch || Math.abs(cents(pitch, wanted.pitch)) > COST.furthest) return undefined;
  if (bow && !isHelmholtz(signals as unknown as BowSignals, out.length, { ...bow, period: rate / pitch }))
    return undefined;
  const third = Math.round((Math.floor((out.length * pitch) / rate / 3) * rate) / pitch);
  const [low, high] = extent([0, 1, 2].map((i) => rms(out.subarray(i * third, (i + 1) * third))));
  const swell = decibels(high / low);
  return {
    pitch,
    powers: harmonicPowers(out, rate, pitch, true),
    wanted: wanted.levels,
    fault: (swell / COST.swell) ** 2 + Math.hypot(1, cents(pitch, wanted.pitch) / COST.cents) - 1,
  };
}

export function scoreAt(problem: Problem, point: readonly number[]): Score {
  const { patch, presses } = candidateAt(problem, point);
  // Among failures, those nearer the start rank first, which leads the search back.
  const strayed = sum(point.map((place, i) => (place - problem.start[i]) ** 2));
  const outside = 20 * sum(point.map((place) => Math.max(0, -place, place - 1) ** 2));
  const drawn = problem.knobs.some(({ path }) => path.includes('.pulses.'));
  if (
    drawn &&
    instrumentOf(patch)
      .reflections?.(patch)
      .some(({ taps }) => isActive(greatestGain(taps)))
  )
    return { cost: COST.fault * 2 + strayed };
  const heard = presses.flatMap((press, i) => hear(patch, problem.tones[i], i > 0 ? press : undefined) ?? []);
  if (heard.length < presses.length)
    return { cost: COST.fault * (2 - heard.length / presses.length) + strayed };
  const rate = stepRate(patch);
  const microphone = placeMicrophone(heard, rate);
  const distance = meanDistance(microphone, rate, heard);
  return {
    cost: distance + mean(heard.map(({ fault }) => fault)) + outside,
    distance: rounded(distance),
    microphone,
    levels: heardThrough(microphone, rate, heard[0]),
  };
}

export const scoreAll = ({ problem, points }: { problem: Problem; points: number[][] }): Score[] =>
  points.map((point) => scoreAt(problem, point));
