import { CurveState } from '../../kernels/generated/records.as';

@unmanaged
export class Curve extends CurveState {
  @inline get plain(): bool {
    return this.contact.fade === 0 && !this.reed.address;
  }

  @inline solve(_point: i32, qh: f64, z: f64, turbulence: f64, plain: bool): f64 {
    return this.contact.solve(0, qh, z, turbulence, plain);
  }

  @inline solveAll(qh: usize, z: f64, flows: usize, start: i32, end: i32): void {
    this.contact.solveAll(qh, z, flows, start, end);
  }

  @inline endStep(at: i32, _qh: f64, gliding: bool, plain: bool): void {
    if (plain) return;
    if (this.reed.address)
      this.reed.set(at, max(0, 1 + this.contact.points.at(0).current.q / this.closingDrop));
    this.contact.endStep(gliding);
  }
}
