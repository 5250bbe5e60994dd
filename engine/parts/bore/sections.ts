// A stretch of bore as sections, each summed up in a few integrals. However rough the wall, these give a short
// section's transfer matrix to the fourth order (Magnus), so their number follows the accuracy and not the points.
import type { Point } from '../../curves/spline.ts';
import { countUpTo, mix } from '../../dsp/math.ts';

/** In SI units. */
export interface Section {
  /** ∫dx/S and ∫S dx. */
  mass: number;
  volume: number;
  /** How far its mass lies before its volume, as a share of their product. */
  skew: number;
  /** The radii of the cylinders that lose as much to viscosity and to heat. */
  viscousRadius: number;
  thermalRadius: number;
}

/**
 * With δ the range of ln r in a section and φ its phase, the errors go as (δφ)² and δφ³. These bounds on δφ and δφ³
 * keep resonances within about a tenth of a cent. Beyond `widening` one radius no longer stands for the losses.
 */
const MOST = { bend: 0.02, twist: 0.02, widening: 0.25, millimetres: 500 };

/** The wall from one position to another, with a point at each end. A step at either end is left out. */
export function wallBetween(points: readonly Point[], from: number, to: number): Point[] {
  const first = Math.min(Math.max(1, countUpTo(points, from)), points.length - 1);
  let last = first;
  while (last < points.length - 1 && points[last][0] < to) last++;
  const at = (x: number, i: number): Point => {
    const [[x0, r0], [x1, r1]] = [points[i - 1], points[i]];
    return [x, x1 > x0 ? mix(r0, r1, (x - x0) / (x1 - x0)) : r1];
  };
  return [at(from, first), ...points.slice(first, last), at(to, last)];
}

/** Where each section ends, as a share of the wall's length, for waves of up to so many radians a millimetre. */
export function cutsOf(wall: readonly Point[], wavenumber: number, longest = MOST.millimetres): number[] {
  const [start, length] = [wall[0][0], wall[wall.length - 1][0] - wall[0][0]];
  const cuts: number[] = [];
  let [from, narrowest, widest] = [start, wall[0][1], wall[0][1]];
  const fits = (x: number, radius: number): boolean => {
    const [spread, phase] = [
      Math.log(Math.max(widest, radius) / Math.min(narrowest, radius)),
      wavenumber * (x - from),
    ];
    return (
      x - from <= longest &&
      spread <= MOST.widening &&
      spread * phase <= MOST.bend &&
      spread * phase ** 3 <= MOST.twist
    );
  };
  const cut = (x: number, radius: number): void => {
    if (x > from) cuts.push((x - start) / length);
    [from, narrowest, widest] = [x, radius, radius];
  };
  for (let i = 1; i < wall.length; i++) {
    const [[x0, r0], [x1, r1]] = [wall[i - 1], wall[i]];
    if (!fits(x1, r1)) cut(x0, x1 > x0 ? r0 : r1);
    // A long cone is parted evenly, as finely as its narrow end needs.
    if (!fits(x1, r1) && x1 > x0) {
      const [narrow, taper] = [Math.min(r0, r1), Math.abs(r1 - r0)];
      [narrowest, widest] = [narrow, narrow];
      let parts = 2;
      while (!fits(x0 + (x1 - x0) / parts, narrow + taper / parts)) parts = Math.ceil(1.2 * parts);
      for (let part = 1; part <= parts; part++) cut(mix(x0, x1, part / parts), mix(r0, r1, part / parts));
    }
    [narrowest, widest] = [Math.min(narrowest, r1), Math.max(widest, r1)];
  }
  return length > 0 ? [...cuts.filter((share) => share < 1 - 1e-9), 1] : [];
}

/** The wall is in millimetres, and every length is multiplied by `stretch`. */
export function sectionsOf(wall: readonly Point[], cuts: readonly number[], stretch: number): Section[] {
  const [start, whole] = [wall[0][0], wall[wall.length - 1][0] - wall[0][0]];
  let [i, x] = [1, start];
  return cuts.map((share): Section => {
    const end = start + share * whole;
    let [mass, volume, skew, friction, surface] = [0, 0, 0, 0, 0];
    for (; i < wall.length; i++) {
      const [x0, x1] = [wall[i - 1][0], wall[i][0]];
      const to = Math.min(x1, end);
      if (to > x) {
        const near = mix(wall[i - 1][1], wall[i][1], (x - x0) / (x1 - x0)) / 1000;
        const far = mix(wall[i - 1][1], wall[i][1], (to - x0) / (x1 - x0)) / 1000;
        const length = (stretch * (to - x)) / 1000;
        const ownMass = length / (Math.PI * near * far);
        const ownVolume = (Math.PI * length * (near * near + near * far + far * far)) / 3;
        skew += (mass * ownVolume - volume * ownMass) / 2 + (length * length * (far / near - near / far)) / 6;
        mass += ownMass;
        volume += ownVolume;
        friction += (ownMass * (near + far)) / (2 * near * far);
        surface += (Math.PI * length * (near + far)) / 2;
        x = to;
      }
      if (x1 > end) break;
    }
    if (mass === 0) return { mass, volume, skew, viscousRadius: 1, thermalRadius: 1 };
    return {
      mass,
      volume,
      skew: skew / (mass * volume),
      viscousRadius: mass / friction,
      thermalRadius: volume / surface,
    };
  });
}

export const cylinder = (length: number, radius: number, stretch = 1): Section[] => {
  const wall: Point[] = [
    [0, radius],
    [length, radius],
  ];
  return sectionsOf(wall, cutsOf(wall, 0), stretch);
};

/** The same section with only this share of its area. */
export const narrowed = (
  { mass, volume, skew, viscousRadius, thermalRadius }: Section,
  share: number,
): Section => ({
  mass: mass / share,
  volume: volume * share,
  skew,
  viscousRadius: viscousRadius * Math.sqrt(share),
  thermalRadius: thermalRadius * Math.sqrt(share),
});
