import { RealFourier } from './fourier.ts';
import { decibels, interpolate, mean, nextPowerOfTwo, TWO_PI, vertex } from './math.ts';
import { component } from './pitch.ts';

type Samples = Float32Array | Float64Array;

const windows = new Map<number, Float64Array>();

function hann(length: number): Float64Array {
  if (windows.size > 16) windows.clear();
  const window =
    windows.get(length) ?? Float64Array.from({ length }, (_, i) => 1 - Math.cos((TWO_PI * i) / length));
  windows.set(length, window);
  return window;
}

/** Amplitudes under a Hann window, mean removed, scaled so that a unit sine reads 1. Bin k is at k/size cycles. */
export function amplitudeSpectrum(signal: Samples, size = nextPowerOfTwo(signal.length)): Float64Array {
  const window = hann(signal.length);
  const centre = mean(signal);
  const padded = new Float64Array(size);
  for (let i = 0; i < signal.length; i++) padded[i] = (signal[i] - centre) * window[i];
  const spectrum = RealFourier.of(size).forward(padded);
  const amplitudes = new Float64Array(size / 2);
  for (let k = 0; k < size / 2; k++)
    amplitudes[k] = (2 * Math.sqrt(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2)) / signal.length;
  return amplitudes;
}

/** The greatest value between each two fractional indices, so that no partial falls between two rows. */
export function bandPeaks(values: ArrayLike<number>, edges: readonly number[]): number[] {
  return edges.slice(1).map((to, band) => {
    let greatest = interpolate(values, (edges[band] + to) / 2);
    for (let bin = Math.ceil(edges[band]); bin < to && bin < values.length; bin++)
      greatest = Math.max(greatest, values[bin]);
    return greatest;
  });
}

/** The power-weighted mean frequency in Hz: a measure of brightness. */
export function spectralCentroid(signal: Samples, rate: number): number {
  const amplitudes = amplitudeSpectrum(signal);
  let [moment, power] = [0, 0];
  amplitudes.forEach((amplitude, k) => {
    moment += k * amplitude ** 2;
    power += amplitude ** 2;
  });
  return (moment / power / (2 * amplitudes.length)) * rate;
}

/** The level of one frequency, in dB re unit amplitude. */
export function levelAt(signal: Samples, hz: number, rate: number): number {
  return decibels(2 * component(signal, hz / rate).magnitude);
}

export interface Partial {
  frequency: number;
  level: number;
}

/** The strongest peak of the spectrum between two frequencies. */
export function strongestPartial(signal: Samples, rate: number, from: number, to: number): Partial {
  const size = 4 * nextPowerOfTwo(signal.length);
  const levels = amplitudeSpectrum(signal, size).map(decibels);
  let top = Math.max(1, Math.ceil((from * size) / rate));
  for (let k = top; k <= Math.min((to * size) / rate, levels.length - 2); k++)
    if (levels[k] > levels[top]) top = k;
  const isPeak = levels[top] >= Math.max(levels[top - 1], levels[top + 1]);
  const { offset, value } = isPeak
    ? vertex(levels[top - 1], levels[top], levels[top + 1])
    : { offset: 0, value: levels[top] };
  return { frequency: ((top + offset) * rate) / size, level: value };
}
