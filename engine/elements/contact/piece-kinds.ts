// The pieces of a curve. Both compilers read this file.

export const QUADRATIC = 0;
export const CUBIC = 1;
export const HYPERBOLA = 2;
export const VERTICAL = 3;

/** The value at a distance s from the origin of a piece that is not vertical. */
export function pieceValue(kind: number, s: number, c0: number, c1: number, c2: number, c3: number): number {
  return kind === HYPERBOLA ? c0 - c1 / s : c0 + s * (c1 + s * (c2 + s * c3));
}
