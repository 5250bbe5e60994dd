// The three ways in which an exciter answers the loop: a static curve, a reed with inertia, and a delayed jet.
import { DelayLine } from '../../dsp/delay-line.ts';
import { Ramp } from '../../dsp/ramp.ts';
import { BernoulliReed } from '../../exciters/bernoulli-reed.ts';
import { Contact } from '../../exciters/contact.ts';
import { pieceAt, piecesFromHandles, pieceValue, type Pieces } from '../../exciters/pieces.ts';
import { Port } from '../../exciters/port.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Changed, Playing } from '../instrument.ts';
import { Redrawing } from '../redrawing.ts';
import { piecesOf, placementOf, type StaticExciter } from './curves.ts';
import type { Jet, LoopPatch, Reed } from './schema.ts';

/** A run of steps whose load lines q = qh + impedance·f are all known. The arrays lie in the arena. */
export interface Run {
  start: number;
  end: number;
  impedance: number;
  qh: Float64Array;
  /** Multiplies the exciter's strength: its noise. */
  modulation: Float64Array;
  f: Float64Array;
  /** The reed's opening, or 1 while a bow sticks. */
  state: Float64Array;
}

export interface Drive {
  readonly busy: boolean;
  update(patch: LoopPatch, playing: Playing, changed: Changed): void;
  /** Fills in `f` and `state`. */
  solve(run: Run): void;
}

class CurveDrive implements Drive {
  readonly contact: Contact;
  readonly redrawing = new Redrawing();
  shear = 0;
  /** The pressure drop that shuts the reed, or 0 for a bow. */
  closingDrop = 0;
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.contact = new Contact(arena);
  }

  get busy(): boolean {
    return this.redrawing.wanted;
  }

  update(patch: LoopPatch, playing: Playing, changed: Changed): void {
    const exciter = patch.exciter as StaticExciter;
    const { shift, scale } = placementOf(exciter, playing);
    this.contact.aim(shift, scale);
    this.shear = exciter.type === 'friction' ? exciter.torsion : 0;
    if (exciter.type === 'cubicReed') this.closingDrop = 1;
    else if (exciter.type !== 'friction') this.closingDrop = Math.max(exciter.p - exciter.qc, 1e-9);
    const fade = this.redrawing.due(changed, exciter.curve !== undefined, this.contact.fading, patch.rate);
    if (fade > 0) this.contact.setCurve(piecesOf(exciter), fade);
  }

  solve({ start, end, impedance, qh, modulation, f, state }: Run): void {
    const at = 8 * start;
    // Torsion adds to the slope that friction sees, but not to the transverse waves: (B15) and Fig 10.
    const slope = impedance + this.shear;
    this.#arena.kernels.solveContacts(
      this.contact.bind(),
      qh.byteOffset + at,
      modulation.byteOffset + at,
      f.byteOffset + at,
      state.byteOffset + at,
      end - start,
      slope,
      this.closingDrop,
    );
  }
}

/** Iterations of the reed's lag against a drawn curve. Each shrinks the error by the lag's small slope. */
const LAG_ITERATIONS = 3;

/** A drawn curve replaces the reed's static flow, and the reed's inertia still adds its part. */
class ReedDrive implements Drive {
  readonly reed = new BernoulliReed();
  readonly contact: Contact;
  readonly redrawing = new Redrawing();
  /** Weight of the drawn curve, which fades in when there is one. */
  weight = NaN;
  weightStep = 0;
  readonly #arena: Arena;
  readonly #port = new Port();

  constructor(arena: Arena) {
    this.#arena = arena;
    this.contact = new Contact(arena);
  }

  get busy(): boolean {
    return this.redrawing.wanted;
  }

  update(patch: LoopPatch, playing: Playing, changed: Changed): void {
    const exciter = patch.exciter as Reed;
    const { shift, scale } = placementOf(exciter, playing);
    this.reed.gamma.aim(shift);
    this.reed.zeta.aim(scale);
    this.contact.aim(shift, scale);
    this.reed.tune(exciter.mass, exciter.damping, exciter.reference / patch.rate);
    const fade = this.redrawing.due(changed, true, this.weight > 0 && this.contact.fading, patch.rate);
    if (fade === 0) return;
    if (Number.isNaN(this.weight)) this.weight = exciter.curve ? 1 : 0;
    this.weightStep = (exciter.curve ? 1 : -1) / fade;
    if (exciter.curve) this.contact.setCurve(piecesFromHandles(exciter.curve), fade);
  }

