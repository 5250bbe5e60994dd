import { JetState } from '../../kernels/generated/records.as';

/** f(t) = F(q(t − τ)): McIntyre et al. (1983), eq 25. */
@unmanaged
export class Jet extends JetState {
  @inline get plain(): bool {
    return !this.drawing.heard;
  }

  @inline solve(_point: i32, qh: f64, z: f64, turbulence: f64, plain: bool): f64 {
    const q = this.past.between(this.delay.value);
    // tanh by one exponential, which is several times faster.
    let flow = this.h.value + this.k.value * (1 - 2 / (Math.exp(2 * this.l.value * q) + 1)); // (28)
    // A load line with no slope reads the curve off.
    if (!plain && this.drawing.heard)
      flow = this.drawing.mix(flow, this.drawing.contact.solve(0, q, 0, 1, false));
    const f = flow * this.scale.value * turbulence;
    this.past.push(qh + z * f);
    return f;
  }

  @inline endStep(_at: i32, _qh: f64, gliding: bool, _plain: bool): void {
    if (!gliding) return;
    this.delay.advance();
    this.scale.advance();
    this.h.advance();
    this.k.advance();
    this.l.advance();
  }
}
