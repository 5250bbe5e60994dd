import { clamp, TWO_PI } from '../../dsp/math.ts';
import type { Arena, KernelArray } from '../../kernels/arena.ts';
import { COLUMN_SIZE } from '../../kernels/layout.ts';
import type { Grid } from './grid.ts';
import { Toneholes } from './toneholes.ts';

/** Index of node 0. The slots before it are zero, and stand for the node beyond the entrance. */
const ORIGIN = 2;
/** The size of the kernel's `Grid`. */
const GRID_WORDS = 14;

/** Four relaxations that follow the √f law of wall losses within 5 % from 60 Hz to 5 kHz. Our model. */
const WALL_HZ = [10, 200, 2000, 20000];
const WALL_WEIGHTS = [11.8, 26.8, 76.0, 411.7];

/** Cubic interpolation of a field onto a grid with another number of cells. */
function regridded(field: Float64Array, from: number, to: number): Float64Array {
  return Float64Array.from({ length: to + 1 }, (_, node) => {
    const place = (node * from) / to;
    const first = clamp(Math.floor(place) - 1, 0, from - 3);
    const d = place - first;
    const [a, b, c, e] = [field[first], field[first + 1], field[first + 2], field[first + 3]];
    return (
      ((d - 2) * (d - 3) * (3 * d * b - (d - 1) * a) + d * (d - 1) * ((d - 2) * e - 3 * (d - 3) * c)) / 6
    );
  });
}

/**
 * Webster's equation by the scheme of Bilbao (2009), eqs 11 and 18, with half cells at both ends.
 * Each step is `advance`, which leaves the load line p = `pressure` + `impedance`·u at the entrance, then `inject`.
 * A kernel can take many steps at once instead, between `bind` and `turn`.
 */
