// Coefficients of friction against the string's velocity relative to the bow. Forward slip mirrors backward slip.
import { FAR, type PieceList } from '../../elements/contact/pieces.ts';
import type { Friction } from './schema.ts';

/** μ = μ_d + (μ_s − μ_d)·c/(c + slip speed): Schumacher & Woodhouse (1995), Appendix. */
export function hyperbolicFriction(into: PieceList, sticking: number, sliding: number, c: number): PieceList {
  const strength = (sticking - sliding) * c;
  return into
    .hyperbola(-FAR, 0, c, sliding, strength)
    .vertical(0, sticking, -sticking)
    .hyperbola(0, FAR, -c, -sliding, strength);
}

/** Straight segments, as in the 1983 Fig 16: two thirds of the fall by the knee, and the rest by twice that speed. */
function piecewiseFriction(into: PieceList, sticking: number, sliding: number, knee: number): PieceList {
  const atKnee = sliding + (sticking - sliding) / 3;
  return into
    .constant(-FAR, -2 * knee, sliding)
    .straight(-2 * knee, sliding, -knee, atKnee)
    .straight(-knee, atKnee, 0, sticking)
    .vertical(0, sticking, -sticking)
    .straight(0, -sticking, knee, -atKnee)
    .straight(knee, -atKnee, 2 * knee, -sliding)
    .constant(2 * knee, FAR, -sliding);
}

export function writeFriction(into: PieceList, spec: Friction): PieceList {
  if (spec.type === 'friction') return hyperbolicFriction(into, 1, 0, spec.knee);
  const { staticFriction, dynamicFriction, knee } = spec;
  if (spec.friction === 'piecewise') return piecewiseFriction(into, staticFriction, dynamicFriction, knee);
  return hyperbolicFriction(
    into,
    staticFriction,
    dynamicFriction,
    spec.type === 'bow' ? 1 - spec.vMid : knee,
  );
}
