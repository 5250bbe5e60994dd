// A plot's geometry: its ranges, its ticks, and the way between values and pixels.
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import type { Point } from '../../engine/curves/spline.ts';
import { rounded } from '../../engine/dsp/math.ts';

export type Scale = ScaleContinuousNumeric<number, number>;

/** In CSS pixels from the plot's top left corner. */
export interface Frame {
  x: Scale;
  y: Scale;
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** The values under the pointer. */
  at(event: MouseEvent): Point;
}

/** The ranges that the user has zoomed to. Without one, an axis fits its data. */
export interface Zoom {
  x?: Point;
  y?: Point;
}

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

/** The size of one pixel in each direction, on linear axes. */
export const pixelOf = ({ x, y }: Frame): Point => [x.invert(1) - x.invert(0), y.invert(0) - y.invert(1)];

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

/** Keeps the range that is showing for as long as the data fit it reasonably, so that axes do not twitch. */
export function steadyRange(shown: Point | undefined, wanted: Point, share: number, log = false): Point {
  const fitted = padded(wanted, share, log);
  if (!shown || wanted[0] < shown[0] || wanted[1] > shown[1]) return fitted;
  return fitted[1] - fitted[0] > 0.6 * (shown[1] - shown[0]) ? shown : fitted;
}

/** The range after a zoom about one pixel and a pan by some others. */
export function moved(scale: Scale, about: number, factor: number, pan = 0): Point {
  const [low, high] = scale.range().map((pixel) => scale.invert(about + factor * (pixel - about) - pan));
  const usable = Number.isFinite(high - low) && high - low > 1e-9 * Math.abs(high);
  return usable ? [low, high] : rangeOf(scale);
}

export function ticksOf(scale: Scale, log: boolean, spacing: number): number[] {
  const [from, to] = scale.range();
  const count = Math.max(2, Math.abs(to - from) / spacing);
  const [low, high] = rangeOf(scale);
  if (!log || high / low < 4) {
    const even = (wanted: number): number[] => scaleLinear().domain([low, high]).ticks(wanted);
    // One tick gives no scale.
    return even(count).length > 1 ? even(count) : even(count + 1.5);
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
