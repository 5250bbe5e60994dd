import { Arena, type KernelArray } from '../kernels/arena.ts';

const ZERO_CROSSINGS = 24;
const KAISER_BETA = 9;
/** Of the lower Nyquist frequency: puts the whole transition band below it, so that nothing aliases. */
const CUTOFF = 0.88;
const MOST_PHASES = 512;
const INPUT_BLOCK = 1024;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-12 * total; k++) total += term *= (x / (2 * k)) ** 2;
  return total;
}

/**
 * A windowed-sinc rate converter between whole numbers of hertz. It counts time in integers, so its output
 * does not depend on how the input is cut into blocks, and it shifts nothing in time: it only answers late.
 */
export class Resampler {
  readonly input: KernelArray;
  filled: number;
  /** The next output's place after the window's centre, in units of 1/`to` of an input sample. */
  phase = 0;
  readonly #arena = Arena.acquire();
  readonly #from: number;
  readonly #to: number;
  readonly #width: number;
  readonly #phases: number;
  readonly #table: KernelArray;

  constructor(fromHz: number, toHz: number) {
    const divisor = greatestDivisor(fromHz, toHz);
    this.#from = fromHz / divisor;
    this.#to = toHz / divisor;
    const band = Math.min(1, toHz / fromHz);
    const half = 2 * Math.ceil(ZERO_CROSSINGS / band / 2);
    this.#width = 2 * half;
    this.#phases = Math.min(this.#to, MOST_PHASES);
    this.#table = this.#arena.doubles((this.#phases + 1) * this.#width);
    this.input = this.#arena.doubles(this.#width + INPUT_BLOCK);
    this.filled = half - 1;

    const cutoff = CUTOFF * band;
    const windowScale = 1 / besselI0(KAISER_BETA);
    this.#table.values.forEach((_, index, table) => {
      const time = (index % this.#width) - (half - 1) - Math.floor(index / this.#width) / this.#phases;
      const window = besselI0(KAISER_BETA * Math.sqrt(Math.max(0, 1 - (time / half) ** 2))) * windowScale;
      table[index] = window * (time === 0 ? cutoff : Math.sin(Math.PI * cutoff * time) / (Math.PI * time));
    });
  }

  /** The most samples that `count` inputs can yield. */
  capacityFor(count: number): number {
    return Math.ceil((count * this.#to) / this.#from) + 2;
  }

  /** Takes `count` samples and returns how many it wrote to `output`. */
  push(samples: Float64Array, count: number, output: Float64Array): number {
    if (this.#from === this.#to) {
      for (let i = 0; i < count; i++) output[i] = samples[i];
      return count;
    }
    const input = this.input.values;
    let written = 0;
    for (let taken = 0; taken < count;) {
      while (taken < count && this.filled < input.length) input[this.filled++] = samples[taken++];
      let start = 0;
      while (start + this.#width <= this.filled) {
        output[written++] = this.#sampleAt(start);
        this.phase += this.#from;
        start += Math.floor(this.phase / this.#to);
        this.phase %= this.#to;
      }
      input.copyWithin(0, start, this.filled);
      this.filled -= start;
    }
    return written;
  }

  dispose(): void {
    this.#arena.release();
  }

  #sampleAt(start: number): number {
    const { dot } = this.#arena.kernels;
    const place = (this.phase * this.#phases) / this.#to;
    const row = Math.floor(place);
    const weights = this.#table.address + 8 * row * this.#width;
    const window = this.input.address + 8 * start;
    const value = dot(weights, window, this.#width);
    if (place === row) return value;
    return value + (place - row) * (dot(weights + 8 * this.#width, window, this.#width) - value);
  }
}
