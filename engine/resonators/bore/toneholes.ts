import { TICK } from '../../dsp/ramp.ts';
import type { Arena, KernelArray } from '../../kernels/arena.ts';
import { HOLE_SIZE, ROW_SIZE } from '../../kernels/layout.ts';
import type { Grid } from './grid.ts';

/** The holes of a bore on its grid. The scheme is `kernels/assembly/toneholes.ts`. */
export class Toneholes {
  readonly holes: KernelArray;
  readonly rows: KernelArray;
  /** Where each hole's opening was last aimed, or NaN if it is new. */
  targets: number[] = [];
  moving = false;
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.holes = arena.doubles();
    this.rows = arena.doubles();
  }

  /** `masses` is what multiplies Ψⁿ⁺¹ at each node in units of g. Holes keep their openings and states. */
  place({ holes, gamma, timeStep }: Grid, masses: Float64Array): void {
    const { kernels } = this.#arena;
    if (holes.length !== this.targets.length) {
      this.holes.clear(holes.length * HOLE_SIZE);
      this.targets = holes.map(() => NaN);
    }
    const nodes = [...new Set(holes.flatMap(({ place }) => [Math.floor(place), Math.floor(place) + 1]))].sort(
      (a, b) => a - b,
    );
    this.rows.clear(nodes.length * ROW_SIZE);
    nodes.forEach((node, row) =>
      kernels.placeRow(this.rows.address + 8 * ROW_SIZE * row, node, masses[node]),
    );
    holes.forEach(({ place, area, inertance, volume, radiation, size }, i) => {
      const a = radiation ? (area * (radiation.alpha2 + radiation.alpha1 / timeStep)) / 2 : Infinity;
      const b = radiation ? (area * (radiation.alpha2 - radiation.alpha1 / timeStep)) / 2 : 0;
      kernels.placeHole(
        this.#hole(i),
        nodes.indexOf(Math.floor(place)),
        place,
        inertance,
        volume / (gamma * timeStep) ** 2,
        a,
        b,
        size,
      );
    });
    this.#factorise();
  }

  /** Sets the openings that the holes reach by the end of the tick. */
  aim(openings: number[]): void {
    this.moving = false;
    openings.forEach((target, i) => {
      const from = Number.isNaN(this.targets[i]) ? target : this.targets[i];
      this.#arena.kernels.aimHole(this.#hole(i), from, (target - from) / TICK);
      this.moving ||= target !== from;
    });
    this.targets = openings;
    this.#factorise();
  }

  /** Their part of `AirColumn.energy`, for holes that do not radiate. */
  energy(now: number, past: number): number {
    return this.targets.reduce(
      (total, _, i) => total + this.#arena.kernels.holeEnergy(this.#hole(i), now, past),
      0,
    );
  }

  #hole(index: number): number {
    return this.holes.address + 8 * HOLE_SIZE * index;
  }

  #factorise(): void {
    const { holes, rows } = this;
    this.#arena.kernels.factoriseHoles(holes.address, holes.end, rows.address, rows.end, 0);
  }
}
