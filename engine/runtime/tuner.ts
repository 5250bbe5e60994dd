import { cents, clamp, extent } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { InputError } from '../errors.ts';
import { outOfRange } from '../instruments/range.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, noteFrequency, noteName } from '../patch/notes.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { record, skip } from './simulate.ts';
import { Simulation } from './simulation.ts';

const SETTLE_SECONDS = 0.3;
const LISTEN_SECONDS = 0.3;
/** A trial is run in this many slices, between which something more urgent can come first. */
const SLICES = 6;
const MOST_TRIALS = 8;
const CLOSE_ENOUGH_CENTS = 0.2;
/** Further out than this, the player is told. */
const IN_TUNE_CENTS = 5;
/**
 * Swings as shares of a strong note's. Breath noise alone can ring a resonance up to the second, so below that a note
 * must also repeat itself closely to count as spoken. Our choices.
 */
const FAINT = { silent: 0.03, doubtful: 0.3, clarity: 0.99 };

export const boundedStretch = (stretch: number): number => clamp(stretch, 1 / 64, 64);

export interface Resonance {
  fingering: number;
  frequency: number;
}

export interface TunedNote {
  tuning: Tuning;
  /** A sentence, if the note does not speak or cannot be tuned. */
  complaint?: string;
}

interface Heard {
  speaks: boolean;
  pitch?: number;
}

/** The fingerings that a note may choose from, where −1 is the holes as they stand. */
export function fingeringsOf(patch: Patch): number[] {
  const count = instrumentOf(patch).fingerings?.(patch) ?? 0;
  return count > 0 ? [...Array(count).keys()] : [-1];
}

/** The fingering nearest a frequency, with the stretch that puts it there. */
export function nearestTuning(resonances: readonly Resonance[], target: number): Tuning {
  const distance = ({ frequency }: Resonance): number => Math.abs(cents(frequency, target));
  const { fingering, frequency } = resonances.reduce((best, other) =>
    distance(other) < distance(best) ? other : best,
  );
  return { stretch: boundedStretch(frequency / target), fingering };
}

function finished<Result>(work: Generator<unknown, Result>): Result {
  for (let turn = work.next(); ; turn = work.next()) if (turn.done) return turn.value;
}

/** Finds how to set each note of a patch: from its linear resonance, then by ear if the patch plays in tune. */
export class Tuner {
  readonly #patch: Patch;
  readonly #known = new Map<string, TunedNote>();
  readonly #resonances = new Map<number, number>();

  constructor(patch: Patch) {
    // Vibrato swings about the note, so it is left out of the trial.
    this.#patch = { ...patch, player: { ...patch.player, vibratoDepth: 0 } };
  }

  resonance(fingering: number): Resonance {
    const frequency =
      this.#resonances.get(fingering) ?? instrumentOf(this.#patch).frequency(this.#patch, fingering);
    this.#resonances.set(fingering, frequency);
    return { fingering, frequency };
  }

  /** From linear theory alone. */
  estimate(note: number): Tuning {
    if (instrumentOf(this.#patch).unpitched) return { stretch: 1, fingering: -1 };
    const resonances = fingeringsOf(this.#patch).map((fingering) => this.resonance(fingering));
    return nearestTuning(resonances, this.#frequencyOf(note));
  }

  tune(note: number, velocity = MEDIUM_VELOCITY): Tuning {
    const complaint = outOfRange(this.#patch, note);
    if (complaint) throw new InputError(complaint);
    return this.#patch.player.tuning ? this.judge(note, velocity).tuning : this.estimate(note);
  }

  /** As `tune`, and listens to the note even if the patch leaves it uncorrected. */
  judge(note: number, velocity = MEDIUM_VELOCITY): TunedNote {
    const key = `${note} ${velocity}`;
    const tuned = this.#known.get(key) ?? finished(this.trials(note, velocity, this.estimate(note)));
    this.#known.set(key, tuned);
    return tuned;
  }

  /**
   * Tunes by ear from a first guess. It pauses often, and yields each new guess as it comes to it.
   * Pitch can move in small steps as the motion locks to whole samples, so the best trial wins, not the last.
   */
  *trials(note: number, velocity: number, tuning: Tuning): Generator<Tuning | undefined, TunedNote> {
    if (instrumentOf(this.#patch).unpitched) return { tuning };
    const target = this.#frequencyOf(note);
    let heard = yield* this.#listen(note, velocity, tuning);
    let best = { tuning, heard, error: Infinity };
    let [flat, sharp] = [Infinity, 0];
    for (let trial = 1; this.#patch.player.tuning && heard.pitch; trial++) {
      const { pitch } = heard;
      const error = Math.abs(cents(pitch, target));
      if (error < best.error) best = { tuning, heard, error };
      if (trial === MOST_TRIALS || best.error <= CLOSE_ENOUGH_CENTS) break;
      if (pitch < target) flat = Math.min(flat, tuning.stretch);
      else sharp = Math.max(sharp, tuning.stretch);
      const proportional = (tuning.stretch * pitch) / target;
      const overshoots = sharp > 0 && flat < Infinity && !(proportional > sharp && proportional < flat);
      tuning = { ...tuning, stretch: boundedStretch(overshoots ? (sharp + flat) / 2 : proportional) };
      if (best.heard === heard) yield tuning;
      heard = yield* this.#listen(note, velocity, tuning);
    }
    return { tuning: best.tuning, complaint: this.#complaint(note, velocity, best.heard) };
  }

  #frequencyOf(note: number): number {
    return noteFrequency(note, this.#patch.player.referencePitch);
  }

  #complaint(note: number, velocity: number, { speaks, pitch }: Heard): string | undefined {
    const name = noteName(note);
    if (!speaks)
      return `${name} does not speak at velocity ${velocity}: there is no tone after ${SETTLE_SECONDS + LISTEN_SECONDS} s.`;
    if (!this.#patch.player.tuning) return undefined;
    if (!pitch) return `${name} cannot be tuned, because it has no steady pitch.`;
    const error = cents(pitch, this.#frequencyOf(note));
    if (Math.abs(error) <= IN_TUNE_CENTS) return undefined;
    return `${name} cannot be tuned: at best it is ${Math.round(Math.abs(error))} cents ${error < 0 ? 'flat' : 'sharp'}.`;
  }

  *#listen(note: number, velocity: number, tuning: Tuning): Generator<undefined, Heard> {
    const patch = this.#patch;
    const rate = stepRate(patch);
    const simulation = new Simulation(patch, { idle: true, probes: ['q', 'qo'] });
    simulation.handle({ type: 'noteOn', note, velocity, tuning });
    const settling = Math.round(SETTLE_SECONDS * rate);
    const qo = new Float64Array(Math.round(LISTEN_SECONDS * rate));
    const slice = Math.ceil((settling + qo.length) / SLICES);
    let swing = 0;
    for (let done = 0; done < settling; done += slice)
      yield void skip(simulation, Math.min(slice, settling - done));
    for (let done = 0; done < qo.length; done += slice) {
      const signals = record(simulation, Math.min(slice, qo.length - done));
      const [low, high] = extent(signals.q);
      qo.set(signals.qo, done);
      swing = Math.max(swing, high - low);
      yield;
    }
    simulation.dispose();
    const coupling = instrumentOf(patch).coupling(patch);
    const share = typeof coupling === 'string' ? 1 : swing / coupling.amplitude;
    const speaks =
      share >= FAINT.doubtful ||
      (share >= FAINT.silent && measurePitch(qo, rate, FAINT.clarity) !== undefined);
    return { speaks, pitch: measurePitch(qo, rate) };
  }
}
