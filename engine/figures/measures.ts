import { component, measurePitch } from '../dsp/pitch.ts';
import { extent, rms } from '../dsp/math.ts';

export const lowest = (signal: Float64Array): number => extent(signal)[0];
export const highest = (signal: Float64Array): number => extent(signal)[1];
export const peakToPeak = (signal: Float64Array): number => highest(signal) - lowest(signal);
export const pitchOf = (signal: Float64Array, rate: number): number => measurePitch(signal, rate) ?? NaN;
export const periodOf = (signal: Float64Array): number => 1 / pitchOf(signal, 1);
export const slopeOf = (signal: Float64Array): Float64Array =>
  signal.subarray(1).map((value, i) => value - signal[i]);

/** The amplitude of harmonic `k` of a signal with this period in samples. */
export const harmonic = (signal: Float64Array, period: number, k: number): number =>
  2 * component(signal, k / period).magnitude;

export const cycleOf = (signal: Float64Array, period: number, index: number): Float64Array =>
  signal.subarray(index * period, (index + 1) * period);

/** The rms of each window of `length` samples, at every `hop`. */
export function envelope(signal: Float64Array, length: number, hop: number): Float64Array {
  return Float64Array.from({ length: Math.floor((signal.length - length) / hop) + 1 }, (_, i) =>
    rms(signal.subarray(i * hop, i * hop + length)),
  );
}

/** The least rise from each value to the next, which is positive only if they rise throughout. */
export const leastRise = (values: readonly number[]): number => lowest(slopeOf(Float64Array.from(values)));

/** The greatest ratio of a value to the one before, which is under 1 only if they shrink throughout. */
export const greatestRatio = (values: readonly number[]): number =>
  Math.max(...values.slice(1).map((value, i) => value / values[i]));
