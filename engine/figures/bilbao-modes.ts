import { refineCycles } from '../dsp/pitch.ts';
import { strongestPartial } from '../dsp/spectrum.ts';
import { Arena } from '../kernels/arena.ts';
import { AirColumn } from '../resonators/bore/air-column.ts';
import type { GridHole } from '../resonators/bore/grid.ts';

const RATE = 44100;
/** A spring this stiff holds the pressure at zero. */
const RIGID = 1e15;

const GAMMA = 600;

/** The greatest relative change of energy in a closed tube over 100,000 steps, with half-open holes at these places, in cells. */
export function energyDrift(places: readonly number[]): number {
  const cells = Math.floor(RATE / GAMMA);
  const areas = Float64Array.from({ length: cells }, (_, cell) => (1 + cell / cells) ** 2);
  const holes = places.map((place): GridHole => ({
    place,
    area: 1,
    inertance: 0.02,
    volume: 0.0075,
    size: 0,
  }));
  const arena = Arena.acquire();
  const column = new AirColumn(arena);
  column.setGrid({ cells, gamma: GAMMA, timeStep: 1 / RATE, areas, bell: { alpha1: 0, alpha2: 0 }, holes });
  column.toneholes.aim(holes.map(() => 0.5));
  let [initial, drift] = [NaN, 0];
  for (let step = 0; step < 100_000; step++) {
    column.advance();
    // In and out again, which leaves no steady pressure for Ψ to grow on.
    column.flow = step === 0 ? 1 : step === 1 ? -1 : 0;
    column.inject();
    if (step === 2) initial = column.energy();
    else if (step % 100 === 99) drift = Math.max(drift, Math.abs(column.energy() / initial - 1));
  }
  arena.release();
  return drift;
}

/** Modes of the scheme itself, in Hz, for a tube of radius 1 + taper·x that is closed at one end and ideally open at the other. */
export function gridModes(gamma: number, taper: number, orders: readonly number[]): number[] {
  const cells = Math.floor(RATE / gamma);
  const area = (node: number): number => (1 + (taper * node) / cells) ** 2;
  const areas = Float64Array.from({ length: cells }, (_, cell) => (area(cell) + area(cell + 1)) / 2);
  const arena = Arena.acquire();
  const column = new AirColumn(arena);
  column.setGrid({ cells, gamma, timeStep: 1 / RATE, areas, bell: { alpha1: 0, alpha2: RIGID }, holes: [] });
  const response = Float64Array.from({ length: RATE }, (_, step) => {
    column.advance();
    column.flow = Number(step === 0);
    column.inject();
    return column.pressure;
  });
  arena.release();
  return orders.map((m) => {
    const { frequency } = strongestPartial(response, RATE, ((m - 0.6) * gamma) / 2, (m * gamma) / 2);
    return RATE * refineCycles(response, frequency / RATE);
  });
}
