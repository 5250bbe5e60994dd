// A simple wave after some way in a tube: a sample of pressure p arrives early, in proportion to p. Where samples
// would overtake one another there is a shock. Of the integrals of the pressure along the folds, the greatest is the
// one that obeys the rule of equal areas, and its difference over a step is the mean pressure in that step.
import { OFFSET } from '../../elements/signals/signals.as';
import { AirColumnState, SteepeningState } from '../../kernels/generated/records.as';
import { Row } from './field.as';

const NONE: f64 = -Infinity;
const SMOOTHING: f64 = 1.0 / 128;

@unmanaged
export class Steepening extends SteepeningState {
  /** Takes the wave now, and returns what steepening adds to the wave of `delay` steps ago. */
  @inline next(pressure: f64): f64 {
    this.advance += SMOOTHING * (this.targetAdvance - this.advance) + OFFSET;
    const mask = this.gained.length - 1;
    const now = this.clock + 1;
    const before = this.pressures.get(this.clock & mask);
    const reach = <f64>(this.delay - 2);
    const early = max(-reach, min(reach, this.advance * pressure));
    // Times count from now, and integrals from what the plain wave has then come to.
    const from = -1 - this.early;
    const to = -early;
    const mean = 0.5 * (pressure + before);
    const sum = this.sums.get(this.clock & mask) + mean;
    const integral = this.integral;
    this.pressures.set(now & mask, pressure);
    this.sums.set(now & mask, sum);
    this.gained.set((now + (mask >> 1)) & mask, NONE);
    if (to > from) {
      const halfSlope = (0.5 * (pressure - before)) / (to - from);
      for (let time = ceil(from); time < to; time += 1) {
        const passed = time - from;
        const slot = (now + <i32>time) & mask;
        const value = integral + passed * (before + halfSlope * passed);
        if (value > this.gained.get(slot)) this.gained.set(slot, value);
      }
    }
    // Summing each piece would let the two integrals drift apart wherever the advance changes or is limited.
    this.integral = sum - 0.5 * early * pressure;
    this.early = early;
    this.clock = now & mask;

    const due = (now - this.delay) & mask;
    const found = this.gained.get(due);
    const excess = found > NONE ? found - this.sums.get(due) : this.excess;
    const added = excess - this.excess;
    this.excess = excess;
    return added;
  }

  /** What it adds to the pressure at the bell. */
  @inline radiated<T>(column: AirColumnState): f64 {
    const near = column.packed.address + this.nearOffset;
    const here = <f64>load<T>(near);
    const next = <f64>load<T>(column.packed.address + this.farOffset);
    const velocity =
      -(<f64>load<T>(near, offsetof<Row>('slope')) + 0.5 * (next - here)) * <f64>column.areas.length;
    const outgoing = 0.5 * ((here + next) * column.perRise + velocity);
    return this.gain * this.bell.next(this.flare.next(this.next(outgoing)));
  }
}

/** Call it whenever the column has been packed. */
export function findPickup(steepening: Steepening, column: AirColumnState): void {
  const lossy = column.wallLoss > 0;
  const cell = steepening.cell;
  steepening.nearOffset = <i32>(
    (lossy ? Row.offsetOf<f32>(cell, column.rows) : Row.offsetOf<f64>(cell, column.rows))
  );
  steepening.farOffset = <i32>(
    (lossy ? Row.offsetOf<f32>(cell + 1, column.rows) : Row.offsetOf<f64>(cell + 1, column.rows))
  );
}

/** One step on its own, for figures and tests. */
export function steepen(steepening: Steepening, pressure: f64): f64 {
  return steepening.next(pressure);
}
