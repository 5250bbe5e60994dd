import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cents, decibels, peak } from '../../../engine/dsp/math.ts';
import {
  impedanceOfPatch,
  importBore,
  importImpedance,
  importModes,
  presetPatch,
  render,
  withParameters,
} from '../../../engine/index.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { between } from '../../support/listening.ts';
import { ROOT } from '../../support/needs.ts';
import { pitchOf, steady } from '../../support/pairs.ts';

const file = (name) => readFileSync(join(ROOT, 'test', 'fixtures', 'cases', name));
const familyOf = (patch) => instrumentOf(patch).parts.exciter.family(patch.exciter);
const levelOf = (patch) => decibels(peak(between(render(patch, { seconds: 1 }), 0.8, 1)));

function measurementOf(patch) {
  const impedance = impedanceOfPatch(patch);
  const rows = Array.from({ length: 2500 }, (_, i) => 20 + 2 * i).map((hz) => [
    hz,
    impedance(hz).re,
    impedance(hz).im,
  ]);
  return Buffer.from(rows.join('\n'));
}

describe.each(['clarinet', 'saxophone', 'trumpet', 'flute'])('%s', (name) => {
  test.each([
    ['a bore', importBore, 'tube.csv'],
    ['an impedance', importImpedance, 'megaohms.csv'],
    ['modes', importModes, 'megaohms.csv'],
  ])('keeps its exciter’s family on %s', (_, read, table) => {
    expect(familyOf(read(presetPatch(name), file(table)).patch)).toBe(familyOf(presetPatch(name)));
  });
});

test('a jet on a whistle sounds a little below its first minimum at 600 Hz', () => {
  const { patch } = importBore(presetPatch('flute'), file('whistle.csv'));
  expect(pitchOf(patch)).toSatisfy((hz) => hz > 550 && hz < 600);
  expect(levelOf(patch)).toSatisfy((level) => level > -26 && level < -6);
});

describe.each([importImpedance, importModes])('%o', (read) => {
  test.each([
    ['trumpet', 5],
    // Stated by γ and ζ, the reed sweeps no air, and so plays sharper.
    ['saxophone', read === importModes ? 5 : 60],
  ])('%s plays its own note on its own impedance, at a fair level', (name, most) => {
    const own = steady(presetPatch(name));
    const { patch } = read(own, measurementOf(own));
    expect(Math.abs(cents(pitchOf(patch), pitchOf(own)))).toBeLessThan(most);
    expect(levelOf(patch)).toSatisfy((level) => level > -26 && level < -6);
  });
});

test('the parameters that scripts set after an import are still there', () => {
  const onBore = importBore(presetPatch('clarinet'), file('tube.csv')).patch;
  expect(withParameters(onBore, { 'exciter.mouthPressure': 3000 }).exciter.mouthPressure).toBe(3000);
  const onImpedance = importImpedance(presetPatch('saxophone'), file('megaohms.csv')).patch;
  expect(withParameters(onImpedance, { 'exciter.gamma': 0.5, 'resonator.roundTrip': 99 }).exciter.gamma).toBe(
    0.5,
  );
});
