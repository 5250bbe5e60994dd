// The curved segments of OpenWInD's bore files, as functions of position.
import { InputError } from '../../errors.ts';

export interface Segment {
  x0: number;
  x1: number;
  r0: number;
  r1: number;
}

type Radius = (x: number) => number;

export const STRAIGHT = ['linear', 'cone', 'cylinder'];
export const SHAPES = [...STRAIGHT, 'exponential', 'bessel', 'circle', 'spline'];

export function exponential({ x0, x1, r0, r1 }: Segment): Radius {
  return (x) => r0 * (r1 / r0) ** ((x - x0) / (x1 - x0));
}

export function bessel({ x0, x1, r0, r1 }: Segment, alpha: number): Radius {
  if (r0 === r1 || alpha === 0)
    throw new InputError('a Bessel segment needs two different radii and an exponent that is not zero');
  const q = (r1 / r0) ** (1 / alpha);
  const pole = (x0 - q * x1) / (1 - q);
  return (x) => r0 * ((x0 - pole) / (x - pole)) ** alpha;
}

/** A positive radius sags towards the axis. */
export function circle({ x0, x1, r0, r1 }: Segment, radius: number): Radius {
  const chord = Math.hypot(x1 - x0, r1 - r0);
  if (Math.abs(radius) < chord / 2) throw new InputError('the circle is too small to pass through both ends');
  const lift = (Math.sign(radius) * Math.sqrt(radius ** 2 - (chord / 2) ** 2)) / chord;
  const [centreX, centreR] = [(x0 + x1) / 2 - lift * (r1 - r0), (r0 + r1) / 2 + lift * (x1 - x0)];
  return (x) => centreR - Math.sign(radius) * Math.sqrt(Math.max(0, radius ** 2 - (x - centreX) ** 2));
}

/** The natural cubic spline through the points. */
export function spline(xs: readonly number[], rs: readonly number[]): Radius {
  const widths = xs.slice(1).map((x, i) => x - xs[i]);
  if (widths.some((width) => width <= 0))
    throw new InputError('a spline’s inner positions must rise, between its ends');
  const curvature = xs.map(() => 0);
  const upper = xs.map(() => 0);
  for (let i = 1; i < xs.length - 1; i++) {
    const pivot = 2 * (widths[i - 1] + widths[i]) - widths[i - 1] * upper[i - 1];
    const bend = 6 * ((rs[i + 1] - rs[i]) / widths[i] - (rs[i] - rs[i - 1]) / widths[i - 1]);
    upper[i] = widths[i] / pivot;
    curvature[i] = (bend - widths[i - 1] * curvature[i - 1]) / pivot;
  }
  for (let i = xs.length - 2; i > 0; i--) curvature[i] -= upper[i] * curvature[i + 1];
  return (x) => {
    const i = Math.min(
      widths.length - 1,
      Math.max(
        0,
        xs.findLastIndex((knot) => knot <= x),
      ),
    );
    const after = (x - xs[i]) / widths[i];
    const before = 1 - after;
    return (
      before * rs[i] +
      after * rs[i + 1] +
      (((before ** 3 - before) * curvature[i] + (after ** 3 - after) * curvature[i + 1]) * widths[i] ** 2) / 6
    );
  };
}
