import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Evolution, seededNormals } from '../../../engine/dsp/evolution.ts';
import { mean, rms } from '../../../engine/dsp/math.ts';

test('the deviates are standard normal', () => {
  const drawn = Array.from({ length: 40_000 }, seededNormals(0));
  expect(Math.abs(mean(drawn))).toBeLessThan(0.02);
  expect(rms(drawn)).toBeCloseTo(1, 1.5);
  expect(drawn.filter((each) => Math.abs(each) > 2).length / drawn.length).toBeCloseTo(0.0455, 2);
});

test('it follows Rosenbrock’s valley to its minimum, from any seed', () => {
  const cost = ([x, y, z]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2 + 100 * (z - y * y) ** 2 + (1 - y) ** 2;
  fc.assert(
    fc.property(fc.nat(1000), (seed) => {
      const evolution = new Evolution([-1, 0, 0], 0.3, 16, seededNormals(seed));
      for (let left = 150; left > 0; left--) evolution.tell(evolution.ask().map(cost));
      for (const each of evolution.ask()[0]) expect(each).toBeCloseTo(1, 3);
    }),
    { seed: 20, numRuns: 10 },
  );
});
