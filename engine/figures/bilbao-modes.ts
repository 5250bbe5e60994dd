import { bisect } from '../dsp/math.ts';
import { refineCycles } from '../dsp/pitch.ts';
import { strongestPartial } from '../dsp/spectrum.ts';
import { aim } from '../elements/signals/ramp.ts';
import { Arena } from '../kernels/arena.ts';
import { AirColumnState } from '../kernels/generated/records.ts';
import { energyIn, setGrid, startHoles } from '../parts/bore/air-column.ts';
import { Grid, gridOf, radiusTable, type GridHole } from '../parts/bore/grid.ts';
import type { Bore } from '../parts/bore/geometry.ts';

const RATE = 44100;
/** A spring this stiff holds the pressure at zero. */
const RIGID = 1e15;

const GAMMA = 600;

/** Returns the pressure at the entrance before this flow came in. */
function takeStep({ kernels, address }: AirColumnState, flow: number): number {
  const pressure = kernels.advanceColumn(address);
  kernels.injectFlow(address, flow);
  return pressure;
}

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
  const column = new AirColumnState(arena);
  setGrid(column, { ...new Grid(), cells, gamma: GAMMA, timeStep: 1 / RATE, areas, holes });
  for (const { opening } of column.holes.items) aim(opening, 0.5);
  startHoles(column);
  let [initial, drift] = [NaN, 0];
  for (let step = 0; step < 100_000; step++) {
    // In and out again, which leaves no steady pressure for Ψ to grow on.
    takeStep(column, step === 0 ? 1 : step === 1 ? -1 : 0);
    if (step === 2) initial = energyIn(column);
    else if (step % 100 === 99) drift = Math.max(drift, Math.abs(energyIn(column) / initial - 1));
  }
  arena.release();
  return drift;
}

/** One second of the pressure at the entrance after an impulse, with the far end ideally open. */
function ringing(grid: Grid): Float64Array {
  const arena = Arena.acquire();
  const column = new AirColumnState(arena);
  grid.bell.alpha2 = RIGID;
  setGrid(column, grid);
  const response = Float64Array.from({ length: RATE }, (_, step) => takeStep(column, Number(step === 0)));
  arena.release();
  return response;
}

/** The highest frequency at which a lossless bore rings, on the grid that the engine gives it when stretched to this γ. */
export function bandwidthOf(bore: Bore, gamma: number): number {
  const radii = radiusTable(bore);
  const response = ringing(gridOf(bore, radii, RATE, gridOf(bore, radii, RATE).gamma / gamma));
  const levelAbove = (hz: number): number => strongestPartial(response, RATE, hz, RATE / 2).level;
  const floor = levelAbove(0) - 40;
  return bisect((hz) => levelAbove(hz) > floor, 0, RATE / 2, 12);
}

/** Modes of the scheme itself, in Hz, for a tube of radius 1 + taper·x that is closed at one end and ideally open at the other. */
export function gridModes(gamma: number, taper: number, orders: readonly number[]): number[] {
  const cells = Math.floor(RATE / gamma);
  const area = (node: number): number => (1 + (taper * node) / cells) ** 2;
  const areas = Float64Array.from({ length: cells }, (_, cell) => (area(cell) + area(cell + 1)) / 2);
  const response = ringing({ ...new Grid(), cells, gamma, timeStep: 1 / RATE, areas });
  return orders.map((m) => {
    const { frequency } = strongestPartial(response, RATE, ((m - 0.6) * gamma) / 2, (m * gamma) / 2);
    return RATE * refineCycles(response, frequency / RATE);
  });
}
