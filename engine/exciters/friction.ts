// Coefficients of friction against the string's velocity relative to the bow. Forward slip mirrors backward slip.
import { FAR, PieceList, piecesFromHandles, type Pieces } from './pieces.ts';

/** μ = μ_d + (μ_s − μ_d)·c/(c + slip speed): Schumacher & Woodhouse (1995), Appendix. */
export function hyperbolicFriction(staticFriction: number, dynamicFriction: number, c: number): Pieces {
  const strength = (staticFriction - dynamicFriction) * c;
  return new PieceList()
    .hyperbola(-FAR, 0, c, dynamicFriction, strength)
    .vertical(0, staticFriction, -staticFriction)
    .hyperbola(0, FAR, -c, -dynamicFriction, strength)
    .done();
}

/** Straight segments, as in the 1983 Fig 16: two thirds of the fall by the knee, and the rest by twice that speed. */
export function piecewiseFriction(staticFriction: number, dynamicFriction: number, knee: number): Pieces {
  const atKnee = dynamicFriction + (staticFriction - dynamicFriction) / 3;
  return piecesFromHandles([
    [-2 * knee, dynamicFriction],
    [-knee, atKnee],
    [0, staticFriction],
    [0, -staticFriction],
    [knee, -atKnee],
    [2 * knee, -dynamicFriction],
  ]);
}
