import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Complex, reflectanceOf } from '../../../engine/dsp/complex.ts';
import { cents, decibels } from '../../../engine/dsp/math.ts';
import { strongestPartial } from '../../../engine/dsp/spectrum.ts';
import { airAt } from '../../../engine/elements/air.ts';
import { findResonances, refinePeak } from '../../../engine/elements/resonances.ts';
import { aim } from '../../../engine/elements/signals/ramp.ts';
import { responseOf } from '../../../engine/elements/taps.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import { AirColumnState } from '../../../engine/kernels/generated/records.ts';
import { energyIn, setGrid, startHoles } from '../../../engine/parts/bore/air-column.ts';
import { boreSchema } from '../../../engine/parts/bore/geometry.ts';
import { gridOf, radiusTable } from '../../../engine/parts/bore/grid.ts';
import { inputImpedance } from '../../../engine/parts/bore/transfer-matrix.ts';
import { bores } from '../../support/arbitraries.ts';

const RATE = 48000;
const CLOSED = { bell: { alpha1: 0, alpha2: 0 } };
const boreOf = (source) => boreSchema.parse({ type: 'bore', ...source });

const reflectanceOfBore = (bore) => (hz) => reflectanceOf(inputImpedance(bore)(hz));

function columnOf(bore, changes = {}, rate = RATE) {
  const column = new AirColumnState(Arena.acquire());
  setGrid(column, { ...gridOf(bore, radiusTable(bore), rate), ...changes });
  bore.holes.forEach(({ opening }, i) => aim(column.holes.items[i].opening, opening));
  startHoles(column);
  return column;
}

/** Returns the pressure at the entrance. */
function step(column, flow = 0) {
  const pressure = column.kernels.advanceColumn(column.address);
  column.kernels.injectFlow(column.address, flow);
  return pressure + column.impedance * flow;
}

/** A puff with no net volume. */
const PUFF = [1, 2, -2, -1];

test('a closed tube with any holes conserves energy to 1e-11', () => {
  fc.assert(
    fc.property(bores, (source) => {
      const column = columnOf(boreOf({ ...source, wallLosses: false, realHoles: false }), CLOSED);
      for (const flow of PUFF) step(column, flow);
      const start = energyIn(column);
      for (let n = 0; n < 10000; n++) step(column);
      expect(Math.abs(energyIn(column) / start - 1)).toBeLessThan(1e-11);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('without wall losses, the stored energy falls at every step as the bell radiates', () => {
  fc.assert(
    fc.property(bores, (source) => {
      const column = columnOf(boreOf({ ...source, wallLosses: false, realHoles: false }));
      for (const flow of PUFF) step(column, flow);
      const energies = Array.from({ length: 1500 }, () => (step(column), energyIn(column)));
      const rises = energies.slice(1).map((energy, n) => energy - energies[n]);
      expect(Math.max(...rises)).toBeLessThan(1e-12 * energies[0]);
      expect(energies.at(-1)).toBeLessThan(energies[0]);
    }),
    { seed: 2, numRuns: 30 },
  );
});

test('no bore, with any holes and losses, sends back more energy than it was given', () => {
  fc.assert(
    fc.property(bores, (source) => {
      const column = columnOf(boreOf(source));
      let returned = 0;
      // The entrance is matched: p + u is the wave sent in, and p − u the wave that comes back.
      for (let n = 0; n < 20000; n++) {
        const sent = PUFF[n] ?? 0;
        const flow = (sent - column.kernels.advanceColumn(column.address)) / (1 + column.impedance);
        column.kernels.injectFlow(column.address, flow);
        returned += (sent - 2 * flow) ** 2;
      }
      expect(returned).toBeLessThanOrEqual(PUFF.reduce((total, sent) => total + sent ** 2, 0));
    }),
    { seed: 3, numRuns: 60 },
  );
});

const tube = (near, far) => [
  [0, near],
  [600, far],
];

test('a lossless cylinder resonates at odd multiples of c/4L, with Levine and Schwinger’s end correction', () => {
  const bore = boreOf({ profile: tube(7.5, 7.5), wallLosses: false });
  const first = (1000 * airAt(bore).soundSpeed) / (4 * (600 + 0.6133 * 7.5));
  const peaks = findResonances(reflectanceOfBore(bore), 50, 900, 300);
  expect(peaks).toHaveLength(3);
  peaks.forEach(({ frequency }, i) =>
    expect(Math.abs(cents(frequency, (2 * i + 1) * first))).toBeLessThan(0.5),
  );
  const column = columnOf(bore);
  const response = Float64Array.from({ length: RATE / 2 }, (_, n) => step(column, PUFF[n]));
  expect(Math.abs(cents(strongestPartial(response, RATE, 100, 200).frequency, first))).toBeLessThan(0.5);
});

test.each([
  ['all closed', 7.5, [0, 0, 0, 0, 0]],
  ['two open', 7.5, [0, 0, 0, 1, 1]],
  ['all open', 7.5, [1, 1, 1, 1, 1]],
  ['a fork', 7.5, [0, 1, 0, 0, 1]],
  ['half a hole', 7.5, [0, 0, 0.5, 1, 1]],
  ['two open in a cone', 20, [0, 0, 0, 1, 1]],
])('with %s, the scheme’s impulse response has the peaks of the transfer matrices', (_, far, openings) => {
  const holes = openings.map((opening, i) => ({
    label: `hole${i}`,
    position: 290 + 53 * i,
    radius: 3.5,
    opening,
  }));
  const bore = boreOf({ profile: tube(7.5, far), holes });
  const column = columnOf(bore);
  const weights = Float64Array.from({ length: RATE / 2 }, (_, n) => step(column, Number(n === 0)));
  const one = new Complex(1);
  const simulated = (hz) => {
    const impedance = responseOf({ delay: 0, weights }, hz / RATE);
    return impedance.minus(one).over(impedance.plus(one));
  };
  const peaks = findResonances(reflectanceOfBore(bore), 50, 2000, 400, 3);
  expect(peaks).toHaveLength(3);
  for (const { frequency, height } of peaks) {
    const found = refinePeak(simulated, frequency / 1.03, frequency * 1.03);
    expect.soft(Math.abs(cents(found.frequency, frequency))).toBeLessThan(10);
    expect.soft(Math.abs(decibels(found.height / height))).toBeLessThan(1.5);
  }
});
