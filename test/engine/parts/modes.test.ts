import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Complex } from '../../../engine/dsp/complex.ts';
import { cents, decibels, spaced, TWO_PI } from '../../../engine/dsp/math.ts';
import { component } from '../../../engine/dsp/pitch.ts';
import { withoutItem } from '../../../engine/editing/patches.ts';
import {
  balance,
  impedanceOfPatch,
  measurePitch,
  parsePatch,
  presetPatch,
  render,
  simulate,
} from '../../../engine/index.ts';
import { fitModes } from '../../../engine/parts/modes/fit.ts';
import { modalImpedance, modeOfPole } from '../../../engine/parts/modes/impedance.ts';
import { real } from '../../support/arbitraries.ts';
import { between, clickRatio } from '../../support/listening.ts';
import { pitchOf, steady } from '../../support/pairs.ts';
import { restOf } from '../../../engine/analysis/steady/rest.ts';

const withModes = (resonator, more = {}) =>
  parsePatch({ ...steady(presetPatch('clarinet')), resonator: { type: 'modes', ...resonator }, ...more });
const relativeMiss = (a, b) => a.minus(b).magnitude / b.magnitude;

test('frequency, Q, height and phase state the same impedance as a pole and its residue', () => {
  const property = fc.property(
    real(1, 300),
    real(100, 20000),
    real(1, 900),
    real(-300, 300),
    real(1, 5000),
    (decay, omega, re, im, hz) => {
      const [pole, residue, s] = [
        new Complex(-decay, omega),
        new Complex(re, im),
        new Complex(0, TWO_PI * hz),
      ];
      const direct = residue.over(s.minus(pole)).plus(residue.conjugate().over(s.minus(pole.conjugate())));
      expect(
        relativeMiss(modalImpedance({ modes: [modeOfPole(pole, residue)], resistance: 0 }, hz), direct),
      ).toBeLessThan(1e-9);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('in time, each harmonic of q over that of f is the modes’ impedance', () => {
  const modes = [
    { frequency: 200, quality: 30, height: 40, phase: 4 },
    { frequency: 610, quality: 40, height: 20, phase: -8 },
    { frequency: 1500, quality: 0.7, height: 1, phase: 0 },
  ];
  const patch = withModes({ modes, resistance: 0.1, stretch: 1.1 }, { rate: 96000 });
  const { q, f } = simulate(patch, 48000, 96000);
  const pitch = measurePitch(q, patch.rate);
  for (const hz of [1, 2, 3, 4, 5].map((harmonic) => harmonic * pitch))
    expect(
      relativeMiss(
        component(q, hz / patch.rate).over(component(f, hz / patch.rate)),
        impedanceOfPatch(patch)(hz),
      ),
    ).toBeLessThan(2e-3);
});

test('a peak that is moved while it sounds takes the pitch along, without a click', () => {
  const patch = withModes({ modes: [{ frequency: 220, quality: 30, height: 40 }] });
  const move = { type: 'change', changes: [{ path: 'resonator.modes.0.frequency', value: 233 }] };
  const events = [
    { seconds: 0, event: { type: 'gate', on: true } },
    { seconds: 0.6, event: move },
  ];
  const sound = render(patch, { seconds: 1.2, events });
  const [before, after] = [0.4, 1].map((from) => measurePitch(between(sound, from, from + 0.2), 48000));
  expect(Math.abs(cents(after / before, 233 / 220))).toBeLessThan(2);
  expect(clickRatio(sound, 0.6, 0.7)).toBeLessThan(1.5);
});

test('removing a mode takes its gestures, and leaves the others on their own modes', () => {
  const gestures = [0, 1, 2].map((n) => ({
    type: 'lfo',
    target: `resonator.modes.${n}.height`,
    frequency: n + 1,
    depth: 1,
  }));
  const fewer = withoutItem(withModes({}, { gestures }), 'resonator.modes', 1);
  expect(fewer.resonator.modes.map(({ frequency }) => frequency)).toEqual([220, 1100]);
  expect(fewer.gestures.map(({ target, frequency }) => [target, frequency])).toEqual([
    ['resonator.modes.0.height', 1],
    ['resonator.modes.1.height', 3],
  ]);
});

describe('fitting', () => {
  const frequencies = spaced(20, 3000, 1491);
  const series = fc
    .array(fc.tuple(real(150, 400), real(15, 60), real(8, 50)), { minLength: 1, maxLength: 6 })
    .map((rows) => {
      let frequency = 0;
      return rows.map(([gap, quality, height]) => ({
        frequency: (frequency += gap),
        quality,
        height,
        phase: 0,
      }));
    });
  const noisy = (values, share, bits = 1) => {
    const next = () => ((bits = Math.imul(bits, 1664525) + 1013904223) >> 8) / 2 ** 23;
    return values.map((value) =>
      value.plus(new Complex(next(), next()).scaled(share * (1 + value.magnitude))),
    );
  };

  test('finds known modes again through 2 % of noise', () => {
    const property = fc.property(series, (modes) => {
      const values = frequencies.map((hz) => modalImpedance({ modes, resistance: 0 }, hz));
      const fit = fitModes({ frequencies, values: noisy(values, 0.02) });
      for (const mode of modes) {
        const found = fit.modes.filter(
          ({ frequency, height }) => Math.abs(cents(frequency, mode.frequency)) < 3 && height > 1,
        );
        expect(found).toHaveLength(1);
        expect(Math.abs(decibels(found[0].height / mode.height))).toBeLessThan(0.4);
        expect(Math.abs(found[0].quality / mode.quality - 1)).toBeLessThan(0.06);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test('is stable and passive even for data that are not', () => {
    const everywhere = [0, ...spaced(0.1, 200_000, 30_000, true)];
    const property = fc.property(series, real(-60, 60), real(0, 0.5), (modes, phase, noise) => {
      const active = { modes: modes.map((mode) => ({ ...mode, phase })), resistance: -0.3 };
      const fit = fitModes({
        frequencies,
        values: noisy(
          frequencies.map((hz) => modalImpedance(active, hz)),
          noise,
        ),
      });
      expect(withModes({ modes: fit.modes, resistance: fit.resistance }).resonator.modes).toEqual(fit.modes);
      expect(everywhere.filter((hz) => modalImpedance(fit, hz).re < 0)).toEqual([]);
    });
    fc.assert(property, { seed: 2, numRuns: 8 });
  });
});

test('a steady state on modes that fall to nothing is known to be stable', () => {
  const patch = withModes({
    modes: [
      { frequency: 200, quality: 30, height: 40 },
      { frequency: 600, quality: 40, height: 20 },
    ],
  });
  const { stable, frequency } = balance(patch);
  expect(stable).toBe(true);
  expect(Math.abs(cents(frequency, pitchOf(patch)))).toBeLessThan(1);
});

test.each([0.002, 0.02, 0.1])(
  'linear analysis knows that a jet with z = %f sounds, however strong it is',
  (z) => {
    const exciter = { ...presetPatch('flute').exciter, delay: 0.5, h: 0.12, l: 0.3, z };
    const patch = withModes({ modes: [{ frequency: 200, quality: 30, height: 40 }] }, { exciter });
    expect(restOf(patch).gain).toBeGreaterThan(1);
    expect(Math.abs(cents(restOf(patch).frequency, pitchOf(patch)))).toBeLessThan(5);
  },
);
