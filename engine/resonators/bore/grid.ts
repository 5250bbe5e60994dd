// A bore on the finite-difference grid, in Bilbao's scaled units: x runs from 0 to 1, and S is 1 at the entrance.
import { curveAt } from '../../curves/spline.ts';
import { clamp, interpolate } from '../../dsp/math.ts';
import { airAt } from './air.ts';
import {
  effectiveChimney,
  FLANGED,
  holeLengths,
  lengthOf,
  startOf,
  UNFLANGED,
  type Bore,
  type Radiator,
} from './geometry.ts';

export const FEWEST_CELLS = 4;
const MOST_CELLS = 40_000;
const TABLE_SIZE = 4097;
const SAMPLES_PER_CELL = 8;

/** α₁ and α₂ of eq 9. */
export interface Radiation {
  alpha1: number;
  alpha2: number;
}

export interface GridHole {
  /** Distance from the entrance in cells. */
  place: number;
  /** S_T */
  area: number;
  /** Length over area of the open hole's air. */
  inertance: number;
  /** ξ·S_T: the closed hole's volume. */
  volume: number;
  radiation?: Radiation;
  /** The hole's radius over the bell's, by which their radiating pressures are weighed. */
  size: number;
}

export interface Grid {
  /** N */
  cells: number;
  /** γ = c/L, per second. */
  gamma: number;
  /** k, in seconds. */
  timeStep: number;
  /** S at l + ½. */
  areas: Float64Array;
  /** ε of the wall-loss model at each node; absent without losses. */
  wallLoss?: Float64Array;
  /** Eq 9 times S(1). Zeros close the end. */
  bell: Radiation;
  holes: GridHole[];
}

/** The radius in millimetres at evenly spaced points, so that a changed profile can be faded in. */
export function radiusTable(bore: Bore): Float64Array {
  const [start, length] = [startOf(bore), lengthOf(bore)];
  const table = Float64Array.from({ length: TABLE_SIZE }, (_, i) =>
    curveAt(bore.profile, start + (length * i) / (TABLE_SIZE - 1)),
  );
  table[0] = bore.profile[0][1];
  return table;
}

/** Eq 10, for any radiator; lengths in millimetres. */
function radiationOf(
  { end, resistance }: Radiator,
  radius: number,
  length: number,
  gamma: number,
): Radiation {
  return { alpha1: resistance / (end * end * gamma), alpha2: length / (end * radius) };
}

function cellAreas(radii: Float64Array, cells: number, averaged: boolean): Float64Array {
  const areaAt = (place: number): number =>
    (interpolate(radii, (place * (TABLE_SIZE - 1)) / cells) / radii[0]) ** 2;
  const areas = new Float64Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    if (averaged) {
      // The harmonic mean gives the cell its true mass, even across a step or a throat.
      let inertance = 0;
      for (let i = 0.5; i < SAMPLES_PER_CELL; i++) inertance += 1 / areaAt(cell + i / SAMPLES_PER_CELL);
      areas[cell] = SAMPLES_PER_CELL / inertance;
    } else {
      areas[cell] = (areaAt(cell) + areaAt(cell + 1)) / 2;
    }
  }
  return areas;
}

export function gridOf(bore: Bore, radii: Float64Array, rate: number, stretch = 1): Grid {
  const millimetresPerStep = (1000 * airAt(bore).soundSpeed) / rate;
  const steps = clamp(
    (lengthOf(bore) * bore.stretch * stretch) / millimetresPerStep,
    FEWEST_CELLS,
    MOST_CELLS,
  );
  const length = steps * millimetresPerStep;
  const cells = Math.floor(steps); // (12)
  const gamma = rate / steps;
  const areas = cellAreas(radii, cells, bore.realHoles);
  const bellRadius = radii[TABLE_SIZE - 1];

  const holes = bore.holes.map((hole): GridHole => {
    // The first node belongs to the reed.
    const place = clamp(((hole.position - startOf(bore)) / lengthOf(bore)) * cells, 1, cells - 1e-9);
    const area = (hole.radius / radii[0]) ** 2;
    const common = { place, area, size: hole.radius / bellRadius };
    if (!bore.realHoles) {
      return {
        ...common,
        inertance: effectiveChimney(hole) / length / area,
        volume: (hole.chimney / length) * area,
      };
    }
    const { height, inner, series } = holeLengths(hole, bore);
    const cell = Math.floor(place);
    // A negative mass would not be passive. Widening the cell takes the same mass away, and the volume that
    // this adds comes off the hole's own.
    const narrow = areas[cell];
    areas[cell] /= 1 - Math.min(0.5, (series / length) * cells);
    const volume = Math.max(0, (height / length) * area - (areas[cell] - narrow) / cells);
    // Interpolating across a cell misses the bend in Ψ under the hole, which is this much mass.
    const bend = ((place - cell) * (cell + 1 - place)) / (cells * areas[cell]);
    const radiation = radiationOf(FLANGED, hole.radius, length, gamma);
    return { ...common, inertance: (height + inner) / length / area + bend, volume, radiation };
  });

  const { alpha1, alpha2 } = radiationOf(UNFLANGED, bellRadius, length, gamma);
  const bellArea = (bellRadius / radii[0]) ** 2;
  const wallLoss = bore.wallLosses ? new Float64Array(cells + 1) : undefined;
  for (let l = 0; wallLoss && l <= cells; l++) {
    const area = (areas[Math.max(0, l - 1)] + areas[Math.min(cells - 1, l)]) / 2;
    wallLoss[l] = 11.4 / (radii[0] * Math.sqrt(area));
  }
  return {
    cells,
    gamma,
    timeStep: 1 / rate,
    areas,
    wallLoss,
    bell: { alpha1: alpha1 * bellArea, alpha2: alpha2 * bellArea },
    holes,
  };
}
