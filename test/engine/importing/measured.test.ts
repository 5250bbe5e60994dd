// The measurements, and the people who made them, are described in docs/bores.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { impedanceOfPatch } from '../../../engine/analysis/impedance.ts';
import { cents, rms } from '../../../engine/dsp/math.ts';
import { measurePitch } from '../../../engine/dsp/pitch.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import {
  chooseFingering,
  importBore,
  importChart,
  importHoles,
} from '../../../engine/importing/bore-imports.ts';
import { importImpedance } from '../../../engine/importing/impedance-imports.ts';
import type { Bore } from '../../../engine/parts/bore/geometry.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';
import { errors, peakNear, type Peak } from './peaks.ts';

const file = (path: string) => readFileSync(join(MEASURED, path));
const [TUBE, BESSON, SAMPLES] = ['tube-4-holes', 'besson-trumpet', 'format-samples'].map(
  (name) => `openwind/${name}/`,
);
const tubeFile = (fingering: string) => `${TUBE}Impedance_Measure1_20degC_${fingering}.txt`;
const BESSON_FILE = `${BESSON}MEAS_E0925_impedance_mean_20degC_11-03-22.txt`;
const clarinet = presetPatch('clarinet');

/** Near a resonance 1/|Z|² is a parabola. Fitting one to the top 1.5 dB finds the peak between noisy rows. */
function peaksIn(path: string, guesses: number[]): Peak[] {
  const rows = file(path)
    .toString()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .map(([frequency, re, im]) => ({ frequency, height: Math.hypot(re, im) }));
  return guesses.map((hz) => {
    const near = rows
      .filter(({ frequency }) => Math.abs(frequency / hz - 1) < 0.04)
      .sort((a, b) => b.height - a.height);
    const top = near.filter(({ height }, i) => i < 3 || height > 0.84 * near[0].height);
    const [c, b, a] = solve(
      new Matrix(top.map(({ frequency }) => [1, frequency - hz, (frequency - hz) ** 2])),
      Matrix.columnVector(top.map(({ height }) => height ** -2)),
    ).to1DArray();
    return { frequency: hz - b / (2 * a), height: (c - (b * b) / (4 * a)) ** -0.5 };
  });
}

/** The errors are printed by `--reporter verbose`, for the tables in the docs. */
function within(patch: Patch, peaks: Peak[], mostCents: number, mostDecibels: number): string {
  const all = errors(impedanceOfPatch(patch), peaks);
  for (const error of all) {
    expect(Math.abs(error.cents), JSON.stringify(all)).toBeLessThan(mostCents);
    expect(Math.abs(error.decibels), JSON.stringify(all)).toBeLessThan(mostDecibels);
  }
  return all
    .map(
      (error, i) =>
        `${peaks[i].frequency.toFixed(1)} Hz: ${error.cents.toFixed(1)} cents, ${error.decibels.toFixed(1)} dB`,
    )
    .join('; ');
}

function instrument(bore: string, holes: string, chart: string): Patch {
  const { patch } = importHoles(importBore(clarinet, file(bore)).patch, file(holes));
  return importChart(patch, file(chart)).patch;
}
const tube = () =>
  instrument(
    `${TUBE}Build_tube_Geom_Bore_Fixed.txt`,
    `${TUBE}Build_tube_Geom_Holes_Fixed.txt`,
    `${TUBE}fingering_chart_Tube_4_holes.txt`,
  );

function played(patch: Patch): number {
  const { q } = simulate(patch, patch.rate / 4, patch.rate);
  expect(rms(q)).toBeGreaterThan(0.1);
  return measurePitch(q, patch.rate, 0.99)!;
}

