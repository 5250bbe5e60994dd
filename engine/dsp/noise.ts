import { TWO_PI } from './math.ts';

const BANDWIDTH_HZ = 3000;

/** Seeded turbulence: low-passed xorshift noise of unit variance, alike at every simulation rate. */
export class Noise {
  // An array keeps all 32 bits unboxed.
  readonly bits = new Int32Array(1);
  value = 0;
  readonly #pole: number;
  readonly #gain: number;

  constructor(seed: number, rate: number) {
    this.bits[0] = Math.imul(seed + 1, 0x9e3779b1) || 1;
    this.#pole = Math.exp((-TWO_PI * BANDWIDTH_HZ) / rate);
    this.#gain = Math.sqrt(3 * (1 - this.#pole ** 2)) / 2 ** 31;
  }

  /** Fills a stretch with factors that scatter about 1 by `depth`, and are never negative. */
  fill(factors: Float64Array, start: number, end: number, depth: number): void {
    if (depth === 0) factors.fill(1, start, end);
    else for (let i = start; i < end; i++) factors[i] = Math.max(0, 1 + depth * this.next());
  }

  next(): number {
    let x = this.bits[0];
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.bits[0] = x;
    return (this.value = this.#pole * this.value + this.#gain * x);
  }
}
