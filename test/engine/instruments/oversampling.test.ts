import { describe, expect, test } from 'vitest';
import { cents, decibels, rms } from '../../../engine/dsp/math.ts';
import { strongestPartial } from '../../../engine/dsp/spectrum.ts';
import { inPhysicalUnits } from '../../../engine/editing/physical.ts';
import * as library from '../../../engine/index.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { between } from '../../support/listening.ts';
import { joined, pitchOf, steady } from '../../support/pairs.ts';

const { findThresholds, parametersOf, PRESETS, presetPatch, render, withParameters } = library;
const finer = (patch, oversampling) => withParameters(steady(patch), { oversampling });

describe.each([
  ...['clarinet', 'violin', 'flute', 'saxophone', 'trumpet', 'mcintyre-fig5a'].map((name) => [
    name,
    () => presetPatch(name),
  ]),
  ['a reed on modes', () => joined('reed', 'modes')],
  ['a reed on a delay line', () => joined('reed', 'delayLine')],
  ['a reed on a drawing', () => joined('reed', 'drawn')],
  ['a bow in SI', () => joined('siBow', 'string')],
])('%s', (_, make) => {
  test.each([2, 3])('keeps its pitch and its level when oversampled %i times', (times) => {
    const [plain, fine] = [1, times].map((each) => finer(make(), each));
    expect(Math.abs(cents(pitchOf(fine), pitchOf(plain)))).toBeLessThan(3);
    const [before, after] = [plain, fine].map((patch) =>
      rms(between(render(patch, { seconds: 1.2 }), 0.8, 1.2)),
    );
    expect(Math.abs(decibels(after / before))).toBeLessThan(1);
  });
});

test.each(['plucked', 'gong'])('%s keeps its lowest partial and its level', (name) => {
  const linear = withParameters(presetPatch(name), { 'resonator.nonlinear': false });
  const nominal = instrumentOf(linear).frequency(linear);
  const [plain, fine] = [1, 2].map((times) =>
    between(render(finer(linear, times), { seconds: 0.7 }), 0.1, 0.7),
  );
  const [before, after] = [plain, fine].map(
    (sound) => strongestPartial(sound, 48000, nominal / 1.2, nominal * 1.2).frequency,
  );
  // A finer mesh also follows the rim more closely.
  expect(Math.abs(cents(after, before))).toBeLessThan(name === 'gong' ? 40 : 1);
  expect(Math.abs(decibels(rms(fine) / rms(plain)))).toBeLessThan(2);
});

test('every preset expects the same note, and still runs', () => {
  for (const { name } of PRESETS) {
    const [plain, fine] = [1, 2].map((times) => finer(presetPatch(name), times));
    const [before, after] = [plain, fine].map((patch) => instrumentOf(patch).frequency(patch));
    expect(Math.abs(cents(after, before)), name).toBeLessThan(2);
    expect(render(fine, { seconds: 0.05 }).every(Number.isFinite), name).toBe(true);
  }
});

test('the pitch converges on that of harmonic balance, and the threshold stays', () => {
  const clarinet = withParameters(presetPatch('clarinet'), { 'exciter.gamma': 0.42 });
  const exact = library.balance(finer(clarinet, 8), { harmonics: 25 }).frequency;
  const [coarse, fine] = [1, 4].map((times) => Math.abs(cents(pitchOf(finer(clarinet, times), 3), exact)));
  expect(fine).toBeLessThan(Math.max(0.01, coarse / 4));
  const [before, after] = [1, 4].map(
    (times) => findThresholds(finer(clarinet, times), 'exciter.gamma', 0.3, 0.6)[0].value,
  );
  expect(after / before).toBeCloseTo(1, 2);
});

test('every count of samples is also given in physical units, which oversampling leaves alone', () => {
  const shown = (patch, name) =>
    inPhysicalUnits(
      patch,
      parametersOf(patch).find((parameter) => parameter.name === name),
    );
  const tube = withParameters(presetPatch('clarinet'), {
    rate: 48000,
    oversampling: 4,
    'resonator.roundTrip': 120,
  });
  expect(shown(tube, 'resonator.roundTrip')).toBe('2.5 ms, a tube of 430 mm');
  expect(
    shown(
      withParameters(presetPatch('violin'), { rate: 96000, 'resonator.period': 240 }),
      'resonator.period',
    ),
  ).toBe('2.5 ms, or 400 Hz');
  for (const patch of PRESETS.map(({ name }) => presetPatch(name)))
    for (const parameter of parametersOf(patch))
      if (['samples', 'T'].includes(parameter.definition.unit))
        expect(inPhysicalUnits(patch, parameter), parameter.name).toMatch(/\d [mµ]?s/);
});
