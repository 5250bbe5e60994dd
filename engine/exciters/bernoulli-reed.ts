// The reed of Farner, Vergez, Kergomard & Lizée: M·ẍ + R·ẋ + x = p (eq 15), and Bernoulli flow (eq 22).
import type { Span } from '../curves/fit.ts';
import { TWO_PI } from '../dsp/math.ts';
import { Ramp } from '../dsp/ramp.ts';
import type { Port } from './port.ts';
import { FAR, PieceList, type Pieces } from './pieces.ts';

/** Eq 22 without ζ, for a reed open by this much under a pressure drop γ − p. */
export function bernoulliFlow(opening: number, drop: number): number {
  return opening <= 0 ? 0 : opening * (drop < 0 ? -Math.sqrt(-drop) : Math.sqrt(drop));
}

/** Eq 23 without ζ, against p − γ. */
export const STATIC_REED: Span[] = [
  { from: -FAR, to: -1, at: () => 0 },
  { from: -1, to: 0, at: (u) => bernoulliFlow(1 + u, -u) },
  { from: 0, to: FAR, at: (u) => bernoulliFlow(1 + u, -u) },
];

/** Eq 25 without ζ, against p − γ: the cubic expansion of eq 23 about p = 0. */
export function cubicExpansion(gamma: number): Pieces {
  const root = Math.sqrt(gamma);
  return new PieceList()
    .polynomial(-FAR, FAR, -gamma, [
      (1 - gamma) * root,
      (3 * gamma - 1) / (2 * root),
      -(3 * gamma + 1) / (8 * gamma * root),
      -(gamma + 1) / (16 * gamma * gamma * root),
    ])
    .done();
}

/**
 * The reed moves by the trapezoidal rule, so x = direct·p + memory at each step. That is stable for any
 * mass and damping, and with neither it is x = p exactly.
 */
export class BernoulliReed {
  readonly gamma = new Ramp();
  readonly zeta = new Ramp();
  /** 1 + x − γ: 1 at rest, and shut at or below 0. */
  opening = 1;
  massless = true;
  direct = 1;
  feedback1 = 0;
  feedback2 = 0;
  memory = 0;
  memory2 = 0;
  /** √|γ − p| at the last step, from which the next solution starts. */
  root = 0;

  /** `referenceCycles` is the frequency to which M and R are scaled, in cycles per step. */
  tune(mass: number, damping: number, referenceCycles: number): void {
    const scale = 2 / (TWO_PI * referenceCycles);
    const m = mass * scale * scale;
    const r = damping * scale;
    this.massless = mass === 0 && damping === 0;
    this.direct = 1 / (m + r + 1);
    this.feedback1 = (2 - 2 * m) * this.direct;
    this.feedback2 = (m - r + 1) * this.direct;
    if (this.massless) this.memory = this.memory2 = 0;
  }

  solve(port: Port): void {
    const gamma = this.gamma.value;
    const zeta = this.zeta.value * port.modulation;
    const drop = gamma - port.qh;
    const sign = drop < 0 ? -1 : 1;
    // With s = √|γ − p|, the opening is open − give·s², and the load line is s² + z·opening·s = |drop|.
    const open = 1 - gamma + this.memory + this.direct * gamma;
    const give = sign * this.direct;
    const z = port.impedance * zeta;
    const target = sign * drop;
    let low = 0;
    let high = Math.sqrt(target);
    let s = high;
    if (open - give * target > 0) {
      s = Math.min(this.root, high);
      for (let step = 0; step < 60; step++) {
        const opening = Math.max(0, open - give * s * s);
        const miss = s * (s + z * opening) - target;
        if (miss > 0) high = s;
        else low = s;
        const next = s - miss / (2 * s + (opening > 0 ? z * (open - 3 * give * s * s) : 0));
        const bracketed = next >= low && next <= high;
        // Newton's error after a step is of the order of that step squared.
        const converged = bracketed && Math.abs(next - s) < 1e-6 * s;
        s = bracketed ? next : (low + high) / 2;
        if (converged || high === 0) break;
      }
    }
    this.root = s;
    port.f = sign * zeta * Math.max(0, open - give * s * s) * s;
  }

  /** The flow by which the moving reed differs from the static curve at pressure p. */
  lag(p: number): number {
    const drop = this.gamma.value - p;
    const opening = 1 - this.gamma.value + this.direct * p + this.memory;
    return this.zeta.value * (bernoulliFlow(opening, drop) - bernoulliFlow(1 - drop, drop));
  }

  /** Ends the step, once the flow is known. */
  move(port: Port): void {
    const p = port.qh + port.impedance * port.f;
    const x = this.direct * p + this.memory;
    this.opening = 1 + x - this.gamma.next();
    this.zeta.next();
    if (this.massless) return;
    // The offset keeps a silent reed away from subnormal numbers.
    const drive = this.direct * p + 1e-30;
    this.memory = 2 * drive - this.feedback1 * x + this.memory2;
    this.memory2 = drive - this.feedback2 * x;
  }
}
