import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solveFrom } from '../../../engine/analysis/steady/balance.ts';
import { couplingOf, findOrbit } from '../../../engine/analysis/steady/solve.ts';
import { variant } from '../../../engine/figures/figure.ts';
import type { Orbit } from '../../../engine/patch/events.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import { finiteDifferenceBalance } from '../../reference/finite-difference-balance.ts';

/** Both methods start from the engine's solution, 5 % too small and cut to three quarters of its harmonics. */
function expectAgreement(patch: Patch, count: number) {
  const { orbit } = findOrbit(patch, { harmonics: count });
  const guess: Orbit = {
    frequency: orbit.frequency,
    harmonics: orbit.harmonics
      .slice(0, 1 + Math.ceil(0.75 * count))
      .map(([re, im]) => [0.95 * re, 0.95 * im]),
  };
  const ours = solveFrom(couplingOf(patch), guess, count)!;
  const theirs = finiteDifferenceBalance(couplingOf(patch), guess, count, { tolerance: 1e-8 })!;
  expect(theirs.steps).toBeGreaterThan(0);
  expect(ours.frequency / theirs.frequency).toBeCloseTo(1, 8);
  const misses = ours.harmonics.map(([re, im], k) =>
    Math.hypot(re - theirs.harmonics[k][0], im - theirs.harmonics[k][1]),
  );
  expect(Math.max(...misses) / ours.harmonics[1][0]).toBeLessThan(1e-6);
}

describe('Newton–Krylov against the paper’s finite differences', () => {
  it.each([
    ['farner-fig9', 9],
    ['farner-fig9', 49],
    ['farner-fig14', 15],
    ['mcintyre-pianissimo', 8],
    ['bilbao-fig5b', 12],
  ])('finds the same solution of %s with %i harmonics', (preset, count) => {
    expectAgreement(variant(preset), count);
  });

  it('does so at any pressure, opening and number of harmonics', () => {
    const cases = fc.record({
      gamma: fc.double({ min: 0.39, max: 0.45, noNaN: true }),
      zeta: fc.double({ min: 0.4, max: 0.6, noNaN: true }),
      count: fc.integer({ min: 1, max: 16 }),
    });
    fc.assert(
      fc.property(cases, ({ gamma, zeta, count }) =>
        expectAgreement(variant('farner-fig14', { 'exciter.gamma': gamma, 'exciter.zeta': zeta }), count),
      ),
      { seed: 1, numRuns: 12 },
    );
  });

  it('converges from a pitch 1 % out, where the impedance form is lost', () => {
    const patch = variant('farner-fig9');
    const { orbit } = findOrbit(patch, { harmonics: 9 });
    const guess = { ...orbit, frequency: 1.01 * orbit.frequency };
    expect(solveFrom(couplingOf(patch), guess, 9)?.frequency).toBeCloseTo(orbit.frequency, 6);
    const lost = finiteDifferenceBalance(couplingOf(patch), guess, 9);
    expect(lost?.harmonics[1][0] ?? Infinity).not.toBeCloseTo(orbit.harmonics[1][0], 3);
  });
});
