// The resonator in the frequency domain, ready to draw.
import type { Point } from '../../../engine/curves/spline.ts';
import { decibels, spaced } from '../../../engine/dsp/math.ts';
import { isActive } from '../../../engine/elements/passivity.ts';
import { heightOf, peakIndices, refinePeak, type Resonance } from '../../../engine/elements/resonances.ts';
import { spectrumOf } from '../../../engine/elements/taps.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { stepRate, type Patch } from '../../../engine/patch/schema.ts';
import type { PlotLine } from '../../../engine/plotting/drawing.ts';
import { showsMouth } from '../../../engine/plotting/results.ts';
import type { ReflectionSlot } from '../../../engine/port/part.ts';

const POINTS = 600;
const MOST_PEAKS = 12;
/** A lossless peak is infinite, and would flatten everything else. */
const HIGHEST_DB = 60;

export interface Response {
  impedance: PlotLine;
  gains: PlotLine[];
  peaks: Resonance[];
  /** The bands in which a reflection gains energy, against eq 17, and the functions that do so. */
  activeBands: Point[];
  active: ReflectionSlot[];
}

function bandsWhere(holds: boolean[], hzOf: (index: number) => number): Point[] {
  const starts = holds.flatMap((yes, i) => (yes && !holds[i - 1] ? [i] : []));
  const ends = holds.flatMap((yes, i) => (yes && !holds[i + 1] ? [i] : []));
  return starts.map((start, k) => [hzOf(start - 0.5), hzOf(ends[k] + 0.5)]);
}

export function responseOf(patch: Patch, [from, to]: Point, coarse: boolean): Response | undefined {
  const instrument = instrumentOf(patch);
  const reflectance = showsMouth(patch) ? instrument.heard?.(patch) : instrument.reflectance?.(patch);
  if (!reflectance) return undefined;
  const grid = spaced(Math.max(from, to / POINTS, 1), Math.max(to, 2), coarse ? POINTS / 2 : POINTS);
  const values = grid.map((hz) => reflectance(hz));
  const heights = values.map(heightOf);
  const indices = peakIndices(heights).slice(0, MOST_PEAKS);
  const peaks = indices.map((i) => refinePeak(reflectance, grid[i - 1] ?? grid[i], grid[i + 1] ?? grid[i]));
  const x = [...grid];
  indices.forEach((i, k) => ([x[i], heights[i]] = [peaks[k].frequency, peaks[k].height]));
  const y = heights.map((height) => Math.max(-HIGHEST_DB, Math.min(HIGHEST_DB, decibels(height))));

  const slots = (instrument.reflections?.(patch) ?? []).map((slot) => {
    const magnitudes = spectrumOf(slot.taps).map(({ magnitude }) => magnitude);
    const hzOf = (index: number): number => (index * stepRate(patch)) / (2 * (magnitudes.length - 1));
    const shown = magnitudes.slice(0, Math.ceil(to / hzOf(1)) + 1);
    const line = { label: slot.label, x: shown.map((_, i) => hzOf(i)), y: shown };
    return { slot, line, bands: bandsWhere(magnitudes.map(isActive), hzOf) };
  });
  const whole = { label: 'Resonator', x: grid, y: values.map(({ magnitude }) => magnitude) };
  const gains = slots.length > 0 ? slots.map(({ line }) => line) : [whole];
  return {
    impedance: { label: '', x, y, colour: 'q' },
    gains: gains.map((line, i) => ({ ...line, colour: i === 0 ? 'qi' : 'qo' })),
    peaks,
    activeBands: slots.flatMap(({ bands }) => bands),
    active: slots.filter(({ bands }) => bands.length > 0).map(({ slot }) => slot),
  };
}

/** How far the band reaches, in multiples of the first resonance. */
const REACH = 12;
/** Lips play far up a long bore. */
const LEAST_BAND_HZ = 1200;

/** The top of the band that is shown, in Hz. */
export function bandOf(patch: Patch): number {
  const reach = REACH * (instrumentOf(patch).lowest?.(patch) ?? 0);
  return Math.min(Math.max(LEAST_BAND_HZ, reach), 0.45 * stepRate(patch));
}
