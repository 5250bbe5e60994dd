// Facts that the kernels and the TypeScript around them must agree on. Both compilers read this file.

/** Kinds of piece in a curve. */
export const QUADRATIC = 0;
export const CUBIC = 1;
export const HYPERBOLA = 2;
export const VERTICAL = 3;

/** A piece is this many doubles: kind, from, to, origin, c₀, c₁, c₂, c₃. */
export const PIECE_SIZE = 8;

/** Doubles set aside for each of the kernels' records, which TypeScript fills only through their setters. */
export const CONTACT_SIZE = 16;
export const STRING_SIZE = 16;
export const REED_SIZE = 14;
export const COLUMN_SIZE = 11;
export const HOLE_SIZE = 16;
export const ROW_SIZE = 5;
