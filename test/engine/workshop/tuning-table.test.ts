import { describe, expect, test } from 'vitest';
import { cents, peak } from '../../../engine/dsp/math.ts';
import * as library from '../../../engine/index.ts';
import { temperedFrequency } from '../../../engine/patch/temperaments.ts';
import { referenceImpedance } from '../../reference/transfer-matrix.ts';
import { chalumeau, heardCents, text } from '../../support/workshop.ts';

const { chooseFingering, presetPatch, tuningTable, withParameters } = library;

describe('the tuning table', () => {
  const patch = presetPatch('saxophone');
  const rows = tuningTable(patch);

  test('gives what the fingering really plays, and the resonance that the impedance has', () => {
    for (const { fingering, played, target, cents: error, resonance, register } of rows) {
      expect(Math.abs(heardCents(patch, fingering, played))).toBeLessThan(1);
      expect([error, register]).toEqual([cents(played, target), 1]);
      const impedance = referenceImpedance(chooseFingering(patch, fingering).resonator);
      expect(impedance(resonance).magnitude).toBeGreaterThan(
        Math.max(...[0.999, 1.001].map((times) => impedance(times * resonance).magnitude)),
      );
    }
  });

  test('has a threshold on either side of which the note dies and grows, and a gap that adds up', () => {
    const { fingering, threshold, gap, fromExciter, fromLevel } = rows[5];
    const swing = (times) =>
      peak(
        library.simulate(
          withParameters(chooseFingering(patch, fingering), {
            'exciter.mouthPressure': times * threshold,
            'player.attack': 0.05,
            'player.noise': 0,
          }),
          2000,
          300_000,
        ).q,
      );
    expect(swing(0.95)).toBeLessThan(0.1 * swing(1.05));
    expect(fromExciter + fromLevel).toBeCloseTo(gap, 6);
  });

  test('knows upper registers, for a reed and for a jet', () => {
    expect(
      tuningTable(presetPatch('whistle')).map(({ register, threshold }) => threshold > 0 && register),
    ).toEqual([...Array(12).fill(1), ...Array(10).fill(2)]);
  });
});

describe('targets', () => {
  const at = (temperament, tonic, note) =>
    temperedFrequency(note, { referencePitch: 415, temperament, tonic });

  test('follow the temperament, with A4 at the reference pitch', () => {
    expect(at('just', 'D', 66) / at('just', 'D', 62)).toBeCloseTo(5 / 4, 12);
    expect(at('meantone', 'C', 64) / at('meantone', 'C', 60)).toBeCloseTo(5 / 4, 12);
    expect(at('pythagorean', 'C', 67) / at('pythagorean', 'C', 60)).toBeCloseTo(3 / 2, 12);
    expect(cents(at('werckmeister', 'C', 64), at('werckmeister', 'C', 60))).toBeCloseTo(390.2, 1);
    expect(cents(at('vallotti', 'C', 64), at('vallotti', 'C', 60))).toBeCloseTo(392.2, 1);
    expect(at('vallotti', 'F♯', 69)).toBe(415);
  });

  test.each([
    'fingering,target\nF3,175\nG3,A4',
    'F3;175,0\nG3;440',
    'label\tnote\tcents\nF3\tF3\t3.82\nG3\tG#4\t100',
    'F3 175\nG3 440Hz',
  ])('are read from %j', (table) => {
    const { chart } = library.importTargets(chalumeau(), text(table)).patch.resonator;
    expect(chart.slice(0, 3).map(({ pitch }) => pitch && Number(pitch.toFixed(1)))).toEqual([
      175,
      440,
      undefined,
    ]);
  });

  test.each([
    ['fingering,target\nF3,175\nH9,200', /Line 3: There is no fingering "H9"/],
    ['fingering,target\nF3,175\nF3,200', /Line 3: "F3" has a target already/],
    ['fingering,target\nF3,175\nG3,0.2', /Line 3: "0.2" is not a frequency/],
  ])('are refused from %j', (table, message) =>
    expect(() => library.importTargets(chalumeau(), text(table))).toThrow(message),
  );
});
