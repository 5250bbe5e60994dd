// Drawn curves: handles joined by straight or smooth segments that never overshoot (Steffen 1990).
import { z } from 'zod';
import { countUpTo } from '../dsp/math.ts';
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

export function cubicAt(cubic: Cubic, s: number): number {
  return cubic[0] + s * (cubic[1] + s * (cubic[2] + s * cubic[3]));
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
  const left = width(handles, i - 1);
  const right = width(handles, i);
  const parabolic = (before * right + after * left) / (left + right);
  return Math.sign(before) * Math.min(2 * Math.abs(before), 2 * Math.abs(after), Math.abs(parabolic));
}

/** The segment from handle `i` to the next, which must lie further right. */
export function segmentOf(handles: readonly Handle[], i: number, into: Cubic = [0, 0, 0, 0]): Cubic {
  const slope = secant(handles, i);
  const h = width(handles, i);
  const smoothStart = isSmooth(handles, i);
  const smoothEnd = isSmooth(handles, i + 1);
  const end = smoothEnd ? smoothSlope(handles, i + 1) : slope;
  // Beside a corner the segment is the parabola that meets the smooth end.
  const start = smoothStart ? smoothSlope(handles, i) : 2 * slope - end;
  const cubic = smoothStart && smoothEnd;
  into[0] = handles[i][1];
  into[1] = start;
  into[2] = (cubic ? 3 * slope - 2 * start - end : slope - start) / h;
  into[3] = cubic ? (start + end - 2 * slope) / (h * h) : 0;
  return into;
}

const segment: Cubic = [0, 0, 0, 0];

/** Constant beyond the ends; on a vertical segment, the value to its right. It allocates nothing. */
export function curveAt(handles: readonly Handle[], x: number): number {
  const next = countUpTo(handles, x);
  if (next === 0) return handles[0][1];
  if (next === handles.length) return handles[next - 1][1];
  return cubicAt(segmentOf(handles, next - 1, segment), x - handles[next - 1][0]);
}

/** Points close enough together to draw the curve with straight lines. */
export function trace(handles: readonly Handle[], stepsPerSegment = 16): Point[] {
  const points: Point[] = [];
  handles.forEach(([x, y], i) => {
    points.push([x, y]);
    if (i === handles.length - 1 || !(isSmooth(handles, i) || isSmooth(handles, i + 1))) return;
    segmentOf(handles, i, segment);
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
