import { Complex } from './complex.ts';
import { RealFourier } from './fourier.ts';
import { mean, nextPowerOfTwo, TWO_PI, vertex } from './math.ts';

type Samples = Float32Array | Float64Array;

export interface Periodicity {
  /** In samples, with a fraction. */
  period: number;
  /** 1 for a signal that repeats exactly. */
  clarity: number;
}

/** The normalised correlation of a signal with itself at every lag up to half its length. */
function similarity(signal: Samples): Float64Array {
  const { length } = signal;
  const centre = mean(signal);
  const size = nextPowerOfTwo(1.5 * length + 2);
  const padded = new Float64Array(size);
  for (let i = 0; i < length; i++) padded[i] = signal[i] - centre;
  const fourier = RealFourier.of(size);
  const spectrum = fourier.forward(padded);
  for (let k = 0; k <= size; k += 2) {
    spectrum[k] = spectrum[k] ** 2 + spectrum[k + 1] ** 2;
    spectrum[k + 1] = 0;
  }
  const products = fourier.inverse().subarray(0, length >> 1);
  for (let lag = 0, energy = 2 * products[0]; lag < products.length; lag++) {
    products[lag] = (2 * products[lag]) / energy;
    energy -= padded[lag] ** 2 + padded[length - 1 - lag] ** 2;
  }
  return products;
}

/**
 * The shortest lag at which the signal is nearly as like itself as at any: its period.
 * A `strictness` near 1 tells a slightly doubled period from a single one.
 */
export function findPeriod(signal: Samples, strictness = 0.93): Periodicity | undefined {
  const likeness = similarity(signal);
  const peaks: Periodicity[] = [];
  for (
    let lag = Math.max(
      1,
      likeness.findIndex((value) => value < 0),
    );
    lag < likeness.length - 1;
    lag++
  ) {
    if (!(likeness[lag] > 0.3 && likeness[lag] > likeness[lag - 1] && likeness[lag] >= likeness[lag + 1]))
      continue;
    const { offset, value } = vertex(likeness[lag - 1], likeness[lag], likeness[lag + 1]);
    peaks.push({ period: lag + offset, clarity: Math.min(1, value) });
  }
  const best = peaks.reduce((most, { clarity }) => Math.max(most, clarity), 0);
  const first = peaks.find(({ clarity }) => clarity >= strictness * best);
  // Ripples put lesser peaks on the flank of the true one.
  return (
    first &&
    peaks.reduce(
      (top, near) => (near.period < 1.25 * first.period && near.clarity > top.clarity ? near : top),
      first,
    )
  );
}

/** The two-sided coefficient of a Hann-windowed signal at a frequency in cycles per sample. */
export function component(signal: Samples, cycles: number): Complex {
  const { length } = signal;
  const centre = cycles === 0 ? 0 : mean(signal);
  const [turnCos, turnSin] = [Math.cos(TWO_PI * cycles), -Math.sin(TWO_PI * cycles)];
  const [windowCos, windowSin] = [Math.cos(TWO_PI / length), Math.sin(TWO_PI / length)];
  let [re, im, cos, sin, bellCos, bellSin] = [0, 0, 1, 0, 1, 0];
  for (let i = 0; i < length; i++) {
    const value = (signal[i] - centre) * (1 - bellCos);
    re += value * cos;
    im += value * sin;
    const turned = cos * turnCos - sin * turnSin;
    sin = cos * turnSin + sin * turnCos;
    cos = turned;
    const bell = bellCos * windowCos - bellSin * windowSin;
    bellSin = bellCos * windowSin + bellSin * windowCos;
    bellCos = bell;
  }
  return new Complex(re / length, im / length);
}

/** Sharpens the frequency of a partial from the turn of its phase between the signal's start and its end. */
export function refineCycles(signal: Samples, cycles: number): number {
  // The short hop cannot slip a turn; the long one is the more exact.
  for (const hop of [Math.min(Math.round(2 / cycles), signal.length >> 2), signal.length >> 2]) {
    const early = component(signal.subarray(0, signal.length - hop), cycles);
    const late = component(signal.subarray(hop), cycles);
    cycles +=
      late.times(early.conjugate()).times(Complex.polar(1, -TWO_PI * cycles * hop)).angle / (TWO_PI * hop);
  }
  return cycles;
}

/** The frequency in Hz of a steady tone's fundamental, or undefined if it has none. */
export function measurePitch(signal: Samples, rate: number, leastClarity = 0.8): number | undefined {
  const found = findPeriod(signal);
  if (!found || found.clarity < leastClarity) return undefined;
  const rough = 1 / found.period;
  const fine = signal.length * rough >= 6 ? refineCycles(signal, rough) : rough;
  // A tone whose fundamental is all but missing is better measured by its period.
  return rate * (Math.abs(fine / rough - 1) < 0.02 ? fine : rough);
}
