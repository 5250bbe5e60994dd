// The controls of a curve that is played. Its solver is `junction.as.ts`.
import type { Handle } from '../../curves/spline.ts';
import type { ContactState, DrawingState } from '../../kernels/generated/records.ts';
import type { Changed } from '../playing.ts';
import { aim, jumpFade, TICK } from '../signals/ramp.ts';
import { PieceList } from './pieces.ts';

/** Where a new curve is put together before `setCurve` takes it. */
export const newCurve = new PieceList();

export function placeCurve(contact: ContactState, shift: number, scale: number, points = 1): void {
  contact.points.resize(points);
  aim(contact.shift, shift);
  aim(contact.scale, scale);
}

/**
 * The length of the fade to a new curve that is to start now, or 0 for none. A change that arrives during a fade
 * waits for its end. A curve that `onlyJumps` has no gliding parameter in its shape.
 */
export function fadeDue(contact: ContactState, changed: Changed, onlyJumps: boolean, rate: number): number {
  contact.outdated ||= changed.exciter && (changed.shape || !onlyJumps);
  contact.jumped ||= changed.exciter && changed.shape;
  if (!contact.outdated || contact.fade > 0) return 0;
  const fade = contact.jumped ? jumpFade(rate) : TICK;
  contact.outdated = contact.jumped = false;
  return fade;
}

/** Call only when not fading, and after `placeCurve`. */
export function setCurve(contact: ContactState, pieces: PieceList, fadeSteps: number): void {
  contact.curve.swap(contact.previousCurve);
  contact.curve.assign(pieces.numbers, pieces.length);
  contact.kernels.takeOverCurve(contact.address, fadeSteps);
}

/** Fades a drawing in, out, or over to a new one. Returns whether a change is still waiting. */
export function updateDrawing(
  drawing: DrawingState,
  handles: readonly Handle[] | undefined,
  changed: Changed,
  rate: number,
): boolean {
  const { contact } = drawing;
  // A drawing that nobody hears takes no steps, so its fade would never end.
  if (drawing.share === 0 && drawing.shareStep <= 0) contact.fade = 0;
  const fade = fadeDue(contact, changed, true, rate);
  if (fade > 0) {
    if (Number.isNaN(drawing.share)) drawing.share = handles ? 1 : 0;
    drawing.shareStep = (handles ? 1 : -1) / fade;
    if (handles) setCurve(contact, newCurve.clear().drawn(handles), fade);
  }
  return contact.outdated;
}
