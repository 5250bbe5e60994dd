import { impedanceOf, type Complex } from '../dsp/complex.ts';
import { extent, spaced } from '../dsp/math.ts';

export interface Resonance {
  frequency: number;
  /** |Z| in units of the wave impedance. */
  height: number;
}

/** Measurements are mostly noise below this, and no instrument plays there. */
export const LOWEST_PLAYED_HZ = 30;

/** A peak must stand this far above the dips beside it, which sets it apart from noise in a measurement. */
const PROMINENCE = 1.4;

/** The indices of the prominent peaks in a list of |Z|. */
export function peakIndices(heights: ArrayLike<number>): number[] {
  const peaks: number[] = [];
  let dip = heights[0];
  let candidate = -1;
  for (let i = 1; i < heights.length; i++) {
    if (candidate < 0) {
      dip = Math.min(dip, heights[i]);
      if (heights[i] > PROMINENCE * dip) candidate = i;
    } else if (heights[i] > heights[candidate]) {
      candidate = i;
    } else if (heights[i] * PROMINENCE < heights[candidate]) {
      peaks.push(candidate);
      [candidate, dip] = [-1, heights[i]];
    }
  }
  return peaks;
}

export function heightOf(reflectance: Complex): number {
  const height = impedanceOf(reflectance).magnitude;
  return Number.isFinite(height) ? height : 1e12;
}

/** Closes in on the peak of |Z| between two frequencies. */
export function refinePeak(reflectance: (hz: number) => Complex, low: number, high: number): Resonance {
  const ratio = (Math.sqrt(5) - 1) / 2;
  const probe = (frequency: number): Resonance => ({ frequency, height: heightOf(reflectance(frequency)) });
  let left = probe(high - ratio * (high - low));
  let right = probe(low + ratio * (high - low));
  while (high - low > 1e-7 * high) {
    if (left.height > right.height) {
      [high, right] = [right.frequency, left];
      left = probe(high - ratio * (high - low));
    } else {
      [low, left] = [left.frequency, right];
      right = probe(low + ratio * (high - low));
    }
  }
  return left;
}

/** The first `most` peaks of |Z|, found on a grid of `count` frequencies and then refined. */
export function findResonances(
  reflectance: (hz: number) => Complex,
  from: number,
  to: number,
  count: number,
  most = Infinity,
): Resonance[] {
  const grid = spaced(from, to, count);
  return peakIndices(grid.map((hz) => heightOf(reflectance(hz))))
    .slice(0, most)
    .map((i) => refinePeak(reflectance, grid[i - 1], grid[i + 1]));
}

/** A peak can be played if it has a fifth of the height of the tallest, or of a clarinet's first. Our choices. */
export const playableHeight = (tallest: number): number => Math.min(tallest, 50) / 5;

/** The lowest resonance that is strong enough to be played. */
export function playedResonance(resonances: readonly Resonance[]): Resonance | undefined {
  const tallest = extent(resonances.map(({ height }) => height))[1];
  return resonances.find(({ height }) => height >= playableHeight(tallest));
}
