/** The host's, because the compiler's own would put its tables in the arena's memory. */
declare function power(base: f64, exponent: f64): f64;

/** The reed of Bilbao (2009), eqs 13 to 17. Its y is 0 at rest and −1 where it meets the lay. */
@unmanaged
export class Reed {
  /** Each of these four is ramped by the step that follows it. */
  mouthPressure: f64;
  mouthPressureStep: f64;
  /** k²𝒬 */
  drive: f64;
  driveStep: f64;
  flow: f64;
  flowStep: f64;
  /** k²ω₀² */
  stiffness: f64;
  stiffnessStep: f64;
  /** 𝒮/2k */
  sweep: f64;
  /** σ₀k */
  damping: f64;
  /** k²ω₁^(α + 1) */
  collision: f64;
  alpha: f64;
  y: f64;
  past: f64;

  /** Finds the flow into the bore on the load line p = qh + impedance·u, and moves the reed. */
  @inline solve(qh: f64, impedance: f64, modulation: f64): f64 {
    const y = this.y;
    const past = this.past;
    const sweep = this.sweep;
    const depth = -1 - y;
    let contact: f64 = 0;
    if (depth > 0)
      contact = this.collision * (this.alpha === 4 ? depth * depth * depth : power(depth, this.alpha - 1));
    // (13a), with the 2 that the paper leaves out of the collision term: yⁿ⁺¹ − yⁿ⁻¹ = free − give·p_Δ.
    const spring = this.stiffness + contact;
    const inertia = 1 / (1 + this.damping + spring / 2);
    const free = (2 * y - (2 + spring) * past - contact) * inertia;
    const give = this.drive * inertia;

    // (17): a·p_Δ + b·√|p_Δ|·sign(p_Δ) = c
    const channel = depth < 0 ? this.flow * modulation * -depth : 0;
    const a = 1 + impedance * sweep * give;
    const b = impedance * channel;
    const c = this.mouthPressure - qh + impedance * sweep * free;
    const root = c === 0 ? 0 : (2 * c) / (b + sqrt(b * b + 4 * a * abs(c)));
    const motion = free - give * root * abs(root);

    this.past = y;
    this.y = past + motion;
    this.mouthPressure += this.mouthPressureStep;
    this.drive += this.driveStep;
    this.flow += this.flowStep;
    this.stiffness += this.stiffnessStep;
    return channel * root - sweep * motion; // (13c), (13d), (13e)
  }
}

/** `index` counts the ramped fields, in their order. */
export function aimReed(reed: usize, index: i32, value: f64, step: f64): void {
  store<f64>(reed + 16 * index, value);
  store<f64>(reed + 16 * index, step, 8);
}

export function setReed(reed: Reed, sweep: f64, damping: f64, collision: f64, alpha: f64): void {
  reed.sweep = sweep;
  reed.damping = damping;
  reed.collision = collision;
  reed.alpha = alpha;
}

export function solveReed(reed: Reed, qh: f64, impedance: f64): f64 {
  return reed.solve(qh, impedance, 1);
}
