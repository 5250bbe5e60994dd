// McIntyre, Schumacher & Woodhouse (1983), eqs 9 to 11: the wave q + Z·f returns convolved with r(t).
import { HighPass } from '../../elements/signals/signals.as';
import { Doubles } from '../../kernels/arrays.as';
import { ReflectionState } from '../../kernels/generated/records.as';
import { Port } from '../../port/step.as';

@unmanaged
export class Reflection extends ReflectionState {
  @inline get points(): i32 {
    return 1;
  }

  @inline get plain(): bool {
    return !this.terminated && !(this.qo.address | this.qi.address);
  }

  @inline get delayed(): bool {
    return !this.line.hasRecent;
  }

  @inline lookAhead(at: i32): i32 {
    const steps = this.line.lookAhead(at);
    // Weight at t = 0 returns part of the wave within the step, which moves and tilts the load line.
    const direct = this.line.direct;
    this.returning = 1 / (1 - direct);
    this.impedance = (1 + direct) * this.returning;
    return steps;
  }

  @inline history(_point: i32, at: i32, plain: bool): f64 {
    const reflected = this.line.output(at);
    return (!plain && this.terminated ? this.termination.next(reflected) : reflected) * this.returning;
  }

  /** The wave that leaves needs q as well, so it is sent at the end of the step. */
  @inline drive(_point: i32, _at: i32, _f: f64, _plain: bool): void {}

  @inline endStep(at: i32, q: f64, f: f64, _gliding: bool, plain: bool): void {
    this.line.put(at, q + f); // (9)
    if (!plain) Port.reportWaves(this.qo, this.qi, at, q, f);
    if (this.out.address) this.out.set(at, this.radiation.next(0.5 * (q + f)));
  }

  /** The ends of a run of plain steps. `q` comes with each q_h. */
  @inline driveAll(q: usize, flows: usize, start: i32, end: i32): void {
    const impedance = this.impedance;
    const waves = this.line.inputs;
    const out = this.out.address;
    const coefficient = this.radiation.coefficient;
    let low = this.radiation.low;
    for (let at = start; at < end; at++) {
      const f = Doubles.get(flows, at);
      const pressure = Doubles.get(q, at) + impedance * f;
      Doubles.set(q, at, pressure);
      Doubles.set(waves, at, pressure + f);
      if (!out) continue;
      Doubles.set(out, at, 0.5 * (pressure + f) - low);
      low = HighPass.lowAfter(low, 0.5 * (pressure + f), coefficient);
    }
    this.radiation.low = low;
  }

  @inline catchUp(start: i32, end: i32): void {
    this.line.catchUp(end - start);
  }
}
