// A wolf note: a bowed string that falls in and out of Helmholtz motion at a steady beat. The thresholds are ours.
import { extent, mean } from '../dsp/math.ts';
import { component } from '../dsp/pitch.ts';

/** Enough for three of the slowest beats. */
export const WOLF_PERIODS = 150;
const BEAT_PERIODS = { shortest: 6, longest: 50 };
/** The fundamental must fall by this share of its height in each beat. */
const LEAST_DIP = 0.4;
const LEAST_REGULARITY = 0.7;

/** The length of a beat in periods, if the string's velocity at the bow has one. `period` is in samples. */
export function wolfPeriods(q: Float32Array | Float64Array, period: number): number | undefined {
  const levels = Float64Array.from(
    { length: Math.max(0, Math.floor(q.length / period) - 3) },
    (_, i) =>
      component(q.subarray(Math.round(i * period), Math.round((i + 3) * period)), 1 / period).magnitude,
  );
  const [least, most] = extent(levels.subarray(levels.length >> 1));
  if (!(least < (1 - LEAST_DIP) * most)) return undefined;
  const middle = mean(levels);
  const swing = levels.map((level) => level - middle);
  const likeness = (lag: number): number =>
    mean(swing.subarray(lag).map((value, i) => value * swing[i])) / mean(swing.map((value) => value * value));
  let parted = false;
  for (let lag = 1; lag <= Math.min(BEAT_PERIODS.longest, levels.length / 3); lag++) {
    const here = likeness(lag);
    parted ||= here < 0;
    if (parted && here > LEAST_REGULARITY && here >= likeness(lag + 1))
      return lag >= BEAT_PERIODS.shortest ? lag : undefined;
  }
  return undefined;
}
