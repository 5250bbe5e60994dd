import { FrictionState } from '../../kernels/generated/records.as';

/** The force transient is over once it is this small. */
const SETTLED = 1e-12;

@unmanaged
export class Friction extends FrictionState {
  @inline get plain(): bool {
    return this.contact.fade === 0 && !(this.vh.address | this.vRelease.address | this.vCapture.address);
  }

  @inline solve(point: i32, vh: f64, z: f64, roughness: f64, plain: bool): f64 {
    return this.contact.solve(point, vh, z + this.shear, (1 + this.excess) * roughness, plain); // (B1)
  }

  @inline endStep(at: i32, vh: f64, gliding: bool, plain: bool): void {
    const contact = this.contact;
    if (this.stick.address) this.stick.set(at, contact.points.at(0).current.isStuck(contact.pieces) ? 1 : 0);
    const excess = this.excess;
    if (reinterpret<i64>(excess) !== 0) this.excess = abs(excess) > SETTLED ? excess * this.excessDecay : 0;
    if (plain) return;
    this.vh.report(at, vh);
    this.vRelease.report(at, this.release);
    this.vCapture.report(at, this.capture);
    contact.endStep(gliding);
  }
}

/** Turns the slip speeds in `sliding`, which rise, into the coefficients of friction there. */
export function tabulateFriction(friction: Friction): void {
  const curve = friction.contact.pieces;
  for (let i = 0, piece = 0; i < friction.sliding.length; i++) {
    const speed = friction.sliding.get(i);
    while (curve.at(piece).to < speed) piece++;
    friction.sliding.set(i, curve.at(piece).valueAt(speed));
  }
}
