import { refineCycles } from '../analysis/pitch.ts';
import { strongestPartial } from '../analysis/spectrum.ts';
import { Arena } from '../kernels/arena.ts';
import { AirColumn } from '../resonators/bore/air-column.ts';

const RATE = 44100;
/** A spring this stiff holds the pressure at zero. */
const RIGID = 1e15;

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