describe.skipIf(!hasMeasurements)('a measured impedance, turned into r(t)', () => {
  it.for<[string, string, number[]]>([
    ['the tube', tubeFile('xxxx'), [284, 866, 1450]],
    ['the Besson trumpet', BESSON_FILE, [49.1, 143.8, 231.3]],
  ])('keeps three peaks of %s within 5 cents and 1 dB', async ([, path, guesses], { annotate }) => {
    await annotate(within(importImpedance(clarinet, file(path)).patch, peaksIn(path, guesses), 5, 1));
  });

  it('plays near the tube’s first peak with a reed', async ({ annotate }) => {
    const pitch = played(importImpedance(clarinet, file(tubeFile('xxxx'))).patch);
    expect(Math.abs(cents(pitch, 284))).toBeLessThan(25);
    await annotate(`${pitch.toFixed(1)} Hz`);
  });

  it.each([
    ['moreesc/Trombone.dat', 170, /Repaired 13 rows/],
    ['moreesc/trompette_Lionel.txt', 343.3, /Repaired 91 rows/],
    ['openwind/cone/GERTRUDE-open-KAMP-CORR-2000-4500.txt', 2175, /Divided by Zc/],
  ])('keeps a peak of %s, and says what was done', (path, hz, note) => {
    const { patch, notes } = importImpedance(clarinet, file(path));
    expect(notes.join(' ')).toMatch(note);
    expect(Math.abs(cents(peakNear(impedanceOfPatch(patch), hz).frequency, hz))).toBeLessThan(15);
  });

  it('names the horn’s unusable phase, and can rebuild it from the magnitude', () => {
    const horn = file('moreesc/Lisa_Conn_8D_D_horn.csv');
    expect(() => importImpedance(clarinet, horn)).toThrow(/The phase in this file is unusable/);
    const { patch } = importImpedance(clarinet, horn, { form: 'magnitude' });
    expect(Math.abs(cents(peakNear(impedanceOfPatch(patch), 181).frequency, 181))).toBeLessThan(15);
  });
});

describe.skipIf(!hasMeasurements)('the impedance of an imported bore', () => {
  it.for<[string, number[]]>([
    ['xxxx', [284, 866, 1450]],
    ['xxxo', [333, 1012, 1690]],
    ['xxox', [448, 1342, 2289]],
    ['oxxx', [770, 1711, 2367, 2655]],
  ])('is within 15 cents and 2 dB of the tube fingered %s', async ([fingering, guesses], { annotate }) => {
    await annotate(within(chooseFingering(tube(), fingering), peaksIn(tubeFile(fingering), guesses), 15, 2));
  });

  it.for([
    ['tomo_molding_combined_0925.txt', 'SIMU_tomo_molding_20degC.txt'],
    ['optimized_simplified.txt', 'SIMU_optim_20degC.txt'],
  ])(
    'is within 10 cents of OpenWInD on peaks 2 to 5 of the Besson trumpet: %s',
    async ([bore, result], { annotate }) => {
      const peaks = peaksIn(BESSON + result, [144, 232, 312, 388]);
      await annotate(within(importBore(clarinet, file(BESSON + bore)).patch, peaks, 10, 2));
    },
  );
});

describe.skipIf(!hasMeasurements)('OpenWInD’s samples', () => {
  const boreOf = (name: string) => importBore(clarinet, file(SAMPLES + name)).patch.resonator as Bore;
  const oboe = () =>
    instrument(
      `${SAMPLES}Oboe_instrument.txt`,
      `${SAMPLES}Oboe_holes.txt`,
      `${SAMPLES}Oboe_fingering_chart.txt`,
    );

  it('give the same bore in metres and radii as in millimetres and diameters', () => {
    const [one, other] = ['m_rad', 'mm_diam'].map((units) =>
      impedanceOfPatch(importBore(clarinet, file(`${SAMPLES}Ex7_Instru_${units}_MainBore.txt`)).patch),
    );
    for (const hz of [100, 700, 2000]) expect(one(hz).magnitude / other(hz).magnitude).toBeCloseTo(1, 3);
  });

  it('give the same oboe from one file as from three', () => {
    expect(boreOf('Ex2_single.ow')).toEqual(oboe().resonator);
  });

  it('give holes and valves from one table', () => {
    const tube = importBore(presetPatch('trumpet'), Buffer.from('x (mm),radius (mm)\n0,6\n400,6')).patch;
    const { holes, valves } = importHoles(tube, file(`${SAMPLES}conical_holes_valves.txt`)).patch.resonator;
    expect(holes.map(({ label }) => label)).toEqual(['hole_cyl', 'hole_cone']);
    expect(valves.map(({ position, reconnection, length }) => [position, reconnection, length])).toEqual([
      [150, 160, 50],
      [180, 185, 50],
    ]);
  });

  it('give an oboe that sounds in every fingering, on a peak of its impedance', async ({ annotate }) => {
    const notes = (oboe().resonator as Bore).chart.map(({ label }) => {
      const patch = chooseFingering(oboe(), label);
      const pitch = played(patch);
      const peak = peakNear(impedanceOfPatch(patch), pitch).frequency;
      expect(Math.abs(cents(pitch, peak)), label).toBeLessThan(100);
      return `${label} ${pitch.toFixed(1)} Hz, ${cents(pitch, peak).toFixed(0)} cents`;
    });
    expect(notes).toHaveLength(8);
    await annotate(notes.join('; '));
  });
});
