import { Junction } from './junction';

const JUNCTIONS = 48;
const JUNCTION_BYTES = 32;

/** A curve that is played: F(q) = scale·C(q − shift), with both ramped, and C cross-faded when it is redrawn. */
@unmanaged
export class Contact {
  shift: f64;
  shiftStep: f64;
  scale: f64;
  scaleStep: f64;
  /** The weight of the previous curve. */
  fade: f64;
  fadeStep: f64;

  @inline get current(): Junction {
    return changetype<Junction>(changetype<usize>(this) + JUNCTIONS);
  }

  @inline get previous(): Junction {
    return changetype<Junction>(changetype<usize>(this) + JUNCTIONS + JUNCTION_BYTES);
  }

  /** The f at which F meets the load line q = qh + z·f. */
  @inline solve(qh: f64, z: f64, modulation: f64): f64 {
    const scale = this.scale * modulation;
    const f = this.current.solve(qh - this.shift, z * scale);
    return scale * (this.fade > 0 ? this.blend(f, qh - this.shift, z * scale) : f);
  }

  @inline endStep(): void {
    this.shift += this.shiftStep;
    this.scale += this.scaleStep;
    if (this.fade > 0) this.fade = max(0, this.fade - this.fadeStep);
  }

  private blend(f: f64, qh: f64, z: f64): f64 {
    return f + this.fade * (this.previous.solve(qh, z) - f);
  }
}

export function aimContact(contact: Contact, shift: f64, shiftStep: f64, scale: f64, scaleStep: f64): void {
  contact.shift = shift;
  contact.shiftStep = shiftStep;
  contact.scale = scale;
  contact.scaleStep = scaleStep;
}

/** Addresses are not state: they differ in a restored instrument, so they are given again before each run. */
export function bindContact(contact: Contact, current: usize, previous: usize): void {
  contact.current.pieces = current;
  contact.previous.pieces = previous;
}

/** The first curve starts at once, with the point at q = 0. Later ones take over from the point as it is. */
export function setCurve(contact: Contact, pieces: usize, bytes: i32, fadeStep: f64): void {
  const current = contact.current;
  const first = current.bytes === 0;
  memory.copy(changetype<usize>(contact.previous), changetype<usize>(current), JUNCTION_BYTES);
  current.pieces = pieces;
  current.bytes = bytes;
  current.place(first ? -contact.shift : current.q, current.stuck !== 0, current.f);
  contact.fade = first ? 0 : 1;
  contact.fadeStep = fadeStep;
}

export function contactFade(contact: Contact): f64 {
  return contact.fade;
}

export function solveContact(contact: Contact, qh: f64, z: f64, modulation: f64, endsStep: bool): f64 {
  const f = contact.solve(qh, z, modulation);
  if (endsStep) contact.endStep();
  return f;
}

/**
 * Solves `count` steps whose q_h is known beforehand. `state` receives a static reed's opening, if the
 * pressure drop that shuts it is given, and otherwise 1 for each step that sticks.
 */
export function solveContacts(
  contact: Contact,
  qh: usize,
  modulation: usize,
  f: usize,
  state: usize,
  count: i32,
  z: f64,
  closingDrop: f64,
): void {
  const perDrop = 1 / closingDrop;
  for (let at: usize = 0, end = (<usize>count) << 3; at < end; at += 8) {
    store<f64>(f + at, contact.solve(load<f64>(qh + at), z, load<f64>(modulation + at)));
    const opening = 1 + contact.current.q * perDrop;
    store<f64>(state + at, closingDrop > 0 ? (opening > 0 ? opening : 0) : <f64>contact.current.stuck);
    contact.endStep();
  }
}
