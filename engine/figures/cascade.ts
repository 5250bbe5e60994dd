// The period doublings of the iterated map gₙ = A·H(gₙ₋₁): the 1983 paper, Appendix A.
import { placeCurve, setCurve } from '../elements/contact/contact.ts';
import { PieceList } from '../elements/contact/pieces.ts';
import { AT_REST } from '../elements/playing.ts';
import { Arena } from '../kernels/arena.ts';
import { ContactState } from '../kernels/generated/records.ts';
import { curve, writeFormula } from '../parts/curve/index.ts';
import type { Curve } from '../parts/curve/schema.ts';
import type { Patch } from '../patch/schema.ts';
import { Port } from '../port/port.ts';

const STEP = 1e-6;

/** The values of −A at which silence gives way to period 2, that to period 4, and so on. */
export function periodDoublings(patch: Patch, count: number, firstGuess: number): number[] {
  const arena = Arena.acquire();
  const contact = new ContactState(arena);
  const spec = patch.exciter as Curve;
  const { shift, scale } = curve.characteristic(spec, new Port(), AT_REST);
  placeCurve(contact, shift, scale);
  setCurve(contact, writeFormula(new PieceList(), spec), 1);
  /** H(g) = q + f = g + 2f, by (A3) and (A4). */
  const H = (g: number): number => g + 2 * arena.kernels.solveContact(contact.address, g, 1);

  let g = 0;
  /** The orbit's multiplier. Newton's method keeps `g` on the orbit even once that is unstable. */
  const multiplier = (gain: number, period: number): number => {
    let slope = 1;
    for (let round = 0; round < 12; round++) {
      let image = g;
      slope = 1;
      for (let n = 0; n < period; n++) {
        slope *= (-gain * (H(image + STEP) - H(image - STEP))) / (2 * STEP);
        image = -gain * H(image);
      }
      g -= (image - g) / (slope - 1);
    }
    return slope;
  };

  const doublings: number[] = [];
  for (let period = 1; doublings.length < count; period *= 2) {
    // Each window is several times narrower than the one before, so this starts well inside the next.
    const gap =
      doublings.length < 2 ? 0.05 : (doublings[doublings.length - 1] - doublings[doublings.length - 2]) / 10;
    let gain = doublings.length === 0 ? firstGuess : doublings[doublings.length - 1] + gap;
    for (let n = 0; n < 400 * period; n++) g = -gain * H(g);
    for (let round = 0; round < 30; round++) {
      const here = multiplier(gain, period);
      const change = (-(here + 1) * gap * 1e-3) / (multiplier(gain + gap * 1e-3, period) - here);
      gain += Math.max(-gap / 4, Math.min(gap / 4, change));
    }
    doublings.push(gain);
  }
  arena.release();
  return doublings;
}
