// A reflection function as the simulation uses it: one weight a step.
import { Complex } from '../dsp/complex.ts';
import { RealFourier } from '../dsp/fourier.ts';
import { nextPowerOfTwo, peak, sum, TWO_PI } from '../dsp/math.ts';

export interface Taps {
  /** The delay of the first weight, in whole steps. */
  delay: number;
  weights: Float64Array;
}

export const NO_TAPS: Taps = { delay: 0, weights: new Float64Array(0) };

const FULL_WIDTH_IN_SIGMAS = 2 * Math.sqrt(2 * Math.LN2);
/** A Gaussian has fallen to 3e-7 of its height here. */
export const REACH_IN_SIGMAS = 5.5;
/** A narrower Gaussian slips between the samples, and its centre would not move smoothly. */
const NARROWEST_SIGMA = 0.7;

export const sigmaOf = (fullWidth: number): number => fullWidth / FULL_WIDTH_IN_SIGMAS;
export const fullWidthOf = (sigma: number): number => sigma * FULL_WIDTH_IN_SIGMAS;
export const endOf = ({ delay, weights }: Taps): number => delay + weights.length;

export function scaledTaps({ delay, weights }: Taps, factor: number): Taps {
  return { delay, weights: weights.map((weight) => weight * factor) };
}

export function withArea(taps: Taps, area: number): Taps {
  return scaledTaps(taps, area / sum(taps.weights));
}

export function addTaps(parts: readonly Taps[]): Taps {
  const present = parts.filter(({ weights }) => weights.length > 0);
  if (present.length <= 1) return present[0] ?? NO_TAPS;
  const delay = Math.min(...present.map((part) => part.delay));
  const weights = new Float64Array(Math.max(...present.map(endOf)) - delay);
  for (const part of present)
    part.weights.forEach((weight, i) => (weights[part.delay - delay + i] += weight));
  return { delay, weights };
}

/** One function followed by another. The first should be the shorter. */
export function chainTaps(first: Taps, second: Taps): Taps {
  const shifted = (weight: number, i: number): Taps =>
    scaledTaps({ ...second, delay: second.delay + first.delay + i }, weight);
  return addTaps(Array.from(first.weights, shifted));
}

/** Drops the ends that are below `relative` times the largest weight. */
export function trimmed({ delay, weights }: Taps, relative = 0): Taps {
  const floor = relative * peak(weights);
  const first = weights.findIndex((weight) => Math.abs(weight) > floor);
  if (first < 0) return NO_TAPS;
  const last = weights.findLastIndex((weight) => Math.abs(weight) > floor);
  return { delay: delay + first, weights: weights.subarray(first, last + 1) };
}

/** A delta function between two samples, by cubic Lagrange interpolation, which has no gain at any frequency. */
function deltaTaps(centre: number): Taps {
  const whole = Math.floor(centre);
  const d = centre - whole;
  if (d === 0) return { delay: whole, weights: Float64Array.of(1) };
  if (whole < 2) return { delay: whole, weights: Float64Array.of(1 - d, d) };
  const [a, b, c] = [d + 1, d - 1, d - 2];
  return {
    delay: whole - 1,
    weights: Float64Array.of((-d * b * c) / 6, (a * b * c) / 2, (-a * d * c) / 2, (a * d * b) / 6),
  };
}

/**
 * The Gaussian of McIntyre et al. (1983), eq 18, whose weights add up to `area` exactly.
 * It is cut off before the `earliest` step.
 */
export function pulseTaps(centre: number, sigma: number, area: number, earliest = 0): Taps {
  centre = Math.max(centre, earliest);
  if (sigma < NARROWEST_SIGMA) {
    const delta = deltaTaps(centre);
    if (sigma === 0 || delta.delay <= earliest) return scaledTaps(delta, area);
    const variance = sigma * sigma;
    const spread = Float64Array.of(variance / 2, 1 - variance, variance / 2);
    return scaledTaps(chainTaps({ delay: -1, weights: spread }, delta), area);
  }
  const delay = Math.max(earliest, Math.ceil(centre - REACH_IN_SIGMAS * sigma));
  const weights = new Float64Array(Math.floor(centre + REACH_IN_SIGMAS * sigma) - delay + 1);
  for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(-0.5 * ((delay + i - centre) / sigma) ** 2);
  return withArea({ delay, weights }, area);
}

/** r̂ at a frequency in cycles per step (eq 14), by Horner's rule. */
export function responseOf({ delay, weights }: Taps, cycles: number): Complex {
  const cos = Math.cos(TWO_PI * cycles);
  const sin = -Math.sin(TWO_PI * cycles);
  let re = 0;
  let im = 0;
  for (let i = weights.length - 1; i >= 0; i--) {
    const turned = re * cos - im * sin + weights[i];
    im = re * sin + im * cos;
    re = turned;
  }
  return new Complex(re, im).times(Complex.polar(1, -TWO_PI * cycles * delay));
}

/** r̂ at size/2 + 1 evenly spaced frequencies up to half the rate, closely enough spaced to miss no peak. */
export function spectrumOf(taps: Taps, leastSize = 4096): Complex[] {
  const size = nextPowerOfTwo(Math.max(leastSize, 4 * endOf(taps)));
  const padded = new Float64Array(size);
  padded.set(taps.weights, taps.delay);
  const spectrum = RealFourier.of(size).forward(padded);
  return Array.from({ length: size / 2 + 1 }, (_, k) => new Complex(spectrum[2 * k], spectrum[2 * k + 1]));
}

/** One period of the signal with this spectrum, given against cycles per step. Its second half is negative time. */
export function signalOf(response: (cycles: number) => Complex, size: number): Float64Array {
  const fourier = RealFourier.of(size);
  const values = Array.from({ length: size / 2 + 1 }, (_, k) => response(k / size));
  const spectrum = fourier.blank();
  values.forEach(({ re, im }, k) => {
    spectrum[2 * k] = re;
    spectrum[2 * k + 1] = k === 0 || k === size / 2 ? 0 : im;
  });
  return fourier.inverse();
}

/** The same, made causal by mirroring negative times. That keeps Re r̂, and with it the heights of the resonances. */
export function causalTaps(response: (cycles: number) => Complex, length: number): Taps {
  const size = 2 * nextPowerOfTwo(length);
  const signal = signalOf(response, size);
  const weights = signal.slice(0, size / 2 + 1);
  for (let i = 1; i < size / 2; i++) weights[i] += signal[size - i];
  return { delay: 0, weights };
}
