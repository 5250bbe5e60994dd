import { describe, expect, test } from 'vitest';
import { peak } from '../../../engine/dsp/math.ts';
import { applyChanges, withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { insideMesh } from '../../../engine/instruments/mesh/waveguide-mesh.ts';
import { gridOf, radiusTable } from '../../../engine/parts/bore/grid.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';
import { referenceBore } from '../../reference/bore.ts';
import { referenceBowedString } from '../../reference/bowed-string.ts';
import { referenceMesh } from '../../reference/mesh.ts';
import { largestDifference } from '../../support/differences.ts';
import { meshOf } from '../../support/kernels.ts';

const relativeError = (actual, expected) => largestDifference(actual, expected) / peak(expected);

describe('the bore agrees with plain loops', () => {
  function errorOf(patch, steps) {
    const { resonator, rate } = patch;
    const grid = gridOf(resonator, radiusTable(resonator), rate);
    const openings = resonator.holes.map(({ opening }) => opening);
    const expected = referenceBore(grid, patch.exciter, steps, openings);
    return relativeError(simulate(patch, steps).q, expected);
  }

  test.each(['bilbao-fig5a', 'bilbao-fig5c', 'bilbao-fig6'])('%s', (name) => {
    expect(errorOf(presetPatch(name), 8000)).toBeLessThan(1e-8);
  });

  test('with a collision exponent that is not a whole number', () => {
    expect(errorOf(withParameters(presetPatch('bilbao-fig6'), { 'exciter.alpha': 3.6 }), 8000)).toBeLessThan(
      1e-8,
    );
  });

  test('whatever the number of cells leaves over from a vector', () => {
    for (const stretch of [1, 1.012, 1.024, 1.036]) {
      const patch = withParameters(presetPatch('bilbao-fig5b'), { 'resonator.stretch': stretch });
      expect(errorOf(patch, 2000)).toBeLessThan(1e-8);
    }
  });

  test('with holes that share a cell, share a node, and touch the bell', () => {
    const holes = [
      [300, 0],
      [301, 0.4],
      [308, 1],
      [500, 0.02],
      [663, 0.7],
    ].map(([position, opening]) => ({ label: `at ${position}`, position, opening }));
    const patch = applyChanges(presetPatch('bilbao-fig5b'), [{ path: 'resonator.holes', value: holes }]);
    expect(errorOf(patch, 1500)).toBeLessThan(1e-8);
  });
});

test.each([
  ['rectangle', 32, 32],
  ['rectangle', 7, 10],
  ['ellipse', 21, 18],
])('a %s mesh of %i by %i agrees with plain loops', (shape, columns, rows) => {
  const settings = { gain: 0.9995, a1: -0.2, a2: -0.6, smoothing: 0.01 };
  const inside = (x, y) => insideMesh({ shape, columns, rows }, x, y);
  const expected = referenceMesh({ columns, rows, inside, ...settings }, [3, 6], [5, 4], 400);
  const mesh = meshOf(shape, columns, rows, settings);

  mesh.push(3, 6, 1);
  const actual = expected.map(() => {
    const velocity = mesh.velocityAt(5, 4);
    mesh.step();
    return velocity;
  });
  // The kernel works in single precision.
  expect(relativeError(actual, expected)).toBeLessThan(1e-4);
});

test.each([
  ['schumacher-fig5', {}],
  ['schumacher-fig11d', {}],
  ['schumacher-fig11d', { 'exciter.force': 12, 'exciter.initialRatio': 0.3 }],
  ['schumacher-fig11e', { 'exciter.speed': -0.7, 'exciter.initialRatio': 1.8 }],
  ['schumacher-fig5', { 'resonator.period': 301.7, 'resonator.nut': 'gaussian', 'exciter.position': 0.21 }],
])('the bowed string agrees with plain loops: %s %o', (name, values) => {
  const patch = withParameters(presetPatch(name), values);
  const [actual, expected] = [simulate(patch, 4000), referenceBowedString(patch, 4000)];
  expect(new Set(expected.stick)).toEqual(new Set([0, 1]));
  expect(largestDifference(actual.stick, expected.stick)).toBe(0);
  expect(relativeError(actual.q, expected.q)).toBeLessThan(1e-8);
  expect(relativeError(actual.qo, expected.qo)).toBeLessThan(1e-8);
});
