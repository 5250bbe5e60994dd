// Signals whose pitch and regime are known because they are built from a formula.
import fc from 'fast-check';
import type { Bowing, BowSignals } from '../../../engine/analysis/bow-regimes.ts';

export const RATE = 48000;

/** Harmonic k has the amplitude `sizes[k − 1]` and the phase k − 1. */
export const tone = (hz: number, sizes: number[], length = 8192): Float64Array =>
  Float64Array.from({ length }, (_, n) =>
    sizes.reduce((total, size, i) => total + size * Math.cos((2 * Math.PI * (i + 1) * hz * n) / RATE + i), 0),
  );

export const noise = (length: number): Float64Array =>
  Float64Array.from(
    fc.sample(fc.noBias(fc.integer({ min: -1000, max: 1000 })), { seed: 1, numRuns: length }),
    (value) => value / 1000,
  );

/** A travelling corner: when it leaves the bow, in periods, and its size as a share of Helmholtz's. */
export type Corner = [time: number, size: number];

/**
 * Raman's motions of an ideal string. The wave to the bridge is a ramp that drops at each corner, and the
 * velocity at the bow is that wave less itself one trip to the bridge earlier.
 */
export function ramanMotion(
  { period, position, speed }: Bowing,
  corners: Corner[],
  periods: number,
): BowSignals {
  // A corner takes one step to pass, or it could not fall between two samples.
  const passed = (since: number): number => Math.min(1, Math.max(0, since * period));
  const wave = (time: number): number =>
    (speed / position) * (time - corners.reduce((total, [at, size]) => total + size * passed(time - at), 0));
  const length = Math.round(periods * period);
  const qo = Float64Array.from({ length }, (_, n) => wave(n / period));
  const q = qo.map((value, n) => value - wave(n / period - position));
  return { q, qo, stick: q.map((value) => Number(Math.abs(value / speed - 1) < 1e-6)) };
}

/** These corners in every period. */
export const repeated = (corners: Corner[], periods: number): Corner[] =>
  Array.from({ length: periods }, (_, n) => corners.map(([time, size]): Corner => [n + time, size])).flat();
