// What the checks of the 1995 paper measure in a transient or a map.
import { isHelmholtz, TESTED_PERIODS } from '../analysis/bow-regimes.ts';
import { axisValue, pixelCount, verdictAt, type MapPlan } from '../analysis/maps/map.ts';
import type { Verdict } from '../analysis/maps/verdict.ts';
import { simulate } from '../runtime/simulate.ts';
import { variant } from './figure.ts';

export const PERIOD = 139;
const BOWING = { period: PERIOD, position: 15 / PERIOD, speed: 1 };
/** Slips of two transients are the same slip if they come within this many steps of overlapping. */
const SLACK = 3;

/** The whole periods before the first five that pass the tests. A map looks only every fifth period, and at the end. */
export function transientLength(preset: string): number {
  const { q, qo, stick } = simulate(variant(preset), 100 * PERIOD);
  for (let count = 0; count <= 100 - TESTED_PERIODS; count++)
    if (isHelmholtz({ q, qo, stick }, (count + TESTED_PERIODS) * PERIOD, BOWING)) return count;
  return NaN;
}

/** When each slip starts, in periods, that `own` makes while `other` sticks throughout. */
export function unsharedSlips(own: Float64Array, other: Float64Array): number[] {
  return [...own.keys()].flatMap((start) => {
    if (own[start] !== 0 || own[start - 1] === 0) return [];
    let end = start;
    while (own[end] === 0) end++;
    return other.subarray(Math.max(0, start - SLACK), end + SLACK).includes(0) ? [] : [start / PERIOD];
  });
}

export interface Stroke extends Verdict {
  force: number;
}

export const strokesOf = (plan: MapPlan, values: Float32Array): Stroke[] =>
  [...Array(pixelCount(plan)).keys()].flatMap((pixel) => {
    const verdict = verdictAt(values, pixel);
    return verdict ? [{ ...verdict, force: axisValue(plan.x, pixel % plan.x.count) }] : [];
  });

export const shareOf = (strokes: readonly Stroke[], counts: (stroke: Stroke) => boolean): number =>
  strokes.filter(counts).length / strokes.length;

export const plays = ({ transient }: Stroke): boolean => transient > 0;

/** The least and greatest forces at which at least half the strokes pass. */
export function forceRange(strokes: readonly Stroke[]): [number, number] {
  const forces = [...new Set(strokes.map(({ force }) => force))].filter(
    (value) =>
      shareOf(
        strokes.filter(({ force }) => force === value),
        plays,
      ) >= 0.5,
  );
  return [forces.at(0) ?? NaN, forces.at(-1) ?? NaN];
}
