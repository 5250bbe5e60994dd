// Eq 17 of McIntyre et al. (1983): a resonator is passive if |r̂| ≤ 1 at every frequency.
import { Complex } from '../dsp/complex.ts';
import { causalWith } from '../dsp/fourier.ts';
import { extent } from '../dsp/math.ts';
import { endOf, scaledTaps, signalOf, spectrumOf, trimmed, type Taps } from './taps.ts';

/** Rounding leaves an area of exactly −1 this close to the limit. */
const SLACK = 1e-6;
/** A repair aims this far under the limit, because cutting it to length spoils it a little. */
const CEILING = 0.999;
const REPAIRS = 6;

export const isActive = (magnitude: number): boolean => magnitude > 1 + SLACK;

export const greatestGain = (taps: Taps): number =>
  extent(spectrumOf(taps).map(({ magnitude }) => magnitude))[1];

/** The causal spectrum with these logarithms of magnitude, given from 0 Hz to half the rate, that has least delay. */
export function minimumPhase(logMagnitudes: readonly number[]): Complex[] {
  const spectrum = causalWith(logMagnitudes);
  return logMagnitudes.map((_, k) => new Complex(spectrum[2 * k], spectrum[2 * k + 1]).exp());
}

/** Turns down only the frequencies at which the function gains energy, by a causal filter. */
export function madePassive(taps: Taps, longest = 2 * endOf(taps)): Taps {
  for (let repair = 0; repair < REPAIRS; repair++) {
    const spectrum = spectrumOf(taps);
    if (!spectrum.some(({ magnitude }) => isActive(magnitude))) return taps;
    const size = 2 * (spectrum.length - 1);
    const cut = minimumPhase(spectrum.map(({ magnitude }) => Math.min(0, -Math.log(magnitude / CEILING))));
    const repaired = signalOf(
      (cycles) => spectrum[Math.round(cycles * size)].times(cut[Math.round(cycles * size)]),
      size,
    );
    taps = trimmed({ delay: 0, weights: repaired.slice(0, Math.min(longest, size / 2)) }, 1e-7);
  }
  return scaledTaps(taps, 1 / Math.max(1, greatestGain(taps) + 1e-4));
}
