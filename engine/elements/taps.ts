// A reflection function as the simulation uses it: one weight a step.
import { Complex } from '../dsp/complex.ts';
import { RealFourier } from '../dsp/fourier.ts';
import { nextPowerOfTwo, peak, TWO_PI } from '../dsp/math.ts';

export interface Taps {
  /** The delay of the first weight, in whole steps. */
  delay: number;
  weights: Float64Array;
}

export const NO_TAPS: Taps = { delay: 0, weights: new Float64Array(0) };

export const endOf = ({ delay, weights }: Taps): number => delay + weights.length;

export function scaledTaps({ delay, weights }: Taps, factor: number): Taps {
  return { delay, weights: weights.map((weight) => weight * factor) };
}

/** Drops the ends that are below `relative` times the largest weight. */
export function trimmed({ delay, weights }: Taps, relative = 0): Taps {
  const floor = relative * peak(weights);
  const first = weights.findIndex((weight) => Math.abs(weight) > floor);
  if (first < 0) return NO_TAPS;
  const last = weights.findLastIndex((weight) => Math.abs(weight) > floor);
  return { delay: delay + first, weights: weights.subarray(first, last + 1) };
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
