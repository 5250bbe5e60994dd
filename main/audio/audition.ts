import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';

const FADE_STEP = 1 / (0.008 * SOUND_RATE);

/** A recording being listened to, in pieces that the main thread reads from the disk a little ahead. */
export class Audition {
  #pieces: { sample: number; sound: Float32Array }[] = [];
  #read = 0;
  #gain = 0;
  #last = 0;
  readonly #taken: () => void;

  constructor(taken: () => void) {
    this.#taken = taken;
  }

  get position(): number | undefined {
    return this.#pieces.length > 0 ? this.#pieces[0].sample + this.#read : undefined;
  }

  queue(piece: { sample: number; sound: Float32Array } | null): void {
    if (piece) this.#pieces.push(piece);
    else [this.#pieces, this.#read, this.#gain] = [[], 0, 0];
  }

  addTo(sound: Float64Array): void {
    for (let i = 0; i < sound.length && (this.#pieces.length > 0 || this.#last !== 0); i++) {
      const piece = this.#pieces.at(0);
      // Each start, stop or jump is a quick fade from the last sample heard.
      this.#gain = Math.min(1, this.#gain + FADE_STEP);
      this.#last += this.#gain ** 4 * ((piece?.sound[this.#read] ?? 0) - this.#last);
      sound[i] += this.#last;
      if (!piece || ++this.#read < piece.sound.length) continue;
      this.#pieces.shift();
      this.#read = 0;
      if (this.#pieces.at(0)?.sample !== piece.sample + piece.sound.length) this.#gain = 0;
      this.#taken();
    }
  }
}
