import { Ramp } from '../dsp/ramp.ts';
import type { Port } from './port.ts';

/** The constants of Bilbao (2009), eqs 6 and 7. Lips, which blow open, have `drive` and `sweep` negative. */
export interface ReedConstants {
  mouthPressure: number;
  /** 𝒬 */
  drive: number;
  /** ℛ */
  flow: number;
  /** 𝒮 */
  sweep: number;
  omega0: number;
  sigma0: number;
  omega1: number;
  alpha: number;
}

/** The reed of Bilbao (2009), eqs 13 to 17. Its y is 0 at rest and −1 where it meets the lay. */
export class BeatingReed {
  readonly mouthPressure = new Ramp();
  /** k²𝒬 */
  readonly drive = new Ramp();
  readonly flow = new Ramp();
  /** k²ω₀² */
  readonly stiffness = new Ramp();
  /** 𝒮/2k */
  sweep = 0;
  /** σ₀k */
  damping = 0;
  /** k²ω₁^(α + 1) */
  collision = 0;
  alpha = 1;
  y = 0;
  past = 0;

  aim(reed: ReedConstants, k: number): void {
    this.mouthPressure.aim(reed.mouthPressure);
    this.drive.aim(k * k * reed.drive);
    this.flow.aim(reed.flow);
    this.stiffness.aim((k * reed.omega0) ** 2);
    this.sweep = reed.sweep / (2 * k);
    this.damping = reed.sigma0 * k;
    this.collision = k * k * reed.omega1 ** (reed.alpha + 1);
    this.alpha = reed.alpha;
  }

  /** Finds the flow into the bore, and moves the reed. */
  solve(port: Port): void {
    const { y, past, sweep } = this;
    const { qh, impedance } = port;
    const drive = this.drive.next();
    const depth = -1 - y;
    const contact =
      depth <= 0
        ? 0
        : this.collision * (this.alpha === 4 ? depth * depth * depth : depth ** (this.alpha - 1));
    // (13a), with the 2 that the paper leaves out of the collision term: yⁿ⁺¹ − yⁿ⁻¹ = free − give·p_Δ.
    const spring = this.stiffness.next() + contact;
    const inertia = 1 / (1 + this.damping + spring / 2);
    const free = (2 * y - (2 + spring) * past - contact) * inertia;
    const give = drive * inertia;

    // (17): a·p_Δ + b·√|p_Δ|·sign(p_Δ) = c
    const channel = this.flow.next() * port.modulation * Math.max(0, y + 1);
    const a = 1 + impedance * sweep * give;
    const b = impedance * channel;
    const c = this.mouthPressure.next() - qh + impedance * sweep * free;
    const root = c === 0 ? 0 : (2 * c) / (b + Math.sqrt(b * b + 4 * a * Math.abs(c)));
    const motion = free - give * root * Math.abs(root);

    port.f = channel * root - sweep * motion; // (13c), (13d), (13e)
    this.past = y;
    this.y = past + motion;
  }
}
