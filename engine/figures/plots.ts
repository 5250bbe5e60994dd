// The kinds of panel that several figures share.
import { paintMap, paletteColour, type ColourScale } from '../analysis/maps/colours.ts';
import { axisEdges, type MapPlan, type MeasureName } from '../analysis/maps/map.ts';
import { amplitudeSpectrum } from '../dsp/spectrum.ts';
import { decibels, extent } from '../dsp/math.ts';
import { captionOf, sweepable } from '../editing/parameters.ts';
import type { Line, Panel } from './figure.ts';

/** Signals against time. `step` is the time between samples, in the unit that `time` names. */
export function traces(
  time: string,
  step: number,
  label: string,
  signals: Record<string, Float64Array>,
): Panel {
  const lines = Object.entries(signals).map(([name, y]): Line => ({
    label: name,
    x: y.map((_, i) => i * step),
    y,
  }));
  return { x: { label: time }, y: { label }, lines };
}

export function spectrumPanel(signal: Float64Array, rate: number, topHz: number, label: string): Panel {
  const amplitudes = amplitudeSpectrum(signal);
  const binHz = rate / (2 * amplitudes.length);
  const y = amplitudes.slice(0, Math.floor(topHz / binHz)).map(decibels);
  const top = extent(y)[1];
  return {
    x: { label: 'Frequency (Hz)' },
    y: { label: `${label} (dB)`, range: [top - 90, top + 5] },
    lines: [{ label, x: y.map((_, k) => k * binHz), y }],
  };
}

const [COLUMNS, WINDOW, DEPTH] = [240, 4096, 80];

export function spectrogramPanel(signal: Float64Array, rate: number, topHz: number): Panel {
  const rows = Math.floor((topHz * WINDOW) / rate);
  const columns = Array.from({ length: COLUMNS }, (_, i) => {
    const start = Math.round((i * (signal.length - WINDOW)) / (COLUMNS - 1));
    return amplitudeSpectrum(signal.subarray(start, start + WINDOW))
      .slice(0, rows)
      .map(decibels);
  });
  const high = Math.round(Math.max(...columns.map((column) => extent(column)[1])));
  const scale: ColourScale = { label: 'Level (dB)', low: high - DEPTH, high, palette: 'magma' };
  const pixels = new Uint8ClampedArray(4 * COLUMNS * rows);
  columns.forEach((column, x) =>
    column.forEach((level, k) =>
      pixels.set([...paletteColour(scale, level), 255], 4 * ((rows - 1 - k) * COLUMNS + x)),
    ),
  );
  const values = Float32Array.from(
    { length: COLUMNS * rows },
    (_, i) => columns[i % COLUMNS][rows - 1 - Math.floor(i / COLUMNS)],
  );
  return {
    x: { label: 'Time (s)', range: [0, signal.length / rate] },
    y: { label: 'Frequency (Hz)', range: [0, (rows * rate) / WINDOW] },
    image: { width: COLUMNS, pixels, scale, values },
  };
}

export function mapPanel(plan: MapPlan, values: Float32Array, measure: MeasureName): Panel {
  const [x, y] = [plan.x, plan.y].map((axis) => ({
    label: captionOf(sweepable(plan.patch, axis.name, axis.from, axis.to)),
    log: axis.log,
    range: axisEdges(axis),
  }));
  return { x, y, image: { width: plan.x.count, ...paintMap(plan, values, measure) } };
}
