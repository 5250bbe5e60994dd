import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extent } from '../../../engine/dsp/math.ts';
import { withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { FILTER_FORMS } from '../../../engine/elements/allpass/allpass.ts';
import { record, skip } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { real } from '../../support/arbitraries.ts';
import { allpassOf, noise } from '../../support/kernels.ts';

const coefficient = real(-0.99, 0.99);

/** The energy that comes out of the filter, once it has emptied, over that of the noise that went in. */
function energyRatio(filter) {
  const samples = noise(1, 48000, 2000);
  let [given, returned] = [0, 0];
  for (let n = 0; n < 6000; n++) {
    const input = samples[n] ?? 0;
    given += input ** 2;
    returned += filter.next(input) ** 2;
  }
  return returned / given;
}

test.each(FILTER_FORMS)('with one coefficient, the %s form is the allpass (a + z⁻¹)/(1 + az⁻¹)', (form) => {
  const a = 0.6;
  const filter = allpassOf(form, a, a);
  expect(filter.next(1)).toBeCloseTo(a, 14);
  for (let n = 0; n < 20; n++) expect(filter.next(0)).toBeCloseTo((1 - a * a) * (-a) ** n, 14);
});

test('the lattice gives back exactly the energy that it takes, for any two coefficients', () => {
  fc.assert(
    fc.property(coefficient, coefficient, (a1, a2) => {
      expect(energyRatio(allpassOf('lattice', a1, a2))).toBeCloseTo(1, 12);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test.each(['fig6', 'fig7'])('the printed %s form does so only when a₂ = −a₁', (form) => {
  expect(energyRatio(allpassOf(form, 0.7, -0.7))).toBeCloseTo(1, 12);
  expect(Math.abs(energyRatio(allpassOf(form, 0.1, -0.8)) - 1)).toBeGreaterThan(1e-3);
});

test('a lossless string loop conserves energy to 1e-9 over a million samples', () => {
  fc.assert(
    fc.property(coefficient, coefficient, real(20, 300), fc.nat(2), (a1, a2, delay, detuners) => {
      const values = { a1, a2, delay, detuners, lossless: true };
      const named = Object.entries(values).map(([name, value]) => [`resonator.${name}`, value]);
      const simulation = new Simulation(
        withParameters(presetPatch('pierce-fig10'), Object.fromEntries(named)),
      );
      skip(simulation, 1000);
      const [least, most] = extent(record(simulation, 1e6, ['energy']).energy);
      expect(most / least - 1).toBeLessThan(1e-9);
    }),
    { seed: 1, numRuns: 8 },
  );
});
