import { HighPassState, NoiseState, RampState } from '../../kernels/generated/records.as';

/** Adding and taking away this rounds values under about 1e-41 to zero, before they reach the slow subnormals. */
export const FLUSH: f64 = 1e-25;

/** Adding and taking away this rounds values under 1e-26 to zero, far above the subnormals of single precision. */
export const SINGLE_FLUSH: f64 = 1e-10;

/** Added to a recursion, this holds it away from subnormal numbers without lengthening its wait. */
export const OFFSET: f64 = 1e-30;

@unmanaged
export class Ramp extends RampState {
  @inline advance(): void {
    this.value += this.step;
  }

  @inline next(): f64 {
    const value = this.value;
    this.value = value + this.step;
    return value;
  }
}

@unmanaged
export class HighPass extends HighPassState {
  @inline next(input: f64): f64 {
    const low = this.low;
    this.low = HighPass.lowAfter(low, input, this.coefficient);
    return input - low;
  }

  /** For a loop that keeps `low` in a register. The small constant holds it away from subnormal numbers. */
  @inline static lowAfter(low: f64, input: f64, coefficient: f64): f64 {
    return (1 - coefficient) * low + (coefficient * input + 1e-35);
  }
}

@unmanaged
export class Noise extends NoiseState {
  @inline get off(): bool {
    return reinterpret<i64>(this.depth) === 0;
  }

  @inline next(): f64 {
    let bits = this.bits;
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.bits = bits;
    const value = this.pole * this.value + this.gain * <f64>bits;
    this.value = value;
    return value;
  }

  /** Scatters about 1 by `depth`, and is never negative. */
  @inline nextFactor(): f64 {
    if (this.off) return 1;
    const factor = 1 + this.depth * this.next();
    return factor > 0 ? factor : 0;
  }
}

export function nextNoise(noise: Noise): f64 {
  return noise.next();
}
