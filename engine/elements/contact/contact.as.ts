import { Doubles } from '../../kernels/arrays.as';
import { ContactState, DrawingState } from '../../kernels/generated/records.as';
import { Pieces } from './junction.as';

@unmanaged
export class Contact extends ContactState {
  @inline get pieces(): Pieces {
    return changetype<Pieces>(this.curve);
  }

  /** The f at which F, times `strength`, meets the load line q = qh + z·f. `plain` says that nothing fades. */
  @inline solve(point: i32, qh: f64, z: f64, strength: f64, plain: bool): f64 {
    const scale = this.scale.value * strength;
    const shifted = qh - this.shift.value;
    const f = this.points.at(point).current.solve(this.pieces, shifted, z * scale);
    return scale * (!plain && this.fade > 0 ? this.blend(point, f, shifted, z * scale) : f);
  }

  /** The same for a run of known q_h, at full strength and with nothing fading. */
  solveAll(qh: usize, z: f64, flows: usize, at: i32, end: i32): void {
    const junction = this.points.at(0).current;
    const scale = this.scale.value;
    while (at < end) {
      at = junction.slideInPairs(this.pieces, qh, this.shift.value, z, scale, flows, at, end);
      if (at === end) break;
      Doubles.set(flows, at, this.solve(0, Doubles.get(qh, at), z, 1, true));
      at++;
    }
  }

  @inline endStep(gliding: bool): void {
    if (gliding) {
      this.shift.advance();
      this.scale.advance();
    }
    if (this.fade > 0) this.fade = max(0, this.fade - this.fadeStep);
  }

  private blend(point: i32, f: f64, qh: f64, z: f64): f64 {
    const old = this.points.at(point).previous.solve(changetype<Pieces>(this.previousCurve), qh, z);
    return f + this.fade * (old - f);
  }
}

@unmanaged
export class Drawing extends DrawingState {
  @inline get heard(): bool {
    return this.share > 0 || this.shareStep > 0;
  }

  /** Takes the drawing's share of a step, given what the exciter's own law and the drawing would each do. */
  @inline mix(own: f64, drawn: f64): f64 {
    this.share = min(max(this.share + this.shareStep, 0), 1);
    this.contact.endStep(true);
    return own + this.share * (drawn - own);
  }
}

/** The first curve starts at once, with each point at q = 0. Later ones take over from the points as they are. */
export function takeOverCurve(contact: Contact, fadeSteps: i32): void {
  const first = contact.previousCurve.length === 0;
  for (let i = 0; i < contact.points.length; i++) {
    const current = contact.points.at(i).current;
    const previous = contact.points.at(i).previous;
    previous.moveTo(current.piece, current.q, current.f);
    const stuck = !first && previous.isStuck(changetype<Pieces>(contact.previousCurve));
    current.place(contact.pieces, first ? -contact.shift.value : current.q, stuck, current.f);
  }
  contact.fade = first ? 0 : 1;
  contact.fadeStep = 1 / <f64>fadeSteps;
}

/** One solution on its own, for maps and tests. */
export function solveContact(contact: Contact, qh: f64, z: f64): f64 {
  return contact.solve(0, qh, z, 1, false);
}
