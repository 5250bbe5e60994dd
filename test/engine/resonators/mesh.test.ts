import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cents } from '../../../engine/dsp/math.ts';
import { spectralCentroid, strongestPartial } from '../../../engine/dsp/spectrum.ts';
import { withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { record, simulate, skip } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { real } from '../../support/arbitraries.ts';
import { meshOf } from '../../support/kernels.ts';
import { between } from '../../support/listening.ts';

const SINGLE_PRECISION = 2 ** -24;

test('a lossless mesh keeps its energy to the precision of its arithmetic, with any rim', () => {
  const [size, coefficient, steps] = [fc.integer({ min: 5, max: 24 }), real(-0.99, 0.99), 20000];
  fc.assert(
    fc.property(
      fc.constantFrom('rectangle', 'ellipse'),
      size,
      size,
      coefficient,
      coefficient,
      (shape, columns, rows, a1, a2) => {
        const mesh = meshOf(shape, columns, rows, { gain: 1, a1, a2, smoothing: 0 });

        mesh.push(columns >> 1, rows >> 1, 1);
        for (let n = 0; n < steps; n++) mesh.step();
        // The rounding of a² + c² to single precision is a bias, and so adds up from step to step.
        expect(Math.abs(mesh.energy() - 1)).toBeLessThan(steps * SINGLE_PRECISION);
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});

test('a linear rectangle has the modes of the mesh’s dispersion relation', () => {
  const [columns, rows] = [14, 9];
  const mesh = meshOf('rectangle', columns, rows, { gain: 1, a1: 0, a2: 0, smoothing: 0 });
  // With a = 0 the rim is one step's delay, inverted: a clamped edge one cell beyond the last junction.
  mesh.push(1, 1, 1);
  const response = Float64Array.from({ length: 16384 }, () => (mesh.step(), mesh.velocityAt(12, 7)));
  for (const [m, n] of [
    [1, 1],
    [2, 1],
    [1, 2],
    [3, 1],
    [2, 2],
  ]) {
    const cosines = Math.cos((m * Math.PI) / (columns + 1)) + Math.cos((n * Math.PI) / (rows + 1));
    const cycles = Math.acos(cosines / 2) / (2 * Math.PI);
    expect(
      Math.abs(cents(strongestPartial(response, 1, cycles / 1.015, cycles * 1.015).frequency, cycles)),
    ).toBeLessThan(0.5);
  }
});

test('the gong grows brighter after the strike only with the nonlinearity on', () => {
  const brightening = (nonlinear) => {
    const patch = withParameters(presetPatch('gong'), { 'resonator.nonlinear': nonlinear });
    const { out } = simulate(patch, patch.rate);
    const centroid = (from) => spectralCentroid(between(out, from, from + 0.15, patch.rate), patch.rate);
    return centroid(0.8) / centroid(0);
  };
  expect(brightening(true)).toBeGreaterThan(1.5);
  expect(brightening(false)).toBeLessThan(1.05);
});

test('the stored energy falls by 60 dB in the decay time, the rim’s share included', () => {
  const patch = withParameters(presetPatch('gong'), { 'resonator.decay': 1, 'resonator.rimDamping': 0 });
  const { energy } = simulate(patch, 2 * patch.rate);
  expect(10 * Math.log10(energy[1.5 * patch.rate] / energy[0.5 * patch.rate])).toBeCloseTo(-60, 0);
});

test('a tail goes to sleep at exact zero, and the next strike sounds like the first', () => {
  const patch = withParameters(presetPatch('gong'), { 'resonator.decay': 0.1 });
  const simulation = new Simulation(patch);
  const first = record(simulation, 512).q;
  skip(simulation, patch.rate);
  expect(simulation.settled).toBe(true);
  expect(record(simulation, 512).q.every((value) => value === 0)).toBe(true);
  simulation.handle({ type: 'gate', on: true });
  expect(record(simulation, 512).q).toEqual(first);
});
