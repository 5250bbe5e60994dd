// The valve of `constants.ts`, one step at a time. Both schemes are the same recursion,
//   mass·δ_tt x + resistance·δ_t· x + stiffness·μ_θ x = drive·μ_φ(push),   μ_w = w·z + (1 − 2w) + w·z⁻¹,
// with θ = ½ and φ = 0 for Bilbao's eq 13a, and θ = φ = ¼ for the trapezoidal rule.
import { OFFSET } from '../../elements/signals/signals.as';
import { ValveState } from '../../kernels/generated/records.as';
import { bernoulliFlow, confined, drawnShare } from './bernoulli';

/** Newton's error after a step is of the order of that step squared. */
const LAST_STEP: f64 = 1e-5;
const MOST_STEPS = 60;
/** Iterations of the valve's lag against a drawn curve. Each shrinks the error by the lag's small slope. */
const LAG_ITERATIONS = 3;

@unmanaged
export class Valve extends ValveState {
  tune(): void {
    const stiffness = this.stiffness.value;
    const drive = this.drive.value;
    this.compliance = drive / stiffness;
    const theta = this.trapezoidal ? 0.25 : 0.5;
    const phi = this.trapezoidal ? 0.25 : 0;
    this.leading = this.mass + this.damping + theta * stiffness;
    this.direct = (phi * drive) / this.leading;
    // A bare spring remembers nothing. The recursion would say so only by cancelling a double pole.
    const share = this.mass === 0 && this.damping === 0 ? 0 : 1 / this.leading;
    this.fromNow = (2 * this.mass - (1 - 2 * theta) * stiffness) * share;
    this.fromPast = (this.damping - this.mass - theta * stiffness) * share;
    this.fromPastPush = phi * drive * share;
    this.give = (1 - 2 * phi) * drive * share + this.fromNow * this.direct;
    this.press();
  }

  @inline get plain(): bool {
    return !this.drawing.heard && !this.reed.address && (this.collision === 0 || this.alpha === 4);
  }

  /** The push on the valve is `felt` − Δ. The rest of the mouth pressure bends it without delay. */
  @inline press(): void {
    const felt = this.trapezoidal ? this.mouthPressure.value : 0;
    this.felt = felt;
    this.restingOpen = 1 + (this.direct - this.compliance) * felt;
    this.restingCoast = this.give * felt + OFFSET;
  }

  @inline solve(_point: i32, qh: f64, z: f64, turbulence: f64, plain: bool): f64 {
    const head = this.mouthPressure.value - qh;
    const flow = this.flow.value * turbulence;
    const pending = this.pending;
    const past = this.pastDisplacement;
    const direct = this.direct;

    // The next displacement is coasting − give·Δ, and the opening now is open − direct·Δ.
    let give = this.give;
    let coasting =
      this.fromNow * pending + (this.fromPast * past + this.fromPastPush * this.pastPush + this.restingCoast);
    const open = pending + this.restingOpen;

    // (17): a·s² + b·opening·s = c, with s = √|Δ|; then (13c), (13d) and (13e).
    let drop: f64, f: f64;
    if (this.trapezoidal) {
      // This rule sweeps no flow, so its a is 1.
      const b = z * flow;
      if (head < 0) {
        const s = this.narrowingRoot(b, -head, open, -direct, coasting, -give);
        drop = -s * s;
        f = -s * flow;
      } else {
        const s = this.narrowingRoot(b, head, open, direct, coasting, give);
        drop = s * s;
        f = s * flow;
      }
      const opening = open - direct * drop;
      f = opening > 0 ? f * opening : 0;
    } else {
      if (open < 0 && this.collision > 0) {
        // (13a), with the 2 that the paper leaves out of the collision term.
        const contact = this.contactStiffness(-open, plain) / this.leading;
        const share = 1 / (1 + contact / 2);
        coasting = (coasting - contact * (1 + past / 2)) * share;
        give *= share;
      }
      const sweep = this.sweep;
      const c = head + z * sweep * (coasting - past);
      const channel = open > 0 ? flow * confined(open, this.confinement) : 0;
      const half = 0.5 * z * channel;
      const signedRoot = c === 0 ? 0 : c / (half + sqrt(half * half + (1 + z * sweep * give) * abs(c)));
      drop = signedRoot * abs(signedRoot);
      f = channel * signedRoot - sweep * (coasting - give * drop - past);
    }
    if (!plain && this.drawing.heard) {
      f = this.followDrawing(f, qh, z, turbulence, open, coasting - past, give);
      drop = head - z * f;
    }

    this.pending = coasting - give * drop;
    const push = this.felt - drop;
    this.pastDisplacement = pending + direct * push;
    this.pastPush = push;
    if (!plain && this.reed.address) this.displacement = open - 1 - direct * (head - z * f);
    return f;
  }

