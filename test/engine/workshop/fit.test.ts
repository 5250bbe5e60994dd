import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { peak } from '../../../engine/dsp/math.ts';
import * as imports from '../../../engine/importing/bore-imports.ts';
import * as library from '../../../engine/index.ts';
import { referenceImpedance } from '../../reference/transfer-matrix.ts';
import { real } from '../../support/arbitraries.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';
import { ALL, text, tube } from '../../support/workshop.ts';

const { attachMeasurement, chooseFingering, compareImpedances, fitBore, presetPatch } = library;

describe('fit', () => {
  const FINGERINGS = [['xxx'], ['xxo'], ['xox'], ['oxx']];

  function measured(start, truth, noise, fingerings = FINGERINGS) {
    const errors = fc.sample(real(-noise, noise), { seed: 5, numRuns: 1601 });
    return fingerings.reduce((patch, [label], k) => {
      const impedance = referenceImpedance(chooseFingering(truth, label).resonator);
      const rows = Array.from({ length: 800 }, (_, i) => {
        const [hz, { re, im, magnitude }] = [40 + 5 * i, impedance(40 + 5 * i)];
        return [
          hz,
          re + magnitude * errors[(2 * i + 97 * k) % 1601],
          im + magnitude * errors[(2 * i + 1 + 97 * k) % 1601],
        ];
      });
      return attachMeasurement(patch, text(rows.join('\n')), label, label).patch;
    }, start);
  }

  test('recovers random tubes from their own noisy impedances, within three of its uncertainties', () => {
    const holes = fc.array(fc.tuple(real(0, 0.15), real(0.35, 0.7), real(1.5, 6)), {
      minLength: 3,
      maxLength: 3,
    });
    fc.assert(
      fc.property(real(220, 600), real(3, 8), holes, real(0.55, 1.5), (length, radius, shares, times) => {
        const truth = tube(
          length,
          radius,
          shares.map(([place, size, chimney], i) => [
            length * (0.35 + 0.2 * i + place),
            size * radius,
            chimney,
          ]),
          FINGERINGS,
        );
        const start = tube(
          times * length,
          radius,
          [0.3, 0.5, 0.7].map((place) => [place * times * length, radius / 2, 3]),
          FINGERINGS,
        );
        const { values } = fitBore({
          patch: measured(start, truth, 0.03),
          free: ['length', 'positions', 'sizes', 'chimneys'],
        });
        const wanted = [length, ...truth.resonator.holes.map(({ position }) => position)];
        wanted.forEach((value, i) =>
          expect(Math.abs(values[i].after - value)).toBeLessThan(
            Math.min(0.6, 3 * values[i].uncertainty + 0.02),
          ),
        );
      }),
      { seed: 6, numRuns: 8, endOnFailure: true },
    );
  });

  test('says that a hole which is never opened is undecided', () => {
    const truth = tube(
      400,
      6,
      [
        [180, 3, 4],
        [250, 3, 4],
        [320, 3, 4],
      ],
      FINGERINGS,
    );
    const { values, notes } = fitBore({
      patch: measured(truth, truth, 0.03, FINGERINGS.slice(0, 3)),
      free: ['positions'],
    });
    expect(values.map(({ decided }) => decided)).toEqual([false, true, true]);
    expect(notes.join(' ')).toContain('No measurement opens h0');
  });

  test('compare finds a tube 1 % too long 17 cents flat at every peak', () => {
    const [truth, longer] = [400, 404].map((length) => tube(length, 6, [[200, 1, 1]], [['x']]));
    const rows = compareImpedances(measured(longer, truth, 0.002, [['x']])).slice(0, 6);
    expect(rows.map(({ cents: off, dB }) => [Math.round(off / 2), Math.abs(Math.round(dB))])).toEqual(
      Array(6).fill([expect.closeTo(-8.5, -0.1), 0]),
    );
  });

  describe.skipIf(!hasMeasurements)('to real measurements', () => {
    const file = (name) => readFileSync(join(MEASURED, 'openwind', name));

    test.each([
      [[30, 60, 90, 120], 2],
      [[100, 115, 130, 140], 2.3],
    ])('finds the four-hole tube from one of 150 mm with holes at %j', (places, radius) => {
      const labels = ['xxxx', 'xxxo', 'xxox', 'oxxx'];
      const start = tube(
        150,
        radius,
        places.map((place) => [place, 1.2, 3]),
        labels.map((label) => [label]),
      );
      const patch = labels.reduce(
        (each, label) =>
          attachMeasurement(each, file(`tube-4-holes/Impedance_Measure1_20degC_${label}.txt`), label, label)
            .patch,
        start,
      );
      const { profile, holes } = fitBore({ patch, free: ALL }).patch.resonator;
      expect(Math.abs(profile.at(-1)[0] - 287.5)).toBeLessThan(0.5);
      for (const [hole, place] of [
        [0, 100],
        [2, 180],
        [3, 240],
      ])
        expect(Math.abs(holes[hole].position - place)).toBeLessThan(0.6);
    });

    test('brings peaks 2 to 10 of the Besson’s tomography within 5 cents', () => {
      const bore = imports.importBore(
        presetPatch('trumpet'),
        file('besson-trumpet/tomo_molding_combined_0925.txt'),
      ).patch;
      const { patch } = attachMeasurement(
        bore,
        file('besson-trumpet/MEAS_E0925_impedance_mean_20degC_11-03-22.txt'),
        'mean',
      );
      const worst = (each) =>
        peak(
          compareImpedances(each)
            .slice(1, 10)
            .map(({ cents: off }) => off),
        );
      expect(worst(patch)).toBeGreaterThan(20);
      expect(worst(fitBore({ patch, free: ['length', 'profile'] }).patch)).toBeLessThan(5);
    });
  });
});
