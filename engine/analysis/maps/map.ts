// A map: one run from rest for each point on a grid of two parameters. Pixel 0 is at the first x and y; x runs fastest.
import { z } from 'zod';
import { rounded, spacedValue } from '../../dsp/math.ts';
import { sweepable } from '../../editing/parameters.ts';
import { applyChanges } from '../../editing/patches.ts';
import { InputError } from '../../errors.ts';
import { checkCount, LIMITS } from '../../limits.ts';
import type { Patch } from '../../patch/schema.ts';
import { REGIMES } from '../regimes.ts';
import { nominalPeriod, verdictOf, type Verdict } from './verdict.ts';

export const axisSchema = z.object({
  name: z.string(),
  from: z.number(),
  to: z.number(),
  count: z.int().min(1),
  log: z.boolean(),
});
export type Axis = z.output<typeof axisSchema>;

export interface MapPlan {
  patch: Patch;
  x: Axis;
  y: Axis;
  periods: number;
}

export const DEFAULT_PERIODS = 100;
const PERIODS = [10, 10_000] as const;
const MOST_STEPS = 20_000_000;

/** In the order of a pixel's values, and of the CSV's columns. */
export const MEASURES = [
  { name: 'transient', label: 'Transient', unit: 'periods' },
  { name: 'regime', label: 'Regime', unit: '' },
  { name: 'pitch', label: 'Pitch deviation', unit: 'cents' },
  { name: 'amplitude', label: 'Amplitude', unit: 'rms of q' },
  { name: 'brightness', label: 'Brightness', unit: 'Hz' },
  { name: 'correlation', label: 'Correlation', unit: '' },
  { name: 'slips', label: 'Slips', unit: 'in 5 periods' },
  { name: 'corners', label: 'Corners', unit: 'in 5 periods' },
] as const;
export type MeasureName = (typeof MEASURES)[number]['name'];

export const pixelCount = ({ x, y }: MapPlan): number => x.count * y.count;

export function axisValue({ from, to, count, log }: Axis, index: number): number {
  const value = spacedValue(from, to, count, log, index);
  // Twelve digits read as typed, and are the same on every machine whatever its pow().
  return index === 0 || index === count - 1 ? value : rounded(value, 12);
}

/** Where the picture begins and ends: half a pixel beyond the first and last values. */
export function axisEdges({ from, to, count, log }: Axis): [number, number] {
  const half = 0.5 / Math.max(1, count - 1);
  return log
    ? [from * (from / to) ** half, to * (to / from) ** half]
    : [from - half * (to - from), to + half * (to - from)];
}

export function checkAxis(patch: Patch, { name, from, to, log }: Axis): void {
  sweepable(patch, name, from, to);
  if (log && !(from > 0 && to > 0))
    throw new InputError(`A logarithmic axis needs positive ends, but ${name} runs from ${from} to ${to}.`);
}

export function checkPeriods(patch: Patch, periods: number): void {
  if (!Number.isInteger(periods) || periods < PERIODS[0] || periods > PERIODS[1]) {
    throw new InputError(
      `The number of periods must be a whole number from ${PERIODS[0]} to ${PERIODS[1]}, not ${periods}.`,
    );
  }
  checkCount(Math.round(periods * nominalPeriod(patch)), MOST_STEPS, 'steps for each run');
}

export function checkPlan(plan: MapPlan): MapPlan {
  checkCount(pixelCount(plan), LIMITS.mapPixels, 'map pixels');
  for (const axis of [plan.x, plan.y]) checkAxis(plan.patch, axis);
  if (plan.x.name === plan.y.name)
    throw new InputError(`Both axes are ${plan.x.name}; choose two parameters.`);
  for (const corner of [0, pixelCount(plan) - 1]) checkPeriods(pixelPatch(plan, corner), plan.periods);
  return plan;
}

export function pixelPatch({ patch, x, y }: MapPlan, pixel: number): Patch {
  return applyChanges(patch, [
    { path: x.name, value: axisValue(x, pixel % x.count) },
    { path: y.name, value: axisValue(y, Math.floor(pixel / x.count)) },
  ]);
}

/** Six digits survive single precision and a CSV file unchanged, so every route gives the same map. */
export function packVerdict(verdict: Verdict): number[] {
  return MEASURES.map(({ name }) =>
    name === 'regime' ? REGIMES.indexOf(verdict.regime) : rounded(verdict[name], 6),
  );
}

/** The verdict of a pixel, or undefined if it has not been computed. */
export function verdictAt(values: Float32Array, pixel: number): Verdict | undefined {
  const at = pixel * MEASURES.length;
  if (Number.isNaN(values[at + 1])) return undefined;
  const entries = MEASURES.map(({ name }, i) => [
    name,
    name === 'regime' ? REGIMES[values[at + i]] : rounded(values[at + i], 6),
  ]);
  return Object.fromEntries(entries) as Verdict;
}

export function columnOf(values: Float32Array, measure: MeasureName): Float32Array {
  const index = MEASURES.findIndex(({ name }) => name === measure);
  return Float32Array.from(
    { length: values.length / MEASURES.length },
    (_, pixel) => values[pixel * MEASURES.length + index],
  );
}

export function computePixels(plan: MapPlan, pixels: ArrayLike<number>): Float32Array {
  const values = new Float32Array(pixels.length * MEASURES.length);
  for (let i = 0; i < pixels.length; i++)
    values.set(packVerdict(verdictOf(pixelPatch(plan, pixels[i]), plan.periods)), i * MEASURES.length);
  return values;
}

export const emptyMap = (plan: MapPlan): Float32Array =>
  new Float32Array(pixelCount(plan) * MEASURES.length).fill(NaN);

export function storePixels(map: Float32Array, pixels: ArrayLike<number>, values: Float32Array): void {
  const size = MEASURES.length;
  for (let i = 0; i < pixels.length; i++)
    map.set(values.subarray(i * size, (i + 1) * size), pixels[i] * size);
}

export const computeMap = (plan: MapPlan): Float32Array =>
  computePixels(
    checkPlan(plan),
    Uint32Array.from({ length: pixelCount(plan) }, (_, i) => i),
  );

/** The coarsest spacing at which a map is filled in. */
export const COARSEST = 16;

/** Every pixel once: every sixteenth in each direction first, then every eighth, and so on. */
export function coarseToFine({ x, y }: MapPlan): Uint32Array {
  const order = new Uint32Array(x.count * y.count);
  let filled = 0;
  for (let spacing = COARSEST; spacing >= 1; spacing /= 2) {
    for (let row = 0; row < y.count; row += spacing) {
      for (let column = 0; column < x.count; column += spacing) {
        if (spacing === COARSEST || (row | column) & spacing) order[filled++] = row * x.count + column;
      }
    }
  }
  return order;
}

/** The share of the computed pixels that reach the wanted motion. */
export function playableFraction(values: Float32Array): number {
  let [computed, playable] = [0, 0];
  for (let at = 0; at < values.length; at += MEASURES.length) {
    if (!Number.isNaN(values[at + 1])) computed++;
    if (!Number.isNaN(values[at])) playable++;
  }
  return playable / computed;
}
