// What a pointer or a key does to a list of handles. Each returns a new list.
import simplify from 'simplify-js';
import { clamp, countLeading } from '../dsp/math.ts';
import { movedTo, type Handle, type Point } from './spline.ts';

/** A handle cannot pass its neighbours; meeting one makes a vertical segment. */
export function moveHandle(handles: readonly Handle[], index: number, [x, y]: Point): Handle[] {
  const low = handles[index - 1]?.[0] ?? -Infinity;
  const high = handles[index + 1]?.[0] ?? Infinity;
  return handles.with(index, movedTo(handles[index], [clamp(x, low, high), y]));
}

/** The new handle is smooth if a neighbour is. */
export function insertHandle(
  handles: readonly Handle[],
  [x, y]: Point,
): { handles: Handle[]; index: number } {
  const index = countLeading(handles.length, (i) => handles[i][0] <= x);
  const smooth = handles[index - 1]?.length === 3 || handles[index]?.length === 3;
  return { handles: handles.toSpliced(index, 0, smooth ? [x, y, 'smooth'] : [x, y]), index };
}

export function withSmoothness([x, y]: Handle, smooth: boolean): Handle {
  return smooth ? [x, y, 'smooth'] : [x, y];
}

/**
 * Replaces the stretch under a freehand stroke by a few smooth handles. Where the stroke doubles back, its
 * later pass wins. `pixel` is the size of one screen pixel in the curve's units.
 */
export function applyStroke(handles: readonly Handle[], stroke: readonly Point[], pixel: Point): Handle[] {
  const columns = new Map<number, number>();
  stroke.forEach(([x, y], i) => {
    const column = Math.round(x / pixel[0]);
    const previous = Math.round(stroke[Math.max(0, i - 1)][0] / pixel[0]);
    for (let c = Math.min(column, previous) + 1; c < Math.max(column, previous); c++) columns.delete(c);
    columns.set(column, y / pixel[1]);
  });
  const path = [...columns].sort(([a], [b]) => a - b).map(([x, y]) => ({ x, y }));
  if (path.length < 2) return [...handles];
  // The ends are corners, or the old handles beside them would bend the stroke.
  const drawn = simplify(path, 1.5, true).map(({ x, y }, i, all) =>
    withSmoothness([x * pixel[0], y * pixel[1]], i > 0 && i < all.length - 1),
  );
  const [first, last] = [drawn[0][0], drawn[drawn.length - 1][0]];
  return [...handles.filter(([x]) => x < first), ...drawn, ...handles.filter(([x]) => x > last)];
}
