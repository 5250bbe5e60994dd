// Gives notes their tunings, and keeps them in tune as they are bent. Pitch is not quite in proportion to length,
// because the exciter adds a delay of its own, so a bend is corrected by the tuning of the note that it reaches for.
import { clamp } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { PlayEvent, Tuning } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import { boundedStretch } from './lipping.ts';

export type TuningOf = (note: number, velocity: number) => Tuning;

interface Sounding {
  velocity: number;
  unbent: Tuning;
  /** Its own, on top of the bend of all notes. */
  bend: number;
  /** The stretch that the player was last given. */
  stretch: number;
}

/** A narrower bend is less than a cent out, and is not worth a trial. In semitones. */
const NARROW_BEND = 0.3;
/** A smaller correction, in cents, is not sent. */
const SLIGHT_CENTS = 0.3;

export class NoteTunings {
  #bend = 0;
  readonly #notes = new Map<number, Sounding>();
  readonly #patch: () => Patch;
  readonly #tuningOf: TuningOf;
  readonly #tuningReached: TuningOf;

  /** The last is asked for the notes that bends reach for. */
  constructor(patch: () => Patch, tuningOf: TuningOf, tuningReached = tuningOf) {
    this.#patch = patch;
    this.#tuningOf = tuningOf;
    this.#tuningReached = tuningReached;
  }

  /** The event as it is to be played, and the corrections that follow it. A note that has a tuning is left alone. */
  follow(event: PlayEvent): PlayEvent[] {
    if (event.type === 'noteOn' && !event.tuning) {
      const { note, velocity } = event;
      const tuning = this.#tuningOf(note, velocity);
      this.#notes.set(note, { velocity, unbent: tuning, bend: 0, stretch: tuning.stretch });
      return [{ ...event, tuning }, ...this.corrections()];
    }
    if (event.type === 'noteOn' || event.type === 'noteOff') this.#notes.delete(event.note);
    if (['allNotesOff', 'restart', 'load'].includes(event.type)) {
      this.#notes.clear();
      this.#bend = 0;
    }
    if (event.type !== 'bend') return [event];
    const bent = event.note === undefined ? undefined : this.#notes.get(event.note);
    if (event.note === undefined) this.#bend = event.semitones;
    if (bent) bent.bend = event.semitones;
    return [event, ...this.corrections()];
  }

  /** For a note whose tuning has been improved while it sounds. */
  retune(note: number, tuning: Tuning): PlayEvent {
    const sounding = this.#notes.get(note);
    if (!sounding) return { type: 'retune', note, tuning };
    sounding.unbent = tuning;
    sounding.stretch = this.#stretchOf(note, sounding);
    return { type: 'retune', note, tuning: { ...tuning, stretch: sounding.stretch } };
  }

  /** For every note that is no longer in tune. */
  corrections(): PlayEvent[] {
    return [...this.#notes]
      .filter(
        ([note, sounding]) =>
          1200 * Math.abs(Math.log2(this.#stretchOf(note, sounding) / sounding.stretch)) > SLIGHT_CENTS,
      )
      .map(([note, { unbent }]) => this.retune(note, unbent));
  }

  #stretchOf(note: number, { velocity, unbent, bend }: Sounding): number {
    const patch = this.#patch();
    // The player bends all strings together, so one alone is bent by its tuning.
    if (instrumentOf(patch).struck) return boundedStretch(unbent.stretch * 2 ** (-bend / 12));
    const { tuning, lowestNote, highestNote } = patch.player;
    const semitones = this.#bend + bend;
    const goal = clamp(note + Math.sign(semitones) * Math.ceil(Math.abs(semitones)), lowestNote, highestNote);
    if (!tuning || Math.abs(semitones) < NARROW_BEND || goal === note) return unbent.stretch;
    if (!patch.player.stretches) return unbent.stretch;
    const reached = this.#tuningReached(goal, velocity);
    if (
      reached.fingering !== unbent.fingering ||
      reached.tension !== unbent.tension ||
      reached.effort !== unbent.effort
    )
      return unbent.stretch;
    const correction = (reached.stretch / unbent.stretch) * 2 ** ((goal - note) / 12);
    return boundedStretch(unbent.stretch * correction ** (semitones / (goal - note)));
  }
}
