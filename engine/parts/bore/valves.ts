// A valve's bypass is a column of air of its own, joined to the main one at two nodes. Its step is `valves.as.ts`.
import { clamp } from '../../dsp/math.ts';
import { soundSpeedIn } from '../../elements/air.ts';
import { TICK } from '../../elements/signals/ramp.ts';
import type { BoreState } from '../../kernels/generated/records.ts';
import { setGrid } from './air-column.ts';
import { pressedOf, shareOf, slidLength, type Bore } from './geometry.ts';
import { FEWEST_CELLS, Grid, WALL_LOSS } from './grid.ts';

/** The time that a piston takes to travel. Our choice. */
const PISTON_SECONDS = 0.02;
/** A passage that is shut keeps this share of its area, so that its nodes keep a mass. */
const SHUT = 1e-7;

const tube = new Grid();

/** Returns whether any has moved. A narrow way already acts strongly, so a piston eases into its ends. */
export function moveValves({ bypasses }: BoreState, spec: Bore, fingering: number, rate: number): boolean {
  const starting = bypasses.length !== spec.valves.length;
  const most = starting ? 1 : TICK / (PISTON_SECONDS * rate);
  let moved = starting;
  bypasses.resize(spec.valves.length);
  for (let i = 0; i < spec.valves.length; i++) {
    const bypass = bypasses.items[i];
    const goal = pressedOf(spec, i, fingering);
    if (bypass.pressed === goal) continue;
    const from = Math.acos(1 - 2 * bypass.pressed) / Math.PI;
    const to = Math.acos(1 - 2 * goal) / Math.PI;
    bypass.pressed =
      Math.abs(to - from) <= most ? goal : (1 - Math.cos(Math.PI * clamp(to, from - most, from + most))) / 2;
    moved = true;
  }
  return moved;
}

/** A junction is solved by itself, so it may not share a node with a hole. */
function freeNode({ holes }: Grid, from: number): number {
  for (let i = 0; i < holes.length; i++) {
    const left = Math.floor(holes[i].place);
    if (from === left || from === left + 1) [from, i] = [left + 2, -1];
  }
  return from;
}

/** Narrows the main grid where the valves pass it by, and gives each bypass a grid of its own. */
export function placeValves({ bypasses, radii }: BoreState, spec: Bore, grid: Grid, rate: number): void {
  const millimetresPerStep = (1000 * soundSpeedIn(spec)) / rate;
  const length = (millimetresPerStep * rate) / grid.gamma;
  const stretch = length / slidLength(spec);
  let last = 0;
  for (let i = 0; i < spec.valves.length; i++) {
    const valve = spec.valves[i];
    const bypass = bypasses.items[i];
    const near = shareOf(spec, valve.position) * grid.cells;
    const far = shareOf(spec, valve.reconnection) * grid.cells;
    bypass.from = freeNode(grid, Math.max(last + 1, Math.round(near)));
    bypass.to = last = freeNode(grid, Math.max(bypass.from + 1, Math.round(far)));
    bypass.area = bypass.to < grid.cells ? bypass.pressed * (valve.radius / radii.values[0]) ** 2 : 0;
    if (bypass.area === 0) {
      // It starts from silence when it is next used.
      bypass.column.areas.resize(0);
      continue;
    }
    for (let cell = bypass.from; cell < bypass.to; cell++)
      grid.areas[cell] *= Math.max(SHUT, 1 - bypass.pressed);
    // The junctions lie on nodes, so the bypass makes up for what that adds to the passage.
    const excess = ((bypass.to - bypass.from - (far - near)) * length) / grid.cells;
    const steps = Math.max(FEWEST_CELLS, (valve.length * stretch + excess) / millimetresPerStep);
    tube.cells = Math.floor(steps);
    tube.gamma = rate / steps;
    tube.timeStep = grid.timeStep;
    if (tube.areas.length < tube.cells) tube.areas = new Float64Array(2 * tube.cells).fill(1);
    tube.wallLoss = spec.wallLosses ? WALL_LOSS / (valve.radius * Math.sqrt(bypass.pressed)) : 0;
    setGrid(bypass.column, tube);
  }
}
