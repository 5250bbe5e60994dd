import { nextPowerOfTwo } from './math.ts';

/** A ring of past samples. Delay 1 is the sample pushed last. */
export class DelayLine {
  readonly samples: Float64Array;
  write = 0;

  constructor(longest: number) {
    this.samples = new Float64Array(nextPowerOfTwo(longest + 1));
  }

  push(sample: number): void {
    this.samples[this.write] = sample;
    this.write = (this.write + 1) & (this.samples.length - 1);
  }

  at(delay: number): number {
    return this.samples[(this.write - delay) & (this.samples.length - 1)];
  }
}
