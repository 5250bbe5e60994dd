// The values of v_h at which the bow releases and captures the string: v₁ and v₂ of the 1995 Figs 1 and 7.
import { samplePlaces } from '../../curves/fit.ts';
import type { FrictionState } from '../../kernels/generated/records.ts';

/** Backward slips up to this speed are searched, which is past any that a note reaches. */
export const FASTEST_SLIP = 60;
const SLIP_SPEEDS = Float64Array.from(samplePlaces({ from: -FASTEST_SLIP, to: 0, at: () => 0 }, 200));

export const limitsAreRead = (state: FrictionState): boolean =>
  state.vRelease.length + state.vCapture.length > 0;

/** Call it whenever the curve is new. */
export function tabulateSliding(state: FrictionState): void {
  if (!limitsAreRead(state) || state.contact.curve.length === 0) return;
  state.sliding.assign(SLIP_SPEEDS);
  state.kernels.tabulateFriction(state.address);
}

/** `load` is the bow force times ½(Y + Y′). */
export function placeLimits(state: FrictionState, speed: number, load: number): void {
  const friction = state.sliding.values;
  const direction = speed < 0 ? -1 : 1;
  let furthest = -Infinity;
  for (let i = 0; i < SLIP_SPEEDS.length; i++)
    furthest = Math.max(furthest, SLIP_SPEEDS[i] - load * friction[i]);
  state.release = speed - direction * load * friction[SLIP_SPEEDS.length - 1];
  state.capture = speed + direction * furthest;
}
