// Ranges, ticks and the numbers on them.
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import type { Point } from '../curves/spline.ts';
import { rounded } from '../dsp/math.ts';

export type Scale = ScaleContinuousNumeric<number, number>;

export const scaleOf = (range: Point, pixels: Point, log = false): Scale =>
  (log ? scaleLog() : scaleLinear()).domain(range).range(pixels);

/** The same mapping without the library's generality, for lines of thousands of points. */
export function quickly(scale: Scale): (value: number) => number {
  const [[low, high], [from, to]] = [scale.domain(), scale.range()];
  const log = 'base' in scale;
  const slope = (to - from) / (log ? Math.log(high / low) : high - low);
  return (value) => from + slope * (log ? Math.log(value / low) : value - low);
}

export const rangeOf = (scale: Scale): Point => scale.domain() as Point;

export function finiteExtent(series: readonly ArrayLike<number>[], log = false): Point {
  let [low, high] = [Infinity, -Infinity];
  for (const values of series)
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value) || (log && value <= 0)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  return low <= high ? [low, high] : log ? [1, 10] : [0, 0];
}

export function padded([low, high]: Point, share: number, log = false): Point {
  if (log) return padded([Math.log(low), Math.log(high)], share).map(Math.exp) as Point;
  const flat = high - low <= 1e-9 * Math.max(1e-3, Math.abs(high));
  const margin = flat ? Math.abs(high) / 10 || 1 : share * (high - low);
  return [low - margin, high + margin];
}

/** In pixels. */
const CLOSEST_TICKS = 13;

export function ticksOf(scale: Scale, log: boolean, spacing: number): number[] {
  const [from, to] = scale.range();
  const count = Math.max(2, Math.abs(to - from) / spacing);
  const [low, high] = rangeOf(scale);
  if (!log || high / low < 4) {
    const even = (wanted: number): number[] => scaleLinear().domain([low, high]).ticks(wanted);
    // One tick gives no scale.
    const ticks = even(count).length > 1 ? even(count) : even(count + 1.5);
    const crowded = ticks.length > 2 && Math.abs(scale(ticks[1]) - scale(ticks[0])) < CLOSEST_TICKS;
    return crowded ? [ticks[0], ticks[ticks.length - 1]] : ticks;
  }
  const decades = Math.log10(high / low);
  const leads = count > 2.2 * decades || decades < 1.3 ? '125' : count > 1.5 * decades ? '13' : '1';
  return scale.ticks(Math.max(count, 10)).filter((tick) => leads.includes(tick.toExponential(0)[0]));
}

/** A number for a label: a true minus, and a power of ten where that is shorter. */
export function short(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  const near = rounded(value, digits);
  const text = size !== 0 && (size < 1e-3 || size >= 1e5) ? near.toExponential() : String(near);
  return text.replace('e+', 'e').replaceAll('-', '−');
}

export const signed = (value: number): string =>
  `${Math.round(value) < 0 ? '−' : '+'}${Math.abs(Math.round(value))}`;
