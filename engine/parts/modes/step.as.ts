// Each mode obeys ṗ = s·p + C·f, and q is twice the sum of their real parts. Two are stepped at once.
import { OFFSET } from '../../elements/signals/signals.as';
import { ModesState } from '../../kernels/generated/records.as';
import { Port } from '../../port/step.as';

@unmanaged
export class Modes extends ModesState {
  @inline get points(): i32 {
    return 1;
  }

  @inline get plain(): bool {
    return !(this.qo.address | this.qi.address);
  }

  @inline lookAhead(_at: i32): i32 {
    return i32.MAX_VALUE;
  }

  @inline history(_point: i32, _at: i32, _plain: bool): f64 {
    return this.qh;
  }

  @inline drive(_point: i32, _at: i32, f: f64, _plain: bool): void {
    const drive = f64x2.splat(f + OFFSET);
    let sum = f64x2.splat(0);
    for (let n = 0; n < this.re.length; n += 2) {
      const re = this.re.lanes(n);
      const im = this.im.lanes(n);
      const turnRe = this.turnRe.lanes(n);
      const turnIm = this.turnIm.lanes(n);
      const freeRe = f64x2.sub(f64x2.mul(turnRe, re), f64x2.mul(turnIm, im));
      const freeIm = f64x2.add(f64x2.mul(turnRe, im), f64x2.mul(turnIm, re));
      const nextRe = f64x2.add(freeRe, f64x2.mul(this.gainRe.lanes(n), drive));
      this.im.setLanes(n, f64x2.add(freeIm, f64x2.mul(this.gainIm.lanes(n), drive)));
      this.re.setLanes(n, nextRe);
      sum = f64x2.add(sum, nextRe);
    }
    this.qh = 2 * (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }

  @inline endStep(at: i32, q: f64, f: f64, _gliding: bool, plain: bool): void {
    if (!plain) Port.reportWaves(this.qo, this.qi, at, q, f);
    if (this.out.address) this.out.set(at, this.radiation.next(0.5 * (q + f)));
  }

  @inline catchUp(_start: i32, _end: i32): void {}
}
