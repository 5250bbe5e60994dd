import { expect, test } from 'vitest';
import { findOrbit } from '../../../engine/analysis/steady/solve.ts';
import { rms } from '../../../engine/dsp/math.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { record } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';

test.each(['mcintyre-fig5b', 'bilbao-fig5b'])('%s, started on its orbit, has no transient', (name) => {
  const patch = presetPatch(name);
  const { orbit } = findOrbit(patch, { harmonics: 16 });
  const simulation = new Simulation(patch);
  simulation.startOn(orbit);
  const steps = Math.round((2 * patch.rate) / orbit.frequency);
  const expected = Math.SQRT2 * Math.hypot(...orbit.harmonics.slice(1).flat());
  expect(rms(record(simulation, steps).q) / expected).toBeCloseTo(1, 1);
});
