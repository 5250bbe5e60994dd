import fc from 'fast-check';
import { expect, test } from 'vitest';
import { strongestPartial } from '../../../engine/dsp/spectrum.ts';
import { Complex } from '../../../engine/dsp/complex.ts';
import { cents, decibels } from '../../../engine/dsp/math.ts';
import { boreReflectance } from '../../../engine/instruments/bore/index.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import { AirColumn } from '../../../engine/resonators/bore/air-column.ts';
import { airAt } from '../../../engine/resonators/bore/air.ts';
import { boreSchema } from '../../../engine/resonators/bore/geometry.ts';
import { gridOf, radiusTable } from '../../../engine/resonators/bore/grid.ts';
import { findResonances, refinePeak } from '../../../engine/resonators/resonances.ts';
import { responseOf } from '../../../engine/resonators/taps.ts';
import { bores } from '../../support/arbitraries.ts';

const RATE = 48000;
const CLOSED = { bell: { alpha1: 0, alpha2: 0 } };
const boreOf = (source) => boreSchema.parse({ type: 'bore', ...source });

function columnOf(bore, changes = {}, rate = RATE) {
  const column = new AirColumn(Arena.acquire());
  column.setGrid({ ...gridOf(bore, radiusTable(bore), rate), ...changes });
  column.toneholes.aim(bore.holes.map(({ opening }) => opening));
  return column;
}

/** Returns the pressure at the entrance. */
function step(column, flow = 0) {
  column.advance();
  column.flow = flow;
  column.inject();
  return column.pressure + column.impedance * flow;
}

/** A puff with no net volume. */
const PUFF = [1, 2, -2, -1];

test('a closed tube with any holes conserves energy to 1e-11', () => {
  fc.assert(
    fc.property(bores, (source) => {
      const column = columnOf(boreOf({ ...source, wallLosses: false, realHoles: false }), CLOSED);
      for (const flow of PUFF) step(column, flow);
      const start = column.energy();
      for (let n = 0; n < 10000; n++) step(column);
      expect(Math.abs(column.energy() / start - 1)).toBeLessThan(1e-11);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('without wall losses, the stored energy falls at every step as the bell radiates', () => {
  fc.assert(
    fc.property(bores, (source) => {
      const column = columnOf(boreOf({ ...source, wallLosses: false, realHoles: false }));
      for (const flow of PUFF) step(column, flow);
      const energies = Array.from({ length: 1500 }, () => (step(column), column.energy()));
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
        column.advance();
        const sent = PUFF[n] ?? 0;
        column.flow = (sent - column.pressure) / (1 + column.impedance);
        column.inject();
        returned += (sent - 2 * column.flow) ** 2;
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
  const peaks = findResonances(boreReflectance(bore, false), 50, 900, 300);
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
  const peaks = findResonances(boreReflectance(bore, false), 50, 2000, 400, 3);
  expect(peaks).toHaveLength(3);
  for (const { frequency, height } of peaks) {
    const found = refinePeak(simulated, frequency / 1.03, frequency * 1.03);
    expect.soft(Math.abs(cents(found.frequency, frequency))).toBeLessThan(10);
    expect.soft(Math.abs(decibels(found.height / height))).toBeLessThan(1.5);
  }
});
