import { nextPowerOfTwo } from './math.ts';

/** A ring of past samples. Delay 1 is the sample pushed last. */
export class DelayLine {
  samples: Float64Array = new Float64Array(2);
  write = 0;

  /** Makes room for this delay, keeping what is stored. */
  reserve(delay: number): void {
    if (delay + 2 <= this.samples.length) return;
    const larger = new Float64Array(nextPowerOfTwo(delay + 2));
    for (let age = 1; age <= this.samples.length; age++) larger[larger.length - age] = this.at(age);
    this.samples = larger;
    this.write = 0;
  }

  push(sample: number): void {
    this.samples[this.write] = sample;
    this.write = (this.write + 1) & (this.samples.length - 1);
  }

  at(delay: number): number {
    return this.samples[(this.write - delay) & (this.samples.length - 1)];
  }

  /** Of the last `count` samples. */
  sumOfSquares(count: number): number {
    const { samples, write } = this;
    const mask = samples.length - 1;
    let total = 0;
    for (let at = write - count; at < write; at++) total += samples[at & mask] * samples[at & mask];
    return total;
  }

  /** Linear interpolation, for a delay of at least 1. */
  between(delay: number): number {
    const whole = delay | 0;
    const newer = this.at(whole);
    return newer + (delay - whole) * (this.at(whole + 1) - newer);
  }
}
