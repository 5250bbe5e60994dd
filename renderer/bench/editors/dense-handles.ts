// Where handles crowd, only some are shown, and the others follow those. Zooming in reveals them.
import { moveHandle } from '../../../engine/curves/editing.ts';
import { movedTo, type Handle, type Point } from '../../../engine/curves/spline.ts';
import { clamp, mix, smoothstep } from '../../../engine/dsp/math.ts';
import type { Frame } from '../../plots/frame.ts';

const LEAST_GAP = 18;
const MOST_SHOWN = 60;

/** The indices of the handles to show. The ends and the `chosen` one are always among them. */
export function shownHandles(handles: readonly Handle[], frame: Frame, chosen?: number): number[] {
  const places = handles.map(([x, y]): Point => [frame.x(x), frame.y(y)]);
  const inView = (i: number): boolean => places[i]?.[0] >= frame.left && places[i][0] <= frame.right;
  const apart = (i: number, k: number): number =>
    Math.hypot(places[i][0] - places[k][0], places[i][1] - places[k][1]);
  // A corner between smooth stretches, or a step, is a feature of the curve.
  const fixed = (i: number): boolean =>
    i === chosen ||
    !(inView(i - 1) && inView(i + 1)) ||
    handles[i][0] === handles[i - 1][0] ||
    handles[i][0] === handles[i + 1][0] ||
    (!handles[i][2] && Boolean(handles[i - 1][2] ?? handles[i + 1][2]));
  const near = [...handles.keys()].filter((i) => inView(i - 1) || inView(i) || inView(i + 1));
  for (let gap = LEAST_GAP; ; gap *= 1.5) {
    const shown: number[] = [];
    for (const i of near) {
      const last = shown.at(-1);
      const crowded = last !== undefined && apart(last, i) < gap;
      if (crowded && fixed(i) && !fixed(last)) shown.pop();
      if (!crowded || fixed(i)) shown.push(i);
    }
    if (shown.length <= MOST_SHOWN || gap > frame.right) return shown;
  }
}

/** Moves one handle, and bends the hidden ones between it and its shown neighbours along with it. */
export function moveAmong(
  handles: readonly Handle[],
  shown: readonly number[],
  index: number,
  to: Point,
): Handle[] {
  const before = shown.findLast((i) => i < index) ?? index - 1;
  const after = shown.find((i) => i > index) ?? index + 1;
  const [x, y] = handles[index];
  // A crowd cannot be squeezed onto one x.
  const limit = (anchor: number, open: number): number =>
    handles[anchor] ? mix(handles[anchor][0], x, Math.abs(anchor - index) > 1 ? 0.01 : 0) : open;
  const reached = clamp(to[0], limit(before, -Infinity), limit(after, Infinity));
  const bent = handles.map((handle, i) => {
    if (i <= before || i >= after || i === index) return handle;
    const anchor = handles[i < index ? before : after][0];
    const share = (handle[0] - anchor) / (x - anchor) || 0;
    return movedTo(handle, [mix(anchor, reached, share), handle[1] + smoothstep(share) * (to[1] - y)]);
  });
  return moveHandle(bent, index, [reached, to[1]]);
}
