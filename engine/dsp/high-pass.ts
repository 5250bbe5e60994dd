import { flush, TWO_PI } from './math.ts';
import type { Ramp } from './ramp.ts';

/** First order, with unit gain at high frequencies. */
export class HighPass {
  low = 0;
  coefficient = 0;

  tune(cutoffHz: number, rate: number): this {
    this.coefficient = 1 - Math.exp((-TWO_PI * cutoffHz) / rate);
    return this;
  }

  next(input: number): number {
    const high = input - this.low;
    this.low = flush(this.low + this.coefficient * high);
    return high;
  }

  /** The same over a stretch, with a gain. An offset does the flushing, which halves the wait between steps. */
  filter(input: Float64Array, output: Float64Array, start: number, end: number, gain: Ramp): void {
    const { coefficient } = this;
    const { step } = gain;
    const keep = 1 - coefficient;
    let { low } = this;
    let level = gain.value;
    for (let i = start; i < end; i++, level += step) {
      output[i] = level * (input[i] - low);
      low = keep * low + (coefficient * input[i] + 1e-35);
    }
    this.low = low;
    gain.value = level;
  }
}
