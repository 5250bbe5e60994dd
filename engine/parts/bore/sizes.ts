// Both compilers read this file.

/** How many relaxations stand for the wall's losses. */
export const RELAXATIONS = 4;