  @inline endStep(at: i32, _qh: f64, gliding: bool, plain: bool): void {
    if (plain) return;
    this.reed.report(at, this.restingGap + this.gapUnit * this.displacement);
    if (!gliding) return;
    this.mouthPressure.advance();
    this.flow.advance();
    this.press();
    if (this.drive.step === 0 && this.stiffness.step === 0) return;
    this.drive.advance();
    this.stiffness.advance();
    this.tune();
  }

  @inline private contactStiffness(depth: f64, plain: bool): f64 {
    return (
      this.collision * (plain || this.alpha === 4 ? depth * depth * depth : Math.pow(depth, this.alpha - 1))
    );
  }

  /**
   * The root of s² + b·max(0, open − narrowing·s²)·s = c. The opening hardly depends on s, so with that guessed, the
   * quadratic's root needs one correction as a rule. The guess is made from roots that have not been corrected, so
   * that the processor can begin one step's square root while it is still correcting the last.
   */
  @inline private narrowingRoot(b: f64, c: f64, open: f64, narrowing: f64, coasting: f64, give: f64): f64 {
    const last = this.root;
    let rough: f64, root: f64;
    if (open <= narrowing * c) {
      rough = root = sqrt(c);
    } else {
      const guess = 2 * last - this.pastRoot;
      const channel = 0.5 * b * (this.roughPending + this.restingOpen - narrowing * guess * guess);
      rough = sqrt(channel * channel + c) - channel;
      const narrowed = b * narrowing * (rough * rough);
      const passage = b * open - narrowed;
      root = rough - (rough * (rough + passage) - c) / (passage + 2 * (rough - narrowed));
      const close = i32(passage > 0) & i32(abs(root - rough) < LAST_STEP * rough);
      if (!close) rough = root = refinedRoot(b, c, open, narrowing, last);
    }
    this.pastRoot = last;
    this.root = rough;
    this.roughPending = coasting - give * (rough * rough);
    return root;
  }

  /** A drawn curve replaces the static flow, and the valve's motion still adds its part. */
  private followDrawing(own: f64, qh: f64, z: f64, turbulence: f64, open: f64, travel: f64, give: f64): f64 {
    const flow = this.flow.value * turbulence;
    let f = own;
    for (let remaining = this.fromPast === 0 ? 1 : LAG_ITERATIONS; remaining > 0; remaining--) {
      const drop = this.mouthPressure.value - qh - z * f;
      const opening = open - this.direct * drop;
      const still = 1 - this.compliance * drop;
      const share = drawnShare(opening, still, this.compliance);
      const lag =
        flow *
          (bernoulliFlow(confined(opening, this.confinement), drop) -
            share * bernoulliFlow(confined(still, this.confinement), drop)) -
        this.sweep * (travel - give * drop);
      f = lag + this.drawing.contact.solve(0, qh + z * lag, z, share * turbulence, false);
    }
    return this.drawing.mix(own, f);
  }
}

/** The same root by Newton's method from the last one, kept within a bracket. */
function refinedRoot(b: f64, c: f64, open: f64, narrowing: f64, last: f64): f64 {
  let low: f64 = 0;
  let high = sqrt(c);
  let s = min(last, high);
  for (let step = 0; step < MOST_STEPS; step++) {
    const opening = max(0, open - narrowing * s * s);
    const miss = s * (s + b * opening) - c;
    if (miss > 0) high = s;
    else low = s;
    const next = s - miss / (2 * s + (opening > 0 ? b * (3 * opening - 2 * open) : 0));
    const bracketed = next >= low && next <= high;
    const converged = bracketed && abs(next - s) < LAST_STEP * s;
    s = bracketed ? next : (low + high) / 2;
    if (converged || high === 0) break;
  }
  return s;
}

export function tuneValve(valve: Valve): void {
  valve.tune();
}

/** One step on its own, for tests. */
export function stepValve(valve: Valve, qh: f64, z: f64): f64 {
  const f = valve.solve(0, qh, z, 1, false);
  valve.endStep(0, qh, true, false);
  return f;
}
