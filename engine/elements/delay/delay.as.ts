import { DelayState } from '../../kernels/generated/records.as';

@unmanaged
export class Delay extends DelayState {
  @inline push(sample: f64): void {
    this.samples.set(this.write, sample);
    this.write = (this.write + 1) & (this.samples.length - 1);
  }

  @inline at(delay: i32): f64 {
    return this.samples.get((this.write - delay) & (this.samples.length - 1));
  }

  /** Linear interpolation, for a delay of at least 1. */
  @inline between(delay: f64): f64 {
    const whole = <i32>delay;
    const newer = this.at(whole);
    return newer + (delay - <f64>whole) * (this.at(whole + 1) - newer);
  }
}
