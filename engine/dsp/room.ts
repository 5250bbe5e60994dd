import { DelayLine } from './delay-line.ts';
import { flush } from './math.ts';

/** Lengths with no common rhythm, as in a room some six metres across. Our choice. */
const DELAYS_MS = [17.3, 23.9, 29.3, 37.1, 41.9, 47.3, 53.9, 61.7];
const DECAY_SECONDS = 0.8;
const DULLING = 0.35;

/** A small room for the monitor: a feedback delay network with a Householder matrix. */
export class Room {
  left = 0;
  right = 0;
  readonly #lines: DelayLine[];
  readonly #delays: number[];
  readonly #gains = DELAYS_MS.map((ms) => 10 ** ((-3 * ms) / 1000 / DECAY_SECONDS));
  readonly #echoes = new Float64Array(DELAYS_MS.length);

  constructor(rate: number) {
    this.#delays = DELAYS_MS.map((ms) => Math.round((ms * rate) / 1000));
    this.#lines = this.#delays.map((delay) => new DelayLine(delay));
  }

  /** Leaves the reverberation, without the direct sound, in `left` and `right`. */
  next(input: number): void {
    const echoes = this.#echoes;
    let total = 0;
    for (let i = 0; i < echoes.length; i++) {
      const arriving = this.#gains[i] * this.#lines[i].at(this.#delays[i]);
      total += echoes[i] = flush(arriving + DULLING * (echoes[i] - arriving));
    }
    for (let i = 0; i < echoes.length; i++)
      this.#lines[i].push((i % 3 === 0 ? -input : input) + echoes[i] - (2 * total) / echoes.length);
    this.left = (echoes[0] - echoes[2] + echoes[4] - echoes[6]) / 4;
    this.right = (echoes[1] - echoes[3] + echoes[5] - echoes[7]) / 4;
  }
}
