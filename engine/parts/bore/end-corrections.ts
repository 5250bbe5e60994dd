// The acoustic lengths of a bore's open end and holes.
import { curveAt } from '../../curves/spline.ts';
import type { Bore, Hole } from './geometry.ts';

/** Radiation as a resistance in parallel with a mass (Bilbao's eq 9): Z/Z_c ≈ j·end·ka + resistance·(ka)². */
export interface Radiator {
  end: number;
  resistance: number;
}

export const UNFLANGED: Radiator = { end: 0.6133, resistance: 0.25 };
export const FLANGED: Radiator = { end: 0.8216, resistance: 0.5 };

/** In millimetres. */
export interface HoleLengths {
  /** The chimney with the sliver of air between it and the round bore. */
  height: number;
  /** Extra mass where the flow turns into the hole. */
  inner: number;
  /** Mass that the bore loses by widening under the hole, as a length of the bore. */
  series: number;
  outside: Radiator;
}

/** The corrections of Nederveen, Jansen & van Hassel (1998). */
export function holeLengths(
  hole: Hole,
  bore: Bore,
  into: HoleLengths = { height: 0, inner: 0, series: 0, outside: { ...FLANGED } },
): HoleLengths {
  const b = hole.radius;
  const a = curveAt(bore.profile, hole.position);
  const delta = Math.min(1, b / a);
  into.height = hole.chimney + (b * delta * (1 + 0.207 * delta ** 3)) / 8;
  into.inner = b * (0.82 - 1.4 * delta ** 2 + 0.75 * delta ** 2.7);
  into.series = 0.28 * b * delta ** 2;
  // After Dalmont, Nederveen & Joly (2001), whose figures we have only from memory.
  into.outside.end = FLANGED.end - (bore.roundBody ? 0.47 * Math.min(1, b / (a + hole.chimney)) ** 0.8 : 0);
  into.outside.resistance = (bore.roundBody ? UNFLANGED : FLANGED).resistance;
  return into;
}

/** ξ_e for a hole without corrections: as given, or the chimney with a flanged end correction on each side. */
export function effectiveChimney(hole: Hole): number {
  return hole.effectiveChimney ?? hole.chimney + 2 * FLANGED.end * hole.radius;
}
