import { OFFSET } from '../../elements/signals/signals.as';
import { ThermalState } from '../../kernels/generated/records.as';

@unmanaged
export class Thermal extends ThermalState {
  @inline get plain(): bool {
    return !(this.temperature.address | this.slipSpeed.address);
  }

  /** Friction depends on the temperature alone, so the load line meets it once. */
  @inline solve(index: i32, vh: f64, z: f64, roughness: f64, _plain: bool): f64 {
    const point = this.points.at(index);
    const warmth = point.temperature * point.temperature * this.softness;
    const share = (1 + this.hotShare * warmth) / (1 + warmth);
    const most = this.grip.value * share * max(0, roughness);
    const yielding = z + this.give;
    const drag = this.speed.value + this.give * point.spring - vh;
    let f = drag / yielding;
    let heat: f64 = 0;
    this.stuck = abs(f) < most;
    this.slip = 0;
    if (!this.stuck) {
      f = copysign(most, drag);
      this.slip = drag - yielding * f;
      heat = most > 0 ? this.cold * share * roughness * abs(this.slip) : 0;
    }
    const creep = this.creep * abs(f - point.force);
    const cooling = this.conduction + this.convection * sqrt(abs(this.slip) + creep);
    point.force = f;
    point.temperature = (this.capacity * point.temperature + heat + OFFSET) / (this.capacity + cooling);
    point.spring += this.uptake * (f - point.spring) + OFFSET;
    return f;
  }

  @inline endStep(at: i32, _vh: f64, gliding: bool, plain: bool): void {
    if (this.stick.address) this.stick.set(at, this.stuck ? 1 : 0);
    if (plain) return;
    this.temperature.report(at, this.points.at(0).temperature);
    this.slipSpeed.report(at, this.slip);
    if (!gliding) return;
    this.speed.advance();
    this.grip.advance();
  }
}