export class AirColumn {
  next: KernelArray;
  now: KernelArray;
  past: KernelArray;
  readonly record: KernelArray;
  readonly weights: KernelArray;
  readonly losses: KernelArray;
  readonly wallStates: KernelArray<Float32Array>;
  readonly poles: KernelArray<Float32Array>;
  readonly toneholes: Toneholes;
  areas: Float64Array = new Float64Array(0);
  cells = 0;
  lossy = false;
  /** γk */
  travel = 0;
  bellSpring = 0;
  impedance = 0;
  pressure = 0;
  flow = 0;
  readonly #arena: Arena;
  readonly #grid: Uint32Array;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.#grid = arena.addresses(GRID_WORDS);
    this.record = arena.doubles(COLUMN_SIZE);
    [this.next, this.now, this.past] = [arena.doubles(), arena.doubles(), arena.doubles()];
    [this.weights, this.losses] = [arena.doubles(), arena.doubles()];
    [this.wallStates, this.poles] = [arena.floats(), arena.floats(8)];
    this.toneholes = new Toneholes(arena);
  }

  /** The waves in the bore carry on across a change of grid. */
  setGrid(grid: Grid): void {
    const { cells, areas, timeStep: k, wallLoss, bell } = grid;
    const padded = 4 * Math.ceil((cells + 1) / 4);
    if (cells !== this.cells) this.#resize(cells, padded);
    if (!wallLoss) this.wallStates.values.fill(0);
    this.areas = areas;
    this.lossy = wallLoss !== undefined;
    this.travel = grid.gamma * k;
    const courant = this.travel * cells;

    let wallWeight = 0;
    WALL_HZ.forEach((hz, j) => {
      const slowing = 1 + (TWO_PI * hz * k) / 2;
      const rate = (TWO_PI * hz * k) / slowing;
      wallWeight += WALL_WEIGHTS[j] / slowing;
      this.poles.values[j] = 1 - rate;
      this.poles.values[4 + j] = (rate * WALL_WEIGHTS[j]) / slowing;
    });
    const weights = this.weights.clear(2 * padded);
    const losses = this.losses.clear(3 * padded);
    const masses = new Float64Array(cells + 1);
    for (let l = 0; l <= cells; l++) {
      const [left, right] = [l > 0 ? areas[l - 1] : 0, l < cells ? areas[l] : 0];
      const [pair, lane] = [l >> 1, l & 1];
      weights[4 * pair + lane] = (2 * courant ** 2 * left) / (left + right);
      weights[4 * pair + 2 + lane] = (2 * courant ** 2 * right) / (left + right);
      const loss = ((wallLoss?.[l] ?? 0) * k) / 2;
      losses[6 * pair + lane] = loss * wallWeight;
      losses[6 * pair + 2 + lane] = 1 / (1 + loss * wallWeight);
      losses[6 * pair + 4 + lane] = loss;
      masses[l] = (((left + right) / (2 * cells)) * (1 + loss * wallWeight)) / this.travel ** 2;
    }
    // (18), divided through by the end node's mean area, which the paper omits.
    const [resistance, spring] = [bell.alpha1 / (2 * k), bell.alpha2 / 2];
    const free = masses[cells];
    masses[cells] += resistance + spring;
    const [bellGain, bellPast] = [free / masses[cells], (resistance - spring) / masses[cells]];
    this.bellSpring = spring;
    this.impedance = 1 / (2 * this.travel * masses[0]);
    const centre = 2 - 2 * courant ** 2;
    this.#arena.kernels.setColumn(
      this.record.address,
      centre,
      bellGain,
      bellPast,
      this.travel,
      this.impedance,
    );
    this.toneholes.place(grid, masses);
  }

  /** Fills in the kernel's `Grid`, and returns its address. Ask again for each run. */
  bind(): number {
    const { holes, rows, moving } = this.toneholes;
    const grid = this.#grid;
    grid[0] = this.next.address + 8 * ORIGIN;
    grid[1] = this.now.address + 8 * ORIGIN;
    grid[2] = this.past.address + 8 * ORIGIN;
    grid[3] = this.weights.address;
    grid[4] = this.lossy ? this.losses.address : 0;
    grid[5] = this.wallStates.address;
    grid[6] = this.poles.address;
    grid[7] = holes.address;
    grid[8] = holes.end;
    grid[9] = rows.address;
    grid[10] = rows.end;
    grid[11] = Number(moving);
    grid[12] = this.next.values.length - 2 * ORIGIN;
    grid[13] = 8 * this.cells;
    return grid.byteOffset;
  }

  /** Renames the three fields after this many steps. */
  turn(steps: number): void {
    for (let left = steps % 3; left > 0; left--) {
      const { next } = this;
      this.next = this.past;
      this.past = this.now;
      this.now = next;
    }
  }

  advance(): void {
    this.pressure = this.#arena.kernels.advanceColumn(this.record.address, this.bind());
  }

  /** Lets `flow` in at the entrance, and ends the step. */
  inject(): void {
    this.next.values[ORIGIN] += 2 * this.travel * this.impedance * this.flow;
    this.turn(1);
  }

  /** The scaled pressure at each node. */
  pressures(): Float32Array {
    return Float32Array.from(
      { length: this.cells + 1 },
      (_, l) => (this.now.values[ORIGIN + l] - this.past.values[ORIGIN + l]) / this.travel,
    );
  }

  /** The scheme's own energy, over γ². Without losses or radiation it is conserved to rounding error. */
  energy(): number {
    const { areas, cells } = this;
    const [now, past] = [this.now.values.subarray(ORIGIN), this.past.values.subarray(ORIGIN)];
    let total = (this.bellSpring * (now[cells] ** 2 + past[cells] ** 2)) / 2;
    for (let l = 0; l < cells; l++) {
      const motion =
        ((now[l] - past[l]) ** 2 + (now[l + 1] - past[l + 1]) ** 2) / (2 * cells * this.travel ** 2);
      total += (areas[l] * (motion + cells * (now[l + 1] - now[l]) * (past[l + 1] - past[l]))) / 2;
    }
    return total + this.toneholes.energy(now.byteOffset, past.byteOffset);
  }

  #resize(cells: number, padded: number): void {
    const old = this.cells;
    for (const field of [this.next, this.now, this.past]) {
      const moved = old > 0 ? regridded(field.values.subarray(ORIGIN), old, cells) : [];
      field.clear(padded + 2 * ORIGIN).set(moved, ORIGIN);
    }
    const states = this.wallStates.values.slice();
    const moved = this.wallStates.clear(4 * padded);
    for (let l = 0; old > 0 && l <= cells; l++) {
      const source = Math.round((l * old) / cells);
      for (let j = 0; j < 4; j++)
        moved[16 * (l >> 2) + 4 * j + (l & 3)] = states[16 * (source >> 2) + 4 * j + (source & 3)];
    }
    this.cells = cells;
  }
}
