// Both compilers read this file.

/** Eq 22 of Farner et al. without ζ, through a channel open by this much under a pressure drop. */
export function bernoulliFlow(opening: number, drop: number): number {
  return opening <= 0 ? 0 : opening * (drop < 0 ? -Math.sqrt(-drop) : Math.sqrt(drop));
}

/** The opening that would pass the same flow without the loss in a double reed's narrow duct. */
export function confined(opening: number, confinement: number): number {
  return confinement > 0 ? opening / Math.sqrt(1 + confinement * opening * opening) : opening;
}

/**
 * What multiplies a drawn curve, given the opening and what it would be if the pressure held still. A reed stays near
 * that, so its lag only adds to the drawing. Lips swing far from it, and must shut the drawn flow off as they close.
 */
export function drawnShare(opening: number, still: number, compliance: number): number {
  return compliance < 0 ? Math.max(0, opening) / Math.max(1, still) : 1;
}
