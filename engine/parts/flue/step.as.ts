import { OFFSET } from '../../elements/signals/signals.as';
import { FlueState } from '../../kernels/generated/records.as';

/** Lambert's continued fraction, which is within 1e-4 of tanh and needs no exponential. */
function tanh(unbounded: f64): f64 {
  const x = max(-4.97, min(4.97, unbounded));
  const s = x * x;
  return (x * (135135 + s * (17325 + s * (378 + s)))) / (135135 + s * (62370 + s * (3150 + s * 28)));
}

/** The jet of `constants.ts`, one step at a time. */
@unmanaged
export class Flue extends FlueState {
  @inline get plain(): bool {
    return !this.drawing.heard && !(this.velocity.address | this.jet.address);
  }

  @inline solve(_point: i32, qh: f64, z: f64, turbulence: f64, plain: bool): f64 {
    const width = max(1, this.spread * this.delay.value);
    const nearest = max(1, this.delay.value - 0.5 * (width - 1));
    const mean = (this.sums.between(nearest) - this.sums.between(nearest + width)) / width;
    const span = 2 * this.delay.value - 1;
    const longMean = (this.sums.at(1) - this.sums.between(1 + span)) / span;
    const deflection = this.sensitivity.value * (mean - this.lowCut * longMean) + (turbulence - 1);
    let share = tanh(deflection - this.offset.value);
    // A load line with no slope reads the curve off.
    if (!plain && this.drawing.heard)
      share = this.drawing.mix(share, this.drawing.contact.solve(0, deflection, 0, 1, false));
    const source = this.drive.value * share;
    // The loss takes its size from the flow that the last two steps foretell, and so stays a resistance.
    const resistance = this.resistance + this.loss * abs(2 * this.q - this.qPast);
    const f =
      (source - this.source + this.resistance * this.massFlow - resistance * qh) / (1 + z * resistance);
    const q = qh + z * f;
    this.source = source;
    this.massFlow += this.mobility * this.resistance * (q - this.massFlow) + OFFSET;
    this.qPast = this.q;
    this.q = q;
    this.sums.push(this.sums.at(1) + q);
    if (!plain) this.deflection = deflection;
    return f;
  }

  @inline endStep(at: i32, _qh: f64, gliding: bool, plain: bool): void {
    if (plain) return;
    this.velocity.report(at, this.perQ * this.q);
    this.jet.report(at, this.halfWidth * this.deflection);
    if (!gliding) return;
    this.delay.advance();
    this.sensitivity.advance();
    this.offset.advance();
    this.drive.advance();
  }
}
