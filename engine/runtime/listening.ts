// The player tries a note out of hearing, and listens to it.
import { cents, decibels, extent, rms } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import { noteFrequency } from '../patch/notes.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { record, skip } from './simulate.ts';
import { Simulation } from './simulation.ts';

export const SETTLE_SECONDS = 0.3;
const LISTEN_SECONDS = 0.3;
export const TRIAL_SECONDS = SETTLE_SECONDS + LISTEN_SECONDS;
/** A trial is run in this many slices, between which something more urgent can come first. */
const SLICES = 6;
/**
 * Swings as shares of a strong note's. Breath noise alone can ring a resonance up to the second, so below that a note
 * must also repeat itself closely to count as spoken. Our choices.
 */
const FAINT = { silent: 0.03, doubtful: 0.3, clarity: 0.99 };

/** A prompt note has spoken after this many seconds or periods, whichever is longer. */
const PROMPT = { seconds: 0.08, periods: 20, heardFor: 0.025 };

const CLEAR = 0.9;
/** In a period, on average. Helmholtz motion has one. */
const MOST_SLIPS = 1.2;
export const SAME_PITCH_CENTS = 70;

export interface Heard {
  speaks: boolean;
  pitch?: number;
  /** In dB: the level of the sound at the end, and how far that has risen while it was listened to. */
  level: number;
  swell: number;
  /** That sound has the same pitch, and is neither mostly breath, nor a growl, nor half cracked to the octave, nor a double slip. */
  clean: boolean;
}

/** How often a bowed string flies back: the swings of its velocity from the top third of its range to the bottom third. */
function flybacks(q: Float64Array): number {
  const [low, high] = extent(q);
  const third = (high - low) / 3;
  let [count, armed] = [0, false];
  for (const value of q) {
    if (armed && value < low + third) count++;
    armed = value > high - third || (armed && value >= low + third);
  }
  return count;
}

export function* listen(
  patch: Patch,
  note: number,
  velocity: number,
  tuning: Tuning,
  settle = SETTLE_SECONDS,
): Generator<undefined, Heard> {
  const rate = stepRate(patch);
  const simulation = new Simulation(patch, {
    idle: true,
    probes: patch.player.fullRange ? ['q', 'qo', 'out'] : ['q', 'qo'],
  });
  simulation.handle({ type: 'noteOn', note, velocity, tuning });
  const settling = Math.round(settle * rate);
  const qo = new Float64Array(Math.round(LISTEN_SECONDS * rate));
  const slice = Math.ceil((TRIAL_SECONDS * rate) / SLICES);
  const levels: number[] = [];
  const bowed = instrumentOf(patch).bowing?.(patch) !== undefined;
  let [swing, slips] = [0, 0];
  let sound: Float64Array = qo;
  for (let done = 0; done < settling; done += slice)
    yield void skip(simulation, Math.min(slice, settling - done));
  for (let done = 0; done < qo.length; done += slice) {
    const signals = record(simulation, Math.min(slice, qo.length - done));
    const [low, high] = extent(signals.q);
    qo.set(signals.qo, done);
    swing = Math.max(swing, high - low);
    if (bowed) slips += flybacks(signals.q);
    if (signals.qo.length > slice / 2) levels.push(decibels(rms((sound = signals.out ?? signals.qo))));
    yield;
  }
  simulation.dispose();
  const coupling = instrumentOf(patch).coupling(patch);
  const share = typeof coupling === 'string' ? 1 : swing / coupling.amplitude;
  const speaks =
    share >= FAINT.doubtful || (share >= FAINT.silent && measurePitch(qo, rate, FAINT.clarity) !== undefined);
  const level = levels[levels.length - 1];
  const pitch = measurePitch(qo, rate);
  const own = patch.player.fullRange ? measurePitch(sound, rate, CLEAR) : pitch;
  const clean =
    Math.abs(cents(own ?? NaN, pitch ?? NaN)) < SAME_PITCH_CENTS &&
    slips < MOST_SLIPS * (pitch ?? NaN) * LISTEN_SECONDS;
  return { speaks, clean, pitch, level, swell: level - levels[0] };
}

/** The level in dB that a note has reached by the time that a prompt one would have spoken. */
export function earlyLevel(patch: Patch, note: number, velocity: number, tuning: Tuning): number {
  const rate = stepRate(patch);
  const simulation = new Simulation(patch, { idle: true, probes: ['out'] });
  simulation.handle({ type: 'noteOn', note, velocity, tuning });
  const due = Math.max(patch.player.attack, PROMPT.seconds, PROMPT.periods / noteFrequency(note));
  skip(simulation, Math.round(due * rate));
  const { out } = record(simulation, Math.round(PROMPT.heardFor * rate));
  simulation.dispose();
  return decibels(rms(out));
}
