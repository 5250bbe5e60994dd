// A figure of one of the papers: what to look for, a plot, and numbers to hold against the published ones.
import type { ColourScale } from '../analysis/maps/colours.ts';
import { withParameters } from '../editing/patches.ts';
import { presetPatch } from '../editing/presets.ts';
import type { Value } from '../patch/parameter.ts';
import type { Patch } from '../patch/schema.ts';

/**
 * What a check's pass condition tests: a paper's printed value or claim, a closed form or conservation law, a
 * measurement, or our own recomputation.
 */
export type Evidence = 'paper' | 'theory' | 'measurement' | 'regression';

export interface Check {
  quantity: string;
  /** What the paper says, or nothing if this check does not test that. */
  published: string;
  /** The pass condition. */
  expected: string;
  computed: number;
  passed: boolean;
  evidence: Evidence;
  /** Our result contradicts the paper. Such a check still passes while that result stays what we expect. */
  differs: boolean;
}

export interface Line {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  style?: 'dashed' | 'dots';
}

export interface AxisLabel {
  label: string;
  log?: boolean;
  range?: [number, number];
}

export interface Panel {
  x: AxisLabel;
  y: AxisLabel;
  lines?: Line[];
  /** RGBA rows from the top, covering both ranges, and the value behind each pixel. */
  image?: {
    width: number;
    pixels: Uint8ClampedArray<ArrayBuffer>;
    scale: ColourScale;
    values?: Float32Array;
  };
}

export interface Figure {
  preset: string;
  title: string;
  /** What to look and listen for. */
  guide: string;
  /** Misprints, values that are ours, and what does not reproduce. */
  caveat?: string;
  plot(): Panel[];
  checks(): Check[];
}

export interface Paper {
  citation: string;
  title: string;
  figures: readonly Figure[];
}

export function variant(preset: string, values: Record<string, Value> = {}): Patch {
  return withParameters(presetPatch(preset), values);
}

/** A check counts only as a regression until `evidence.ts` says that it is more. */
const checked = (quantity: string, computed: number, expected: string, passed: boolean): Check => ({
  quantity,
  published: '',
  computed,
  expected,
  passed,
  evidence: 'regression',
  differs: false,
});

export function near(quantity: string, computed: number, expected: number, tolerance: number): Check {
  const condition = `${Number(expected.toPrecision(7))} ± ${Number(tolerance.toPrecision(2))}`;
  return checked(quantity, computed, condition, Math.abs(computed - expected) <= tolerance);
}

export function nearPercent(quantity: string, computed: number, expected: number, percent: number): Check {
  return {
    ...near(quantity, computed, expected, Math.abs((expected * percent) / 100)),
    expected: `${Number(expected.toPrecision(7))} ± ${percent} %`,
  };
}

export function between(quantity: string, computed: number, low: number, high: number): Check {
  const condition =
    low === -Infinity ? `at most ${high}` : high === Infinity ? `at least ${low}` : `${low} to ${high}`;
  return checked(quantity, computed, condition, computed >= low && computed <= high);
}

export const under = (quantity: string, computed: number, limit: number): Check =>
  between(quantity, computed, -Infinity, limit);
export const over = (quantity: string, computed: number, limit: number): Check =>
  between(quantity, computed, limit, Infinity);
