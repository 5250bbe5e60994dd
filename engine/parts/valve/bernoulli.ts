// Both compilers read this file.

/** Eq 22 of Farner et al. without ζ, through a channel open by this much under a pressure drop. */
export function bernoulliFlow(opening: number, drop: number): number {
  return opening <= 0 ? 0 : opening * (drop < 0 ? -Math.sqrt(-drop) : Math.sqrt(drop));
}
