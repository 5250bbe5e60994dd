// A plot on the screen, where it can be pointed at, zoomed and panned.
import type { Point } from '../../engine/curves/spline.ts';
import type { Area } from '../../engine/plotting/pen.ts';
import { padded, rangeOf, type Scale } from '../../engine/plotting/scales.ts';

export interface Frame extends Area {
  /** The values under the pointer. */
  at(event: MouseEvent): Point;
}

/** The ranges that the user has zoomed to. Without one, an axis fits its data. */
export interface Zoom {
  x?: Point;
  y?: Point;
}

/** The size of one pixel in each direction, on linear axes. */
export const pixelOf = ({ x, y }: Frame): Point => [x.invert(1) - x.invert(0), y.invert(0) - y.invert(1)];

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
