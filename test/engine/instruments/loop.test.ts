import { expect, test } from 'vitest';
import { peak } from '../../../engine/dsp/math.ts';
import { applyChanges } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { flowAt, handlesOf, storedCurve } from '../../../engine/elements/contact/characteristic.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';
import { largestDifference } from '../../support/differences.ts';

const withShape = (name, pulses) =>
  applyChanges(presetPatch(name), [{ path: 'resonator.shape', value: { pulses } }]);

test.each([
  ['a Gaussian', presetPatch('mcintyre-fig5b')],
  ['a cubic curve', presetPatch('mcintyre-pianissimo')],
  ['a massless reed on a long reflection', presetPatch('farner-fig9')],
  [
    'weight at t = 0',
    withShape('mcintyre-fig5a', [
      { time: 0, width: 0, area: -0.2 },
      { time: 0.03, width: 0.02, area: 0.1 },
      { time: 1, width: 0.1, area: -0.7 },
    ]),
  ],
])('with %s, every step obeys eqs 1, 10 and 11 of McIntyre et al.', (_, patch) => {
  const { q, f, qo, qi } = simulate(patch, 2000);
  const { delay, weights } = instrumentOf(patch).reflections(patch)[0].taps;
  const qh = q.map((_, n) =>
    weights.reduce(
      (total, r, i) => (n >= delay + i ? total + r * (q[n - delay - i] + f[n - delay - i]) : total),
      0,
    ),
  );
  const curve = instrumentOf(patch).characteristic(patch);
  expect(peak(q)).toBeGreaterThan(0.1);
  expect(
    largestDifference(
      q,
      qh.map((value, n) => value + f[n]),
    ),
  ).toBeLessThan(1e-10);
  expect(
    largestDifference(
      f,
      q.map((value) => flowAt(curve, value)),
    ),
  ).toBeLessThan(1e-9);
  expect(
    largestDifference(
      qo.map((value, n) => value + qi[n]),
      q,
    ),
  ).toBeLessThan(1e-12);
});

test('weight at t = 0 acts in the very first step', () => {
  const { q } = simulate(withShape('mcintyre-fig5a', [{ time: 0, width: 0, area: -0.5 }]), 1);
  // The load is (1 + r)/(1 − r) = 1/3, so 3q = 0.2(3 − q)(q + 2).
  expect(q[0]).toBeCloseTo(Math.sqrt(55) - 7, 12);
});

test('the jet’s flow is eq 28 of the displacement half a round trip earlier', () => {
  const patch = presetPatch('mcintyre-fig13');
  const { q, f } = simulate(patch, 3000);
  const { h, k, l } = patch.exciter;
  const expected = q.subarray(0, -64).map((value) => h + k * Math.tanh(l * value));
  expect(peak(expected)).toBeGreaterThan(0.1);
  expect(largestDifference(f.subarray(64), expected)).toBeLessThan(1e-12);
});

test('a drawn copy of the parabola reproduces Fig 5b within 1e-3', () => {
  const patch = presetPatch('mcintyre-fig5b');
  const curve = instrumentOf(patch).characteristic(patch);
  const drawn = applyChanges(patch, [{ path: 'exciter.curve', value: storedCurve(curve, handlesOf(curve)) }]);
  expect(largestDifference(simulate(drawn, 6000).q, simulate(patch, 6000).q)).toBeLessThan(1e-3);
});
