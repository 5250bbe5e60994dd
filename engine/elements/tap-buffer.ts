// Reflection functions are put together in storage that is used again, so that one can glide without allocating.
import { withRoom } from '../dsp/math.ts';
import type { Taps } from './taps.ts';

const FULL_WIDTH_IN_SIGMAS = 2 * Math.sqrt(2 * Math.LN2);
/** A Gaussian has fallen to 3e-7 of its height here. */
export const REACH_IN_SIGMAS = 5.5;
/** A narrower Gaussian slips between the samples, and its centre would not move smoothly. */
const NARROWEST_SIGMA = 0.7;

export const sigmaOf = (fullWidth: number): number => fullWidth / FULL_WIDTH_IN_SIGMAS;
export const fullWidthOf = (sigma: number): number => sigma * FULL_WIDTH_IN_SIGMAS;

export class TapBuffer {
  /** The delay of the first weight, in whole steps. */
  delay = 0;
  length = 0;
  /** It may run past `length`. */
  weights = new Float64Array(256);

  /** Starts again with this many zeros. */
  clear(delay = 0, length = 0): this {
    this.delay = delay;
    this.length = length;
    this.weights = withRoom(this.weights, length).fill(0, 0, length);
    return this;
  }

  get area(): number {
    let total = 0;
    for (let i = 0; i < this.length; i++) total += this.weights[i];
    return total;
  }

  scale(factor: number): this {
    for (let i = 0; i < this.length; i++) this.weights[i] *= factor;
    return this;
  }

  /** Adds another function, scaled and delayed further. */
  add(other: TapBuffer, factor = 1, lag = 0): this {
    if (other.length === 0) return this;
    this.#cover(other.delay + lag, other.length);
    const first = other.delay + lag - this.delay;
    for (let i = 0; i < other.length; i++) this.weights[first + i] += other.weights[i] * factor;
    return this;
  }

  /**
   * Adds the Gaussian of McIntyre et al. (1983), eq 18, whose weights come to `area` exactly.
   * It is cut off before the `earliest` step.
   */
  addPulse(centre: number, sigma: number, area: number, earliest = 0): this {
    centre = Math.max(centre, earliest);
    if (sigma < NARROWEST_SIGMA) {
      pulse.#setDelta(centre);
      if (sigma === 0 || pulse.delay <= earliest) return this.add(pulse, area);
      const side = (sigma * sigma) / 2;
      return this.add(pulse, area * side, -1)
        .add(pulse, area * (1 - 2 * side))
        .add(pulse, area * side, 1);
    }
    const delay = Math.max(earliest, Math.ceil(centre - REACH_IN_SIGMAS * sigma));
    const { weights, length } = pulse.clear(delay, Math.floor(centre + REACH_IN_SIGMAS * sigma) - delay + 1);
    for (let i = 0; i < length; i++) weights[i] = Math.exp(-0.5 * ((delay + i - centre) / sigma) ** 2);
    return this.add(pulse, area / pulse.area);
  }

  /** Drops the zeros at both ends. */
  trim(): this {
    let first = 0;
    while (this.length > 0 && this.weights[this.length - 1] === 0) this.length--;
    while (first < this.length && this.weights[first] === 0) first++;
    this.weights.copyWithin(0, first, this.length);
    this.length -= first;
    this.delay = this.length > 0 ? this.delay + first : 0;
    return this;
  }

  /** A copy to keep. */
  taps(): Taps {
    return { delay: this.delay, weights: this.weights.slice(0, this.length) };
  }

  /** A delta function between two samples, by cubic Lagrange interpolation, which has no gain at any frequency. */
  #setDelta(centre: number): void {
    const whole = Math.floor(centre);
    const d = centre - whole;
    if (d === 0 || whole < 2) {
      const { weights } = this.clear(whole, d === 0 ? 1 : 2);
      weights[0] = 1 - d;
      weights[1] = d;
      return;
    }
    const { weights } = this.clear(whole - 1, 4);
    weights[0] = (-d * (d - 1) * (d - 2)) / 6;
    weights[1] = ((d + 1) * (d - 1) * (d - 2)) / 2;
    weights[2] = (-(d + 1) * d * (d - 2)) / 2;
    weights[3] = ((d + 1) * d * (d - 1)) / 6;
  }

  #cover(delay: number, length: number): void {
    if (this.length === 0) this.delay = delay;
    const before = Math.max(0, this.delay - delay);
    const covered = before + Math.max(this.length, delay + length - this.delay);
    this.weights = withRoom(this.weights, covered)
      .copyWithin(before, 0, this.length)
      .fill(0, 0, before)
      .fill(0, before + this.length, covered);
    this.delay -= before;
    this.length = covered;
  }
}

const pulse = new TapBuffer();

/** Where a new function is put together before a convolver takes it, or a copy is made. */
export const newTaps = new TapBuffer();
