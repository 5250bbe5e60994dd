import fc from 'fast-check';
import { expect, test } from 'vitest';
import { component } from '../../../engine/dsp/pitch.ts';
import { BernoulliReed } from '../../../engine/exciters/bernoulli-reed.ts';
import { Port } from '../../../engine/exciters/port.ts';
import { real } from '../../support/arbitraries.ts';

function reedOf(gamma, zeta, mass, damping, cycles) {
  const reed = new BernoulliReed();
  reed.gamma.aim(gamma);
  reed.zeta.aim(zeta);
  reed.tune(mass, damping, cycles);
  return reed;
}

test('the flow obeys Bernoulli’s law through the opening that the reed then has', () => {
  const lines = fc.array(real(-1.5, 1.5), { minLength: 20, maxLength: 40 });
  const inertia = fc.oneof(fc.constant([0, 0]), fc.tuple(real(0, 0.01), real(0, 0.2)));
  fc.assert(
    fc.property(real(0, 1.2), real(0.05, 0.95), inertia, lines, (gamma, zeta, [mass, damping], heads) => {
      const [reed, port] = [reedOf(gamma, zeta, mass, damping, 0.01), new Port()];
      for (port.qh of heads) {
        reed.solve(port);
        reed.move(port);
        const p = port.qh + port.f;
        // Eq 22 of Farner et al., squared, since the root is infinitely steep at p = γ.
        expect(port.f * Math.abs(port.f)).toBeCloseTo(
          (zeta * Math.max(0, reed.opening)) ** 2 * (gamma - p),
          8,
        );
        if (mass === 0 && damping === 0) expect(reed.opening).toBeCloseTo(1 + p - gamma, 12);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([1, 5, 10, 20])('at %i times the reference frequency the reed moves as a damped mass', (ratio) => {
  const [mass, damping, cycles] = [0.01, 0.05, 1 / 4000];
  const [reed, port] = [reedOf(0, 0, mass, damping, cycles), new Port()];
  const openings = Float64Array.from({ length: 40000 }, (_, n) => {
    port.qh = Math.cos(2 * Math.PI * ratio * cycles * n);
    reed.move(port);
    return reed.opening;
  });
  const size = 2 * component(openings.subarray(20000), ratio * cycles).magnitude;
  expect(size * Math.hypot(1 - mass * ratio ** 2, damping * ratio)).toBeCloseTo(1, 3);
});
