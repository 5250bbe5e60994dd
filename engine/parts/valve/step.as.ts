// The valve of `constants.ts`, one step at a time. Both schemes are the same recursion,
//   mass·δ_tt x + resistance·δ_t· x + stiffness·μ_θ x = drive·μ_φ(push),   μ_w = w·z + (1 − 2w) + w·z⁻¹,
// with θ = ½ and φ = 0 for Bilbao's eq 13a, and θ = φ = ¼ for the trapezoidal rule.
import { OFFSET } from '../../elements/signals/signals.as';
import { ValveState } from '../../kernels/generated/records.as';
import { bernoulliFlow } from './bernoulli';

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
  }

  @inline solve(_point: i32, qh: f64, z: f64, turbulence: f64): f64 {
    const mouthPressure = this.mouthPressure.value;
    // The push on the valve is `felt` − Δ. The rest of the mouth pressure bends it without delay.
    const felt = this.trapezoidal ? mouthPressure : 0;
    const pending = this.pending;
    const past = this.pastDisplacement;
    const direct = this.direct;

    // The next displacement is coasting − give·Δ, and the opening now is open − direct·Δ.
    let give = this.give;
    let coasting =
      this.fromNow * pending +
      (this.fromPast * past + this.fromPastPush * this.pastPush + give * felt + OFFSET);
    const open = pending + (1 + (direct - this.compliance) * felt);
    if (open < 0 && this.collision > 0) {
      // (13a), with the 2 that the paper leaves out of the collision term.
      const contact = this.contactStiffness(-open) / this.leading;
      const share = 1 / (1 + contact / 2);
      coasting = (coasting - contact * (1 + past / 2)) * share;
      give *= share;
    }

    // (17): a·s² + b·opening·s = c, with s = √|Δ|.
    const flow = this.flow.value * turbulence;
    const sweep = this.sweep;
    const a = 1 + z * sweep * give;
    const c = mouthPressure - qh + z * sweep * (coasting - past);
    const sign: f64 = c < 0 ? -1 : 1;
    const s = this.rootOf(a, z * flow, abs(c), open, sign * direct);
    let drop = sign * s * s;
    const opening = open - direct * drop;
    // (13c), (13d), (13e)
    let f = (opening > 0 ? sign * flow * opening * s : 0) - sweep * (coasting - give * drop - past);
    if (this.drawing.heard) {
      f = this.followDrawing(f, qh, z, turbulence, open, coasting - past, give);
      drop = mouthPressure - qh - z * f;
    }

    this.pending = coasting - give * drop;
    this.pastDisplacement = pending + direct * (felt - drop);
    this.pastPush = felt - drop;
    if (this.reed.address) this.displacement = open - 1 - direct * (mouthPressure - qh - z * f);
    return f;
  }

  @inline endStep(at: i32, _qh: f64, gliding: bool): void {
    this.reed.report(at, this.restingGap + this.gapUnit * this.displacement);
    if (!gliding) return;
    this.mouthPressure.advance();
    this.flow.advance();
    if (this.drive.step === 0 && this.stiffness.step === 0) return;
    this.drive.advance();
    this.stiffness.advance();
    this.tune();
  }

  @inline private contactStiffness(depth: f64): f64 {
    return this.collision * (this.alpha === 4 ? depth * depth * depth : Math.pow(depth, this.alpha - 1));
  }

  /** The root of a·s² + b·max(0, open − narrowing·s²)·s = c. */
  @inline private rootOf(a: f64, b: f64, c: f64, open: f64, narrowing: f64): f64 {
    if (narrowing === 0) {
      const channel = open > 0 ? b * open : 0;
      return c === 0 ? 0 : (2 * c) / (channel + sqrt(channel * channel + 4 * a * c));
    }
    // The trapezoidal rule sweeps no flow, so a is 1.
    const last = this.root;
    let s: f64;
    if (open - narrowing * c <= 0) {
      s = sqrt(c);
    } else {
      // The opening hardly depends on s, so with that guessed, the quadratic's root needs one correction as a rule.
      const guess = 2 * last - this.pastRoot;
      const channel = 0.5 * b * (open - narrowing * guess * guess);
      const near = sqrt(channel * channel + c) - channel;
      const opening = open - narrowing * near * near;
      const step = (near * (near + b * opening) - c) / (2 * near + b * (3 * opening - 2 * open));
      s =
        opening > 0 && abs(step) < LAST_STEP * near ? near - step : refinedRoot(b, c, open, narrowing, last);
    }
    this.pastRoot = last;
    this.root = s;
    return s;
  }

  /** A drawn curve replaces the static flow, and the valve's motion still adds its part. */
  private followDrawing(own: f64, qh: f64, z: f64, turbulence: f64, open: f64, travel: f64, give: f64): f64 {
    const flow = this.flow.value * turbulence;
    let f = own;
    for (let remaining = this.fromPast === 0 ? 1 : LAG_ITERATIONS; remaining > 0; remaining--) {
      const drop = this.mouthPressure.value - qh - z * f;
      const moving = bernoulliFlow(open - this.direct * drop, drop);
      const still = bernoulliFlow(1 - this.compliance * drop, drop);
      const lag = flow * (moving - still) - this.sweep * (travel - give * drop);
      f = lag + this.drawing.contact.solve(0, qh + z * lag, z, turbulence);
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
  const f = valve.solve(0, qh, z, 1);
  valve.endStep(0, qh, true);
  return f;
}
