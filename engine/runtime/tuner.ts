import { cents, clamp } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { InputError } from '../errors.ts';
import { outOfRange } from '../instruments/range.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import { MEDIUM_VELOCITY, noteFrequency } from '../patch/notes.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { record, skip } from './simulate.ts';
import { Simulation } from './simulation.ts';

const SETTLE_SECONDS = 0.3;
const LISTEN_SECONDS = 0.3;
const MOST_TRIALS = 8;
const CLOSE_ENOUGH_CENTS = 0.2;

const boundedStretch = (stretch: number): number => clamp(stretch, 1 / 64, 64);

/** Finds how to set each note of a patch: from its linear resonance, then by ear if the patch plays in tune. */
export class Tuner {
  readonly #patch: Patch;
  readonly #known = new Map<string, Tuning>();
  #resonances?: { fingering: number; frequency: number }[];

  constructor(patch: Patch) {
    // Vibrato swings about the note, so it is left out of the trial.
    this.#patch = { ...patch, player: { ...patch.player, vibratoDepth: 0 } };
  }

  /** The fingering nearest the note, with the stretch that puts its resonance there. */
  estimate(note: number): Tuning {
    const patch = this.#patch;
    const instrument = instrumentOf(patch);
    if (instrument.unpitched) return { stretch: 1, fingering: -1 };
    const fingerings = instrument.fingerings?.(patch) ?? 0;
    this.#resonances ??= (fingerings > 0 ? [...Array(fingerings).keys()] : [-1]).map((fingering) => ({
      fingering,
      frequency: instrument.frequency(patch, fingering),
    }));
    const target = noteFrequency(note, patch.player.referencePitch);
    const distance = ({ frequency }: { frequency: number }): number => Math.abs(cents(frequency, target));
    const { fingering, frequency } = this.#resonances.reduce((best, other) =>
      distance(other) < distance(best) ? other : best,
    );
    return { stretch: boundedStretch(frequency / target), fingering };
  }

  tune(note: number, velocity = MEDIUM_VELOCITY): Tuning {
    const complaint = outOfRange(this.#patch, note);
    if (complaint) throw new InputError(complaint);
    const key = `${note} ${velocity}`;
    const byEar = this.#patch.player.tuning && !instrumentOf(this.#patch).unpitched;
    const tuning = this.#known.get(key) ?? (byEar ? this.#byEar(note, velocity) : this.estimate(note));
    this.#known.set(key, tuning);
    return tuning;
  }

  /** Pitch can move in small steps as the motion locks to whole samples, so the best trial wins, not the last. */
  #byEar(note: number, velocity: number): Tuning {
    const target = noteFrequency(note, this.#patch.player.referencePitch);
    let tuning = this.estimate(note);
    let best = { tuning, error: Infinity };
    let [flat, sharp] = [Infinity, 0];
    for (let trial = 0; trial < MOST_TRIALS && best.error > CLOSE_ENOUGH_CENTS; trial++) {
      const pitch = this.#listen(note, velocity, tuning);
      if (!pitch) break;
      const error = Math.abs(cents(pitch, target));
      if (error < best.error) best = { tuning, error };
      if (pitch < target) flat = Math.min(flat, tuning.stretch);
      else sharp = Math.max(sharp, tuning.stretch);
      const proportional = (tuning.stretch * pitch) / target;
      const overshoots = sharp > 0 && flat < Infinity && !(proportional > sharp && proportional < flat);
      tuning = { ...tuning, stretch: boundedStretch(overshoots ? (sharp + flat) / 2 : proportional) };
    }
    return best.tuning;
  }

  #listen(note: number, velocity: number, tuning: Tuning): number | undefined {
    const rate = stepRate(this.#patch);
    const simulation = new Simulation(this.#patch, { idle: true, probes: ['qo'] });
    simulation.handle({ type: 'noteOn', note, velocity, tuning });
    skip(simulation, Math.round(SETTLE_SECONDS * rate));
    const { qo } = record(simulation, Math.round(LISTEN_SECONDS * rate), ['qo']);
    simulation.dispose();
    return measurePitch(qo, rate);
  }
}
