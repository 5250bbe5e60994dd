import { clamp } from '../../engine/dsp/math.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { Tuning } from '../../engine/patch/events.ts';
import { MEDIUM_VELOCITY } from '../../engine/patch/notes.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Pool } from '../jobs/pool.ts';

const VELOCITY_STEP = 32;
const SETTLED_MS = 600;

/** Tunes notes in a thread of its own, and learns the whole range in quiet moments so that keys answer at once. */
export class LiveTuner {
  readonly #pool = new Pool(1, true);
  #patch: Patch;
  #revision = 0;
  #known = new Map<string, Tuning>();
  #timer?: NodeJS.Timeout;
  /** Nothing is learnt ahead until a first note shows that anyone wants notes. */
  #wanted = false;

  constructor(patch: Patch) {
    this.#patch = patch;
  }

  patchChanged(patch: Patch): void {
    const { exciter, resonator, player, rate, oversampling, gestures } = this.#patch;
    const same =
      exciter === patch.exciter &&
      resonator === patch.resonator &&
      player === patch.player &&
      rate === patch.rate &&
      oversampling === patch.oversampling &&
      gestures === patch.gestures;
    this.#patch = patch;
    if (same) return;
    this.#revision++;
    this.#known = new Map();
    this.#learnSoon();
  }

  /** A velocity that is not known yet borrows the medium one's tuning this once. */
  async tune(note: number, velocity: number): Promise<Tuning> {
    if (!this.#wanted) {
      this.#wanted = true;
      this.#learnSoon();
    }
    const rounded = clamp(VELOCITY_STEP * Math.round(velocity / VELOCITY_STEP), VELOCITY_STEP, 127);
    const medium = this.#known.get(`${note} ${MEDIUM_VELOCITY}`);
    if (!medium || this.#known.has(`${note} ${rounded}`)) return this.#trial(note, rounded);
    this.#trial(note, rounded).catch(() => undefined);
    return medium;
  }

  close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#revision++;
    return this.#pool.close();
  }

  async #trial(note: number, velocity: number): Promise<Tuning> {
    const known = this.#known;
    const key = `${note} ${velocity}`;
    const tuning =
      known.get(key) ??
      (await this.#pool.run('tune', { patch: this.#patch, revision: this.#revision, note, velocity }));
    known.set(key, tuning);
    return tuning;
  }

  #learnSoon(): void {
    clearTimeout(this.#timer);
    const revision = this.#revision;
    const learn = async (): Promise<void> => {
      for (
        let note = this.#patch.player.lowestNote;
        revision === this.#revision && note <= 127 && !outOfRange(this.#patch, note);
        note++
      ) {
        await this.#trial(note, MEDIUM_VELOCITY);
      }
    };
    // A failure here would recur, and be reported, when the note is played.
    if (this.#wanted) this.#timer = setTimeout(() => void learn().catch(() => undefined), SETTLED_MS);
  }
}
