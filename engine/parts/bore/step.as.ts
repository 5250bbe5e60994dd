import { BoreState } from '../../kernels/generated/records.as';
import { Port } from '../../port/step.as';
import { advanceValves } from './valves.as';

/** At a closed mouth, q is the pressure and f the flow. At an open one they change places. */
@unmanaged
export class Bore extends BoreState {
  @inline get points(): i32 {
    return 1;
  }

  @inline get plain(): bool {
    return !(this.qo.address | this.qi.address);
  }

  @inline lookAhead(_at: i32): i32 {
    const impedance = this.column.impedance;
    this.impedance = this.open ? 1 / (impedance + this.mouthResistance) : impedance;
    return i32.MAX_VALUE;
  }

  @inline history(_point: i32, _at: i32, _plain: bool): f64 {
    const pressure = this.column.advance();
    if (this.diverted) {
      if (this.column.lossy) advanceValves<f32>(this);
      else advanceValves<f64>(this);
    }
    if (!this.open) return pressure;
    const qh = (this.mouthResistance * this.mouthFlow - pressure) * this.impedance;
    this.qh = qh;
    return qh;
  }

  @inline drive(_point: i32, _at: i32, f: f64, _plain: bool): void {
    let flow = f;
    if (this.open) {
      flow = this.qh + this.impedance * f;
      this.mouthFlow += this.mouthMobility * this.mouthResistance * (flow - this.mouthFlow);
    }
    this.column.inject(flow);
  }

  @inline endStep(at: i32, q: f64, f: f64, _gliding: bool, plain: bool): void {
    if (!plain) Port.reportWaves(this.qo, this.qi, at, q, f);
    let radiated = this.column.radiated;
    if (this.steepening.length > 0 && this.out.address) {
      const steepening = this.steepening.at(0);
      radiated += this.column.lossy
        ? steepening.radiated<f32>(this.column)
        : steepening.radiated<f64>(this.column);
    }
    if (this.listener.length > 0 && this.out.address)
      radiated = this.listener.at(0).hear(this.column, radiated);
    this.out.report(at, radiated);
  }

  @inline catchUp(_start: i32, _end: i32): void {}
}
