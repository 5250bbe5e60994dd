import { cents } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { outOfRange } from '../instruments/range.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { fingeringNamed, learntTuning } from '../instruments/repertoire.ts';
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, noteName } from '../patch/notes.ts';
import { sameData } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { temperedFrequency } from '../patch/temperaments.ts';
import { findLimits, lasts, OWN_RESONANCE_CENTS, retreated, type Limits } from './dynamics.ts';
import { boundedStretch, lowered } from './lipping.ts';
import { listen, TRIAL_SECONDS, type Heard } from './listening.ts';

interface Corrected {
  tuned: TunedNote;
  /** In cents. */
  error: number;
}

const MOST_TRIALS = 8;
const MOST_RETREATS = 8;
const FADED_DB = 4;
const CLOSE_ENOUGH_CENTS = 0.2;
/** Further out than this, the player is told. */
const IN_TUNE_CENTS = 5;
/** If no retreat brings a note into tune, the boldest attempt within this is kept. */
const NEARLY_CENTS = 15;

export const playsByEar = ({ player }: Patch): boolean => player.tuning || player.fullRange;

export interface Resonance {
  fingering: number;
  frequency: number;
}

export interface TunedNote {
  tuning: Tuning;
  /** A sentence, if the note does not speak or cannot be tuned. */
  complaint?: string;
}

/** The fingerings that a note may choose from, where −1 is the holes as they stand. */
export function fingeringsOf(patch: Patch): number[] {
  const count = instrumentOf(patch).fingerings?.(patch).length ?? 0;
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

/** From what the player has learnt, else from the chart's own fingering for the note, else from the nearest resonance. */
export function firstGuess(
  patch: Patch,
  note: number,
  resonanceOf: (fingering: number) => Resonance,
): Tuning {
  const learnt = learntTuning(patch, note);
  if (learnt) return { ...learnt, stretch: boundedStretch(learnt.stretch) };
  const { tuning, stretches } = patch.player;
  const [fingering, target] = [fingeringNamed(patch, note), temperedFrequency(note, patch.player)];
  if (fingering < 0) return nearestTuning(fingeringsOf(patch).map(resonanceOf), target);
  const guess = tuning && stretches ? nearestTuning([resonanceOf(fingering)], target) : undefined;
  return guess && Math.abs(cents(guess.stretch, 1)) < OWN_RESONANCE_CENTS ? guess : { stretch: 1, fingering };
}

function finished<Result>(work: Generator<unknown, Result>): Result {
  for (let turn = work.next(); ; turn = work.next()) if (turn.done) return turn.value;
}

/** Finds how to set each note of a patch: from its linear resonance, then by ear if the patch plays in tune. */
export class Tuner {
  readonly #patch: Patch;
  readonly #known = new Map<string, TunedNote>();
  readonly #limits = new Map<string, Limits>();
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

  /** Without listening. */
  estimate(note: number): Tuning {
    if (instrumentOf(this.#patch).unpitched) return { stretch: 1, fingering: -1 };
    return firstGuess(this.#patch, note, (fingering) => this.resonance(fingering));
  }

  tune(note: number, velocity = MEDIUM_VELOCITY): Tuning {
    const complaint = outOfRange(this.#patch, note);
    if (complaint) throw new InputError(complaint);
    return playsByEar(this.#patch) ? this.judge(note, velocity).tuning : this.estimate(note);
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
    if (!this.#patch.player.fullRange) return (yield* this.#corrected(note, velocity, tuning)).tuned;
    // The note's limits depend on how it is set, so it is put in tune before they are looked for.
    const { tuned: medium } = yield* this.#corrected(note, MEDIUM_VELOCITY, tuning);
    if (medium.complaint && !(yield* listen(this.#patch, note, MEDIUM_VELOCITY, medium.tuning)).speaks)
      return medium;
    const { stretch, fingering, effort, tension } = medium.tuning;
    const key = JSON.stringify([note, stretch, fingering, effort, tension]);
    let limits = this.#limits.get(key) ?? (yield* findLimits(this.#patch, note, medium.tuning));
    this.#limits.set(key, limits);
    yield { ...medium.tuning, ...limits };
    if (velocity === MEDIUM_VELOCITY) return { ...medium, tuning: { ...medium.tuning, ...limits } };
    // Putting it in tune moves its limits, so it retreats from them until it is both in tune and lasting.
    let nearly: TunedNote | undefined;
    for (let retreat = 0; ; retreat++, limits = retreated(limits, velocity)) {
      const { tuned, error } = yield* this.#corrected(note, velocity, { ...medium.tuning, ...limits });
      const near = !tuned.complaint || (!nearly && error < NEARLY_CENTS);
      if (near && (yield* lasts(this.#patch, note, velocity, tuned.tuning))) nearly = tuned;
      if ((nearly && !nearly.complaint) || retreat === MOST_RETREATS) return nearly ?? tuned;
    }
  }

  *#corrected(note: number, velocity: number, tuning: Tuning): Generator<Tuning | undefined, Corrected> {
    const target = this.#frequencyOf(note);
    let heard = yield* listen(this.#patch, note, velocity, tuning);
    let best = { tuning, heard, error: Infinity };
    const [first, { level }] = [tuning, heard];
    let [lower, flat, sharp] = [1, Infinity, 0];
    for (let trial = 1; this.#patch.player.tuning && heard.pitch; trial++) {
      const { pitch } = heard;
      // A very soft note can be lipped until it fades.
      const { fullRange, stretches } = this.#patch.player;
      const fades = fullRange && !stretches && trial > 1 && heard.level < level - FADED_DB;
      const error = fades ? Infinity : Math.abs(cents(pitch, target));
      if (error < best.error) best = { tuning, heard, error };
      if (trial === MOST_TRIALS || best.error <= CLOSE_ENOUGH_CENTS) break;
      if (pitch < target) flat = Math.min(flat, lower);
      else sharp = Math.max(sharp, lower);
      const proportional = (lower * pitch) / target;
      // Only a stretch moves the pitch in strict proportion.
      const trusted = stretches && proportional > sharp && proportional < flat;
      const overshoots = sharp > 0 && flat < Infinity && !trusted;
      lower = overshoots ? (sharp + flat) / 2 : proportional;
      const next = lowered(this.#patch, first, lower);
      if (sameData(next, tuning)) break;
      tuning = next;
      if (best.heard === heard) yield tuning;
      heard = yield* listen(this.#patch, note, velocity, tuning);
    }
    const complaint = this.#complaint(note, velocity, best.heard);
    return { tuned: { tuning: best.tuning, complaint }, error: best.error };
  }

  #frequencyOf(note: number): number {
    return temperedFrequency(note, this.#patch.player);
  }

  #complaint(note: number, velocity: number, { speaks, pitch }: Heard): string | undefined {
    const name = noteName(note);
    if (!speaks)
      return `${name} does not speak at velocity ${velocity}: there is no tone after ${TRIAL_SECONDS} s.`;
    if (!this.#patch.player.tuning) return undefined;
    if (!pitch) return `${name} cannot be tuned, because it has no steady pitch.`;
    const error = cents(pitch, this.#frequencyOf(note));
    if (Math.abs(error) <= IN_TUNE_CENTS) return undefined;
    return `${name} cannot be tuned: at best it is ${Math.round(Math.abs(error))} cents ${error < 0 ? 'flat' : 'sharp'}.`;
  }
}
