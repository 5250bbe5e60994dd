// Giving a column of air its grid. Its step is `air-column.as.ts`.
import { clamp, mix, withRoom } from '../../dsp/math.ts';
import type { AirColumnState } from '../../kernels/generated/records.ts';
import { blankPicture, type Picture } from '../../elements/picture.ts';
import type { Grid } from './grid.ts';
import { RELAXATIONS } from './sizes.ts';

/** Ψⁿ at each node, and a copy of whatever is being moved to another grid. */
let [potentials, old] = [new Float64Array(0), new Float64Array(0)];

/** Brings the state up to date with the packed field. */
export function unpack(column: AirColumnState): void {
  if (column.areas.length > 0) column.kernels.unpackColumn(column.address);
}

export function pack(column: AirColumnState): void {
  if (column.areas.length === 0) return;
  column.packed.clear(column.kernels.packedLength(column.address));
  column.packedWall.clear(column.kernels.packedWallLength(column.address));
  column.tieOfNode.clear(column.areas.length + 1);
  column.tied.resize(2 * column.holes.length);
  column.kernels.packColumn(column.address);
}

/** Adds the slopes up from the bell. */
function findPotentials({ rise, slope, bellPotential }: AirColumnState): void {
  const cells = rise.length - 1;
  potentials = withRoom(potentials, cells + 1);
  for (let node = cells, past = bellPotential - rise.values[cells]; node >= 0; node--) {
    potentials[node] = past + rise.values[node];
    if (node > 0) past -= slope.values[node - 1];
  }
}

function keepOld(values: Float64Array, length: number): void {
  old = withRoom(old, length);
  for (let i = 0; i < length; i++) old[i] = values[i];
}

/** Cubic interpolation of `old` onto a grid with another number of cells. */
function interpolateOld(into: Float64Array, from: number, to: number): void {
  for (let node = 0; node <= to; node++) {
    const place = (node * from) / to;
    const first = clamp(Math.floor(place) - 1, 0, from - 3);
    const d = place - first;
    const near = (d - 2) * (d - 3) * (3 * d * old[first + 1] - (d - 1) * old[first]);
    const far = d * (d - 1) * ((d - 2) * old[first + 3] - 3 * (d - 3) * old[first + 2]);
    into[node] = (near + far) / 6;
  }
}

function regrid(column: AirColumnState, from: number, to: number): void {
  keepOld(potentials, from + 1);
  interpolateOld((potentials = withRoom(potentials, to + 1)), from, to);
  keepOld(column.rise.values, from + 1);
  const rise = column.rise.resize(to + 1);
  interpolateOld(rise, from, to);
  const slope = column.slope.clear(to + 1);
  for (let node = 0; node < to; node++)
    slope[node] = potentials[node + 1] - rise[node + 1] - (potentials[node] - rise[node]);

  keepOld(column.wall.values, column.wall.length);
  const wall = column.wall.resize(RELAXATIONS * (to + 1));
  for (let j = 0; j < RELAXATIONS; j++)
    for (let node = 0; node <= to; node++)
      wall[j * (to + 1) + node] = old[j * (from + 1) + Math.round((node * from) / to)];
}

const under = (field: Float64Array, place: number): number =>
  mix(field[Math.floor(place)], field[Math.floor(place) + 1], place % 1);

/** Holes keep their openings and states, unless their number has changed. */
function placeHoles(column: AirColumnState, grid: Grid): void {
  const { gamma, timeStep } = grid;
  const renewed = grid.holes.length !== column.holes.length;
  column.holes.resize(grid.holes.length);
  for (let i = 0; i < grid.holes.length; i++) {
    const { place, area, inertance, volume, radiation, size } = grid.holes[i];
    const hole = column.holes.items[i];
    // Outside the hole, the flow is a·Ψⁿ⁺¹ + b·Ψⁿ⁻¹: the radiation condition of eq 9, centred in time.
    const a = radiation ? (area * (radiation.alpha2 + radiation.alpha1 / timeStep)) / 2 : Infinity;
    const b = radiation ? (area * (radiation.alpha2 - radiation.alpha1 / timeStep)) / 2 : 0;
    hole.place = place;
    hole.conductance = 1 / (inertance + 1 / (2 * a));
    hole.memory = (1 - b / a) / 2;
    hole.flowToOutside = 1 / a;
    hole.outsideDecay = b / a;
    hole.spring = volume / (gamma * timeStep) ** 2;
    hole.size = size;
    hole.drag = (grid.drag * gamma * timeStep) / area ** 2;
    if (renewed || grid.drag === 0) hole.lost = 0;
    hole.potential = under(potentials, place) - hole.lost;
    hole.rise = under(column.rise.values, place);
    if (!renewed) continue;
    hole.opening.target = NaN;
    hole.outside = hole.outsidePast = 0;
  }
}

/** The waves in the bore carry on across a change of grid. */
export function setGrid(column: AirColumnState, grid: Grid): void {
  const { cells, timeStep, bell } = grid;
  const before = column.areas.length;
  unpack(column);
  if (before === 0) {
    column.rise.clear(cells + 1);
    column.slope.clear(cells + 1);
    column.wall.clear(RELAXATIONS * (cells + 1));
  }
  findPotentials(column);
  if (before > 0 && before !== cells) regrid(column, before, cells);
  column.timeStep = timeStep;
  column.travel = grid.gamma * timeStep;
  column.areas.assign(grid.areas, cells);
  column.wallLoss = grid.wallLoss;
  column.cavity = grid.cavity;
  column.bellResistance = (column.bellOpening * bell.alpha1) / (2 * timeStep);
  column.bellSpring = (column.bellOpening * bell.alpha2) / 2;
  placeHoles(column, grid);
  pack(column);
}

/** Call it once each hole's opening has been aimed. */
export function startHoles(column: AirColumnState): void {
  column.holesMove = false;
  for (let i = 0; i < column.holes.length; i++) column.holesMove ||= column.holes.items[i].opening.step !== 0;
  column.kernels.factoriseHoles(column.address, false);
}

/** The pressure at each node. */
export function pressuresIn(column: AirColumnState): Picture {
  unpack(column);
  const { rise, travel } = column;
  const picture = blankPicture(rise.length);
  for (let node = 0; node < rise.length; node++) picture.values[node] = rise.values[node] / travel;
  return picture;
}

/** The scheme's own energy, over γ². Without losses or radiation it is conserved to rounding error. */
export function energyIn(column: AirColumnState): number {
  unpack(column);
  const [areas, rise, slope] = [column.areas.copy(), column.rise.values, column.slope.values];
  const cells = areas.length;
  const overTwoSteps = (potential: number, change: number): number =>
    (potential ** 2 + (potential - change) ** 2) / 2;
  let total = column.bellSpring * overTwoSteps(column.bellPotential, rise[cells]);
  total += (column.cavity * rise[0] ** 2) / (2 * cells * column.travel ** 2);
  areas.forEach((area, l) => {
    const motion = (rise[l] ** 2 + rise[l + 1] ** 2) / (2 * cells * column.travel ** 2);
    total += (area * (motion + cells * (slope[l] + rise[l + 1] - rise[l]) * slope[l])) / 2;
  });
  for (const hole of column.holes.items.slice(0, column.holes.length))
    total += hole.open * overTwoSteps(hole.potential, hole.rise) + (hole.closed * hole.rise ** 2) / 2;
  return total;
}
