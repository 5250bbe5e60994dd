// A figure of one of the papers: what to look for, a plot, and numbers to hold against the published ones.
import type { ColourScale } from '../analysis/maps/colours.ts';
import { withParameters } from '../editing/patches.ts';
import { presetPatch } from '../editing/presets.ts';
import type { Value } from '../patch/parameter.ts';
import type { Patch } from '../patch/schema.ts';

export interface Check {
  quantity: string;
  /** What the paper says, or nothing if it is silent. */
  published: string;
  /** From a closed form, or from a recomputation that shares no code with this program. */
  expected: string;
  computed: number;
  passed: boolean;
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

export function near(
  quantity: string,
  computed: number,
  expected: number,
  tolerance: number,
  published = '',
): Check {
  return {
    quantity,
    published,
    computed,
    expected: `${Number(expected.toPrecision(7))} ± ${Number(tolerance.toPrecision(2))}`,
    passed: Math.abs(computed - expected) <= tolerance,
  };
}

export function nearPercent(
  quantity: string,
  computed: number,
  expected: number,
  percent: number,
  published = '',
): Check {
  return {
    ...near(quantity, computed, expected, Math.abs((expected * percent) / 100), published),
    expected: `${expected} ± ${percent} %`,
  };
}

export function between(
  quantity: string,
  computed: number,
  low: number,
  high: number,
  published = '',
): Check {
  const expected =
    low === -Infinity ? `under ${high}` : high === Infinity ? `over ${low}` : `${low} to ${high}`;
  return { quantity, published, computed, expected, passed: computed >= low && computed <= high };
}

export const under = (quantity: string, computed: number, limit: number, published = ''): Check =>
  between(quantity, computed, -Infinity, limit, published);
export const over = (quantity: string, computed: number, limit: number, published = ''): Check =>
  between(quantity, computed, limit, Infinity, published);
