// A bore on the finite-difference grid, in Bilbao's scaled units: x runs from 0 to 1, and S is 1 at the entrance.
import { curveAt } from '../../curves/spline.ts';
import { clamp, withRoom } from '../../dsp/math.ts';
import { soundSpeedIn } from '../../elements/air.ts';
import {
  effectiveChimney,
  FLANGED,
  holeLengths,
  UNFLANGED,
  type HoleLengths,
  type Radiator,
} from './end-corrections.ts';
import { lengthOf, shareOf, slidePosition, slidLength, startOf, type Bore, type Hole } from './geometry.ts';

export const FEWEST_CELLS = 4;
const MOST_CELLS = 40_000;
export const TABLE_SIZE = 4097;
const SAMPLES_PER_CELL = 8;
/** ε times the radius, in mm/√s: 2√ν·(1 + (γ − 1)/√Pr) for air at 20 °C, from the boundary layers of a wide tube. */
export const WALL_LOSS = 11.4;

/** α₁ and α₂ of eq 9. */
export class Radiation {
  alpha1 = 0;
  alpha2 = 0;

  /** Eq 10, for any radiator, times an area; lengths in millimetres. */
  set({ end, resistance }: Radiator, radius: number, length: number, gamma: number, area = 1): this {
    this.alpha1 = (resistance / (end * end * gamma)) * area;
    this.alpha2 = (length / (end * radius)) * area;
    return this;
  }
}

export class GridHole {
  /** Distance from the entrance in cells. */
  place = 0;
  /** S_T */
  area = 0;
  /** Length over area of the open hole's air. */
  inertance = 0;
  /** ξ·S_T: the closed hole's volume. */
  volume = 0;
  radiation?: Radiation;
  /** The hole's radius over the bell's, by which their radiating pressures are weighed. */
  size = 0;
}

/** It can be filled again, so that a bore stretches without allocating. */
export class Grid {
  /** N */
  cells = 0;
  /** γ = c/L, per second. */
  gamma = 0;
  /** k, in seconds. */
  timeStep = 0;
  /** S at l + ½. It may run past the last cell. */
  areas = new Float64Array(0);
  /** ε of the wall-loss model where S is 1, or 0 without losses. */
  wallLoss = 0;
  /** Eq 9 times S(1). Zeros close the end. */
  bell = new Radiation();
  /** The closed volume at the entrance, in cells of the entrance's area. */
  cavity = 0;
  /** What makes an open hole's resistance of its flow, where its area is 1. */
  drag = 0;
  holes: GridHole[] = [];
}

/** The radius in millimetres at evenly spaced points, so that a changed profile can be faded in. */
export function radiusTable(bore: Bore, into: Float64Array = new Float64Array(TABLE_SIZE)): Float64Array {
  const start = startOf(bore);
  const length = lengthOf(bore);
  for (let i = 1; i < TABLE_SIZE; i++)
    into[i] = curveAt(bore.profile, start + (length * i) / (TABLE_SIZE - 1));
  into[0] = bore.profile[0][1];
  return into;
}

function fillAreas({ areas, cells }: Grid, radii: Float64Array, bore: Bore): void {
  const averaged = bore.realHoles;
  // In steps of the table: the slide's length, and where it starts.
  const slide = ((TABLE_SIZE - 1) * bore.slide) / lengthOf(bore);
  const start = ((TABLE_SIZE - 1) * (slidePosition(bore) - startOf(bore))) / lengthOf(bore);
  const samples = averaged ? SAMPLES_PER_CELL : 2;
  for (let cell = 0; cell < cells; cell++) {
    let total = 0;
    for (let i = 0; i < samples; i++) {
      const along = ((cell + (averaged ? (i + 0.5) / samples : i)) * (TABLE_SIZE - 1 + slide)) / cells;
      const place = along <= start ? along : Math.max(start, along - slide);
      const below = Math.min(Math.floor(place), TABLE_SIZE - 2);
      const ratio = (radii[below] + (radii[below + 1] - radii[below]) * (place - below)) / radii[0];
      total += averaged ? 1 / (ratio * ratio) : ratio * ratio;
    }
    // The harmonic mean gives the cell its true mass, even across a step or a throat. The paper takes the plain one.
    areas[cell] = averaged ? samples / total : total / samples;
  }
}

/** `length` is the bore's, in millimetres. */
function placeHole(
  into: GridHole,
  hole: Hole,
  bore: Bore,
  grid: Grid,
  radii: Float64Array,
  length: number,
): void {
  const { cells, areas } = grid;
  // The first node belongs to the exciter.
  const place = (into.place = clamp(shareOf(bore, hole.position) * cells, 1, cells - 1e-9));
  const area = (into.area = (hole.radius / radii[0]) ** 2);
  into.size = hole.radius / radii[TABLE_SIZE - 1];
  if (!bore.realHoles) {
    into.inertance = effectiveChimney(hole) / length / area;
    into.volume = (hole.chimney / length) * area;
    into.radiation = undefined;
    return;
  }
  const { height, inner, series, outside } = holeLengths(hole, bore, lengths);
  const cell = Math.floor(place);
  // A negative mass would not be passive. Widening the cell takes the same mass away, and the volume that
  // this adds comes off the hole's own.
  const narrow = areas[cell];
  areas[cell] /= 1 - Math.min(0.5, (series / length) * cells);
  into.volume = Math.max(0, (height / length) * area - (areas[cell] - narrow) / cells);
  // Interpolating across a cell misses the bend in Ψ under the hole, which is this much mass.
  const bend = ((place - cell) * (cell + 1 - place)) / (cells * areas[cell]);
  into.inertance = (height + inner) / length / area + bend;
  (into.radiation ??= new Radiation()).set(outside, hole.radius, length, grid.gamma);
}

const lengths: HoleLengths = { height: 0.5, inner: 0.5, series: 0.5, outside: { ...FLANGED } };

export function gridOf(bore: Bore, radii: Float64Array, rate: number, stretch = 1, grid = new Grid()): Grid {
  const millimetresPerStep = (1000 * soundSpeedIn(bore)) / rate;
  const steps = clamp(
    (slidLength(bore) * bore.stretch * stretch) / millimetresPerStep,
    FEWEST_CELLS,
    MOST_CELLS,
  );
  const length = steps * millimetresPerStep;
  grid.cells = Math.floor(steps); // (12)
  grid.gamma = rate / steps;
  grid.timeStep = 1 / rate;
  grid.areas = withRoom(grid.areas, grid.cells);
  fillAreas(grid, radii, bore);
  for (let i = 0; i < bore.holes.length; i++)
    placeHole((grid.holes[i] ??= new GridHole()), bore.holes[i], bore, grid, radii, length);
  grid.holes.length = bore.holes.length;
  const bellRadius = radii[TABLE_SIZE - 1];
  grid.bell.set(UNFLANGED, bellRadius, length, grid.gamma, (bellRadius / radii[0]) ** 2);
  grid.cavity = (bore.cavity * grid.cells) / length;
  grid.wallLoss = bore.wallLosses ? WALL_LOSS / radii[0] : 0;
  return grid;
}
