// Peaks of an impedance, found by plain search so as to share nothing with the engine's own.
import type { Complex } from '../../../engine/dsp/complex.ts';

export interface Peak {
  frequency: number;
  height: number;
}

type Curve = (hz: number) => Complex;

/** The greatest |Z| within 4 % of a frequency, to a hundredth of a cent. */
export function peakNear(impedance: Curve, hz: number): Peak {
  let best = { frequency: hz, height: 0 };
  for (const step of [2e-3, 1e-4, 1e-5]) {
    const centre = best.frequency;
    for (let i = -20; i <= 20; i++) {
      const frequency = centre * (1 + step * i);
      const height = impedance(frequency).magnitude;
      if (height > best.height) best = { frequency, height };
    }
  }
  return best;
}

/** How far the curve's peaks lie above these. */
export function errors(impedance: Curve, peaks: Peak[]): { cents: number; decibels: number }[] {
  return peaks.map(({ frequency, height }) => {
    const found = peakNear(impedance, frequency);
    return {
      cents: 1200 * Math.log2(found.frequency / frequency),
      decibels: 20 * Math.log10(found.height / height),
    };
  });
}

/** The worst of the errors, in size. */
export function misses(impedance: Curve, peaks: Peak[]): { cents: number; decibels: number } {
  const all = errors(impedance, peaks);
  const worst = (key: 'cents' | 'decibels'): number => Math.max(...all.map((each) => Math.abs(each[key])));
  return { cents: worst('cents'), decibels: worst('decibels') };
}
