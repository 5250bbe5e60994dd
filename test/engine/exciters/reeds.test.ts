import fc from 'fast-check';
import { expect, test } from 'vitest';
import { component } from '../../../engine/dsp/pitch.ts';
import { AT_REST } from '../../../engine/elements/playing.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import { ValveState } from '../../../engine/kernels/generated/records.ts';
import { valve } from '../../../engine/parts/registry.ts';
import { Port } from '../../../engine/port/port.ts';
import { real } from '../../support/arbitraries.ts';

/** Takes a step on the load line q = qh + z·f, and returns f and the reed's opening. */
function reedOf(gamma, zeta, mass, damping, cycles) {
  const state = new ValveState(Arena.acquire());
  const spec = { type: 'reed', gamma, zeta, mass, damping, reference: cycles };
  const port = Object.assign(new Port(), { rate: 1 });
  valve.update(state, spec, port, AT_REST, { exciter: true, resonator: true, shape: true });
  const opening = state.reed.resize(1);
  return (qh, z) => ({ f: state.kernels.stepValve(state.address, qh, z), opening: opening[0] });
}

test('the flow obeys Bernoulli’s law through the opening that the reed then has', () => {
  const lines = fc.array(real(-1.5, 1.5), { minLength: 20, maxLength: 40 });
  const inertia = fc.oneof(fc.constant([0, 0]), fc.tuple(real(0, 0.01), real(0, 0.2)));
  fc.assert(
    fc.property(real(0, 1.2), real(0.05, 0.95), inertia, lines, (gamma, zeta, [mass, damping], heads) => {
      const step = reedOf(gamma, zeta, mass, damping, 0.01);
      for (const qh of heads) {
        const { f, opening } = step(qh, 1);
        const p = qh + f;
        // Eq 22 of Farner et al., squared, since the root is infinitely steep at p = γ.
        expect(f * Math.abs(f)).toBeCloseTo((zeta * Math.max(0, opening)) ** 2 * (gamma - p), 8);
        if (mass === 0 && damping === 0) expect(opening).toBeCloseTo(1 + p - gamma, 12);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([1, 5, 10, 20])('at %i times the reference frequency the reed moves as a damped mass', (ratio) => {
  const [mass, damping, cycles] = [0.01, 0.05, 1 / 4000];
  const step = reedOf(0, 0, mass, damping, cycles);
  const openings = Float64Array.from(
    { length: 40000 },
    (_, n) => step(Math.cos(2 * Math.PI * ratio * cycles * n), 0).opening,
  );
  const size = 2 * component(openings.subarray(20000), ratio * cycles).magnitude;
  expect(size * Math.hypot(1 - mass * ratio ** 2, damping * ratio)).toBeCloseTo(1, 3);
});