  solve({ start, end, impedance, qh, modulation, f, state }: Run): void {
    const { reed } = this;
    const port = this.#port;
    port.impedance = impedance;
    this.contact.bind();
    for (let i = start; i < end; i++) {
      port.qh = qh[i];
      port.modulation = modulation[i];
      reed.solve(port);
      if (this.weight > 0 || this.weightStep > 0) this.#followDrawing(port);
      f[i] = port.f;
      reed.move(port);
      state[i] = reed.opening;
    }
  }

  #followDrawing(port: Port): void {
    const { qh, impedance, modulation } = port;
    const { solveContact } = this.#arena.kernels;
    let f = port.f;
    for (let remaining = this.reed.massless ? 1 : LAG_ITERATIONS; remaining > 0; remaining--) {
      const lag = modulation * this.reed.lag(qh + impedance * f);
      f =
        lag +
        solveContact(
          this.contact.record.address,
          qh + impedance * lag,
          impedance,
          modulation,
          remaining === 1 ? 1 : 0,
        );
    }
    this.weight = Math.min(Math.max(this.weight + this.weightStep, 0), 1);
    port.f += this.weight * (f - port.f);
  }
}

/** f(t) = F(q(t − τ)), eq 25. */
class JetDrive implements Drive {
  readonly past = new DelayLine();
  readonly delay = new Ramp();
  readonly scale = new Ramp();
  readonly h = new Ramp();
  readonly k = new Ramp();
  readonly l = new Ramp();
  readonly redrawing = new Redrawing();
  /** Empty while the curve is analytic. */
  curve: Pieces = new Float64Array(0);
  previousCurve: Pieces = new Float64Array(0);
  fade = 0;
  fadeStep = 0;

  get busy(): boolean {
    return this.redrawing.wanted;
  }

  update(patch: LoopPatch, playing: Playing, changed: Changed): void {
    const jet = patch.exciter as Jet;
    const starting = Number.isNaN(this.delay.target);
    this.delay.aim(Math.max(1, jet.delay * patch.resonator.roundTrip * playing.stretch));
    this.past.reserve(2 * this.delay.target);
    if (starting) this.past.samples.fill(jet.initial);
    this.scale.aim(placementOf(jet, playing).scale);
    this.h.aim(jet.h);
    this.k.aim(jet.k);
    this.l.aim(jet.l);
    const fade = this.redrawing.due(changed, true, this.fade > 0, patch.rate);
    if (fade === 0) return;
    this.previousCurve = this.curve;
    this.curve = jet.curve ? piecesFromHandles(jet.curve) : new Float64Array(0);
    this.fade = starting ? 0 : 1;
    this.fadeStep = 1 / fade;
  }

  solve({ start, end, impedance, qh, modulation, f }: Run): void {
    const { curve, previousCurve, past } = this;
    for (let i = start; i < end; i++) {
      const q = past.between(this.delay.next());
      // tanh by one exponential, which is several times faster than Math.tanh.
      const analytic = this.h.next() + this.k.next() * (1 - 2 / (Math.exp(2 * this.l.next() * q) + 1)); // (28)
      let flow = curve.length > 0 ? pieceValue(curve, pieceAt(curve, q), q) : analytic;
      if (this.fade > 0) {
        const old =
          previousCurve.length > 0 ? pieceValue(previousCurve, pieceAt(previousCurve, q), q) : analytic;
        this.fade = Math.max(0, this.fade - this.fadeStep);
        flow += this.fade * (old - flow);
      }
      f[i] = flow * this.scale.next() * modulation[i];
      past.push(qh[i] + impedance * f[i]);
    }
  }
}

export function createDrive({ exciter }: LoopPatch, arena: Arena): Drive {
  return exciter.type === 'reed'
    ? new ReedDrive(arena)
    : exciter.type === 'jet'
      ? new JetDrive()
      : new CurveDrive(arena);
}
