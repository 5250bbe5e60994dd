import { CurveState } from '../../kernels/generated/records.as';

@unmanaged
export class Curve extends CurveState {
  @inline solve(_point: i32, qh: f64, z: f64, turbulence: f64): f64 {
    return this.contact.solve(0, qh, z, turbulence);
  }

  @inline endStep(at: i32, _qh: f64, gliding: bool): void {
    if (this.reed.address)
      this.reed.set(at, max(0, 1 + this.contact.points.at(0).current.q / this.closingDrop));
    this.contact.endStep(gliding);
  }
}
