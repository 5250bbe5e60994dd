import { rms } from '../dsp/math.ts';
import { findPeriod, type Periodicity } from '../dsp/pitch.ts';

/** The order is part of the format of saved maps: add to the end. */
export const REGIMES = [
  'silent',
  'Helmholtz',
  'multiple slip',
  'multiple flyback',
  'aperiodic',
  'periodic',
  'overblown',
  'subharmonic',
  'blown up',
] as const;
export type Regime = (typeof REGIMES)[number];

/** A tone that loses more than this share between the halves of the window is dying away. */
const DYING = 0.05;
/** Periods count as alike when they differ by under about 4 % in rms. */
const ALIKE = 0.999;
/** Within this factor of the floor only a steady tone counts. The rest is breath noise, or a dying start. */
const FAINT = 30;
const LEAST_CLARITY = 0.95;

/**
 * The regime of anything but a bowed string, from a stretch of some twenty nominal periods.
 * `floor` is the rms below which it counts as silent.
 */
export function toneRegime(
  signal: Float32Array | Float64Array,
  nominalPeriod: number,
  floor: number,
): { regime: Regime; found?: Periodicity } {
  const half = signal.length >> 1;
  const [early, late] = [rms(signal.subarray(0, half)), rms(signal.subarray(half))];
  if (!(late > floor)) return { regime: 'silent' };
  const found = findPeriod(signal);
  const faint = late < FAINT * floor;
  if (!found || found.clarity < LEAST_CLARITY)
    return faint ? { regime: 'silent' } : { regime: 'aperiodic', found };
  if (faint && late < (1 - DYING) * early) return { regime: 'silent' };
  const exact = findPeriod(signal, ALIKE) ?? found;
  const doubled =
    exact.period > 1.5 * found.period && 1 - exact.clarity < 0.1 * (1 - found.clarity) && found.period > 24;
  if (doubled || found.period > 1.5 * nominalPeriod) return { regime: 'subharmonic', found };
  return { regime: found.period < 0.7 * nominalPeriod ? 'overblown' : 'periodic', found };
}
