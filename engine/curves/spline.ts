// Drawn curves: handles joined by straight or smooth segments that never overshoot (Steffen 1990).
import { z } from 'zod';
import { countLeading } from '../dsp/math.ts';
import { LIMITS } from '../limits.ts';

/** A handle is a corner unless marked smooth. Two handles at one x make a vertical segment. */
export type Handle = [x: number, y: number] | [x: number, y: number, kind: 'smooth'];
export type Point = [x: number, y: number];

const LARGEST = 1e9;

function isHandle(item: unknown): item is Handle {
  if (!Array.isArray(item) || !(item.length === 2 || (item.length === 3 && item[2] === 'smooth')))
    return false;
  return [item[0], item[1]].every((value) => typeof value === 'number' && Math.abs(value) <= LARGEST);
}

function faultIn(handles: unknown): string | undefined {
  if (!Array.isArray(handles)) return 'must be a list of [x, y] points';
  if (handles.length > LIMITS.points) return `has ${handles.length} points, over the limit of 100,000`;
  const malformed = handles.findIndex((item) => !isHandle(item));
  if (malformed >= 0)
    return `point ${malformed + 1} must be [x, y] or [x, y, "smooth"], with numbers under 1e9`;
  const backwards = (handles as Handle[]).findIndex(([x], i, all) => i > 0 && x < all[i - 1][0]);
  return backwards >= 0 ? `point ${backwards + 1} goes backwards in x` : undefined;
}

export const handlesSchema = z.custom<Handle[]>((value) => !faultIn(value), {
  error: (issue) => faultIn(issue.input),
});

export const curveSchema = handlesSchema.refine(
  (handles) => handles.length >= 2 && handles[handles.length - 1][0] > handles[0][0],
  'needs at least two points with different x',
);

/** y = c₀ + c₁s + c₂s² + c₃s³, where s is the distance from the segment's start. */
export type Cubic = [c0: number, c1: number, c2: number, c3: number];

export function cubicAt([c0, c1, c2, c3]: Cubic, s: number): number {
  return c0 + s * (c1 + s * (c2 + s * c3));
}

const width = (handles: readonly Handle[], i: number): number => handles[i + 1][0] - handles[i][0];
const secant = (handles: readonly Handle[], i: number): number =>
  (handles[i + 1][1] - handles[i][1]) / width(handles, i);

function isSmooth(handles: readonly Handle[], i: number): boolean {
  const inner = i > 0 && i < handles.length - 1;
  return inner && handles[i].length === 3 && width(handles, i - 1) > 0 && width(handles, i) > 0;
}

/** The slope of the parabola through a handle and its neighbours, limited so that both sides stay monotonic. */
function smoothSlope(handles: readonly Handle[], i: number): number {
  const before = secant(handles, i - 1);
  const after = secant(handles, i);
  if (before * after <= 0) return 0;
  const [left, right] = [width(handles, i - 1), width(handles, i)];
  const parabolic = (before * right + after * left) / (left + right);
  return Math.sign(before) * Math.min(2 * Math.abs(before), 2 * Math.abs(after), Math.abs(parabolic));
}

/** The segment from handle `i` to the next, which must lie further right. */
export function segmentOf(handles: readonly Handle[], i: number): Cubic {
  const slope = secant(handles, i);
  const h = width(handles, i);
  const start = isSmooth(handles, i) ? smoothSlope(handles, i) : undefined;
  const end = isSmooth(handles, i + 1) ? smoothSlope(handles, i + 1) : undefined;
  const y = handles[i][1];
  // Beside a corner the segment is the parabola that meets the smooth end.
  if (start === undefined)
    return end === undefined ? [y, slope, 0, 0] : [y, 2 * slope - end, (end - slope) / h, 0];
  if (end === undefined) return [y, start, (slope - start) / h, 0];
  return [y, start, (3 * slope - 2 * start - end) / h, (start + end - 2 * slope) / (h * h)];
}

/** Constant beyond the ends; on a vertical segment, the value to its right. */
export function curveAt(handles: readonly Handle[], x: number): number {
  const next = countLeading(handles.length, (i) => handles[i][0] <= x);
  if (next === 0) return handles[0][1];
  if (next === handles.length) return handles[next - 1][1];
  return cubicAt(segmentOf(handles, next - 1), x - handles[next - 1][0]);
}

/** Points close enough together to draw the curve with straight lines. */
export function trace(handles: readonly Handle[], stepsPerSegment = 16): Point[] {
  const points: Point[] = [];
  handles.forEach(([x, y], i) => {
    points.push([x, y]);
    if (i === handles.length - 1 || !(isSmooth(handles, i) || isSmooth(handles, i + 1))) return;
    const segment = segmentOf(handles, i);
    for (let step = 1; step < stepsPerSegment; step++) {
      const s = (width(handles, i) * step) / stepsPerSegment;
      points.push([x + s, cubicAt(segment, s)]);
    }
  });
  return points;
}

export function movedTo(handle: Handle, [x, y]: Point): Handle {
  return handle.length === 3 ? [x, y, 'smooth'] : [x, y];
}

/** The curve under a change of coordinates that is linear in each. */
export function mapHandles(handles: readonly Handle[], map: (x: number, y: number) => Point): Handle[] {
  return handles.map((handle) => movedTo(handle, map(handle[0], handle[1])));
}
