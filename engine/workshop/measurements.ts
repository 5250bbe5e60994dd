// Measured impedances: keeping them with a patch, and setting its model beside them.
import { Matrix, solve } from 'ml-matrix';
import { impedanceOfPatch } from '../analysis/impedance.ts';
import { reflectanceOf } from '../dsp/complex.ts';
import { cents, countLeading, decibels, rounded, spaced } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { findResonances, LOWEST_PLAYED_HZ, peakIndices, type Resonance } from '../elements/resonances.ts';
import { InputError } from '../errors.ts';
import { readImpedance, type ImpedanceOptions } from '../formats/impedance-table.ts';
import { tableSource, type SheetOptions } from '../formats/tables/source.ts';
import { fingeringIndex } from '../importing/bore-imports.ts';
import type { Imported } from '../importing/imported.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { hasBore, withFingering } from '../parts/bore/geometry.ts';
import { MOST_MEASURED_ROWS, type Measurement, type Patch } from '../patch/schema.ts';
import { boreOf } from './freedoms.ts';

export interface PeakError {
  fingering: string;
  file: string;
  /** Counted from 1. */
  peak: number;
  /** In Hz, and the model less the measurement. NaN if the model has no such peak. */
  measured: number;
  model: number;
  cents: number;
  measuredDb: number;
  modelDb: number;
  dB: number;
}

/** A peak is placed by its top so many dB, and paired with the model's within so many cents. */
const [TOP_DB, SAME_PEAK_CENTS] = [1.5, 500];
const MOST_PEAKS = 16;

/** Rows are picked closer together at low frequencies, where peaks are narrowest. */
function thinned(rows: Measurement['rows']): Measurement['rows'] {
  if (rows.length <= MOST_MEASURED_ROWS) return rows;
  const roots = spaced(Math.sqrt(rows[0][0]), Math.sqrt(rows[rows.length - 1][0]), MOST_MEASURED_ROWS);
  const picked = roots.map((root) =>
    Math.min(
      rows.length - 1,
      countLeading(rows.length, (i) => rows[i][0] < root * root),
    ),
  );
  return [...new Set(picked)].map((i) => rows[i]);
}

/** It replaces any of the same name for that fingering. */
export function attachMeasurement(
  patch: Patch,
  bytes: Uint8Array,
  name: string,
  fingering?: string,
  options: ImpedanceOptions & SheetOptions = {},
): Imported {
  const label =
    fingering === undefined
      ? undefined
      : boreOf(patch).resonator.chart[fingeringIndex(patch, fingering)].label;
  const { frequencies, values, notes } = readImpedance(tableSource(bytes, options).text, options);
  const rows = thinned(
    frequencies.map((hz, i) => [rounded(hz, 7), rounded(values[i].re, 5), rounded(values[i].im, 5)]),
  );
  const others = (patch.measurements ?? []).filter((each) => each.name !== name || each.fingering !== label);
  return {
    patch: parsePatch({
      ...patch,
      measurements: [...others, { name: name.slice(-200), fingering: label, rows }],
    }),
    notes,
  };
}

export function measurementsOf({ measurements = [] }: Patch): Measurement[] {
  if (measurements.length === 0)
    throw new InputError('The patch has no measured impedance. Attach one to a fingering first.');
  return measurements;
}

/** The patch as it was fingered for a measurement. */
export function asMeasured<P extends Patch>(patch: P, { fingering }: Measurement): P {
  return fingering === undefined || !hasBore(patch)
    ? patch
    : { ...patch, resonator: withFingering(patch.resonator, fingeringIndex(patch, fingering)) };
}

/** About a resonance 1/|Z|² is a parabola, which is fitted so that noise hardly moves the peak. */
export function measuredPeaks({ rows }: Measurement): Resonance[] {
  const heights = rows.map(([, re, im]) => Math.hypot(re, im));
  // The median of three takes out a single wild row.
  const calm = heights.map(
    (height, i) => [heights[i - 1] ?? height, height, heights[i + 1] ?? height].sort((a, b) => a - b)[1],
  );
  return peakIndices(calm)
    .filter((i) => rows[i][0] > LOWEST_PLAYED_HZ && i > 0)
    .map((i): Resonance => {
      let [from, to] = [i - 1, i + 1];
      const high = (k: number): boolean => decibels(calm[i] / calm[k]) < TOP_DB;
      while (high(from - 1)) from--;
      while (high(to + 1)) to++;
      const [centre, width] = [rows[i][0], rows[to][0] - rows[from][0]];
      const top = rows.slice(from, to + 1).map(([hz]) => (hz - centre) / width);
      const [c, b, a] = solve(
        new Matrix(top.map((x) => [1, x, x * x])),
        Matrix.columnVector(heights.slice(from, to + 1).map((height) => height ** -2)),
        true,
      ).getColumn(0);
      const [offset, least] = [-b / (2 * a), c - (b * b) / (4 * a)];
      return a > 0 && least > 0 && Math.abs(offset) < 1
        ? { frequency: centre + offset * width, height: least ** -0.5 }
        : { frequency: centre, height: heights[i] };
    });
}

export function compareImpedances(patch: Patch): PeakError[] {
  const lowest = instrumentOf(patch).lowest?.(patch) ?? 0;
  return measurementsOf(patch).flatMap((measurement) => {
    const impedance = impedanceOfPatch(asMeasured(patch, measurement));
    const measured = measuredPeaks(measurement).slice(0, MOST_PEAKS);
    const top = 1.4 * (measured.at(-1)?.frequency ?? 0);
    const model =
      top > 0
        ? findResonances(
            (hz) => reflectanceOf(impedance(hz)),
            Math.min(lowest / 4, LOWEST_PLAYED_HZ),
            top,
            2000,
          )
        : [];
    const nearest = (peaks: readonly Resonance[], to: Resonance): Resonance | undefined =>
      peaks
        .toSorted(
          (a, b) => Math.abs(cents(a.frequency, to.frequency)) - Math.abs(cents(b.frequency, to.frequency)),
        )
        .at(0);
    return measured.map((own, i): PeakError => {
      const near = nearest(model, own);
      const paired =
        near &&
        nearest(measured, near) === own &&
        Math.abs(cents(near.frequency, own.frequency)) < SAME_PEAK_CENTS;
      const { frequency, height } = paired ? near : { frequency: NaN, height: NaN };
      return {
        ...{
          fingering: measurement.fingering ?? '',
          file: measurement.name,
          peak: i + 1,
          measured: own.frequency,
          model: frequency,
          cents: cents(frequency, own.frequency),
        },
        ...{ measuredDb: decibels(own.height), modelDb: decibels(height), dB: decibels(height / own.height) },
      };
    });
  });
}
