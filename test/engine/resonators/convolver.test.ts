import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setTaps, stepsCovered } from '../../../engine/elements/convolver/convolver.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import { ConvolverState } from '../../../engine/kernels/generated/records.ts';
import { largestDifference } from '../../support/differences.ts';
import { noise } from '../../support/kernels.ts';

const directSum = ({ delay, weights }, input) =>
  input.map((_, n) => {
    let total = 0;
    for (let i = 0; i < weights.length && delay + i <= n; i++) total += weights[i] * input[n - delay - i];
    return total;
  });

/** `changes` maps a step to the taps that are set there. Each output is taken before its input is given. */
function convolved(changes, input, fadeSteps = 64) {
  const arena = Arena.acquire();
  const line = new ConvolverState(arena);
  const output = input.map((sample, n) => {
    if (changes[n]) setTaps(line, { ...changes[n], length: changes[n].weights.length }, fadeSteps);
    stepsCovered(line, 1);
    return arena.kernels.convolve(line.address, sample);
  });
  arena.release();
  return output;
}

// The lengths and delays gather at the joins between the head, the body and the transformed tail.
const near = (...edges) =>
  fc.tuple(fc.constantFrom(...edges), fc.integer({ min: -2, max: 2 })).map(([a, b]) => a + b);
const taps = fc
  .tuple(
    fc.oneof(near(2, 32, 128, 512), fc.nat(1500)),
    fc.oneof(near(3, 32, 512, 768, 1024), fc.integer({ min: 1, max: 2500 })),
    fc.nat(1000),
  )
  .map(([delay, length, seed]) => ({ delay, weights: noise(seed, 8000, length) }));

test('any taps give the direct sum, with no delay added', () => {
  const input = noise(1, 8000, 7000);
  fc.assert(
    fc.property(taps, (chosen) => {
      expect(largestDifference(convolved({ 0: chosen }, input), directSum(chosen, input))).toBeLessThan(
        1e-10,
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a second of taps gives each echo at its own step', () => {
  const long = { delay: 0, weights: noise(2, 8000, 48000) };
  const impulse = new Float64Array(48000).fill(1, 0, 1);
  expect(largestDifference(convolved({ 0: long }, impulse), long.weights)).toBeLessThan(1e-12);
});

test('new taps take over the waves that were under way, after a fade', () => {
  const input = noise(3, 8000, 4000);
  fc.assert(
    fc.property(taps, taps, fc.integer({ min: 1, max: 2000 }), (first, second, at) => {
      const output = convolved({ 0: first, [at]: second }, input);
      const [before, after] = [directSum(first, input), directSum(second, input)];
      expect(largestDifference(output.subarray(0, at), before.subarray(0, at))).toBeLessThan(1e-10);
      // The block that was computed ahead is played out first.
      const done = at + 128 + 64;
      expect(largestDifference(output.subarray(done), after.subarray(done))).toBeLessThan(1e-10);
    }),
    { seed: 1, numRuns: 40 },
  );
});
