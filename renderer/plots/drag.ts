import { settings } from '../state/settings.svelte.ts';

/** A press that moves less than this many pixels is a click. */
const SLACK = 3;

/** Follows the pointer from a press until it is let go, wherever it goes. */
export function drag(
  press: PointerEvent,
  move: (event: PointerEvent) => void,
  end?: (event: PointerEvent, moved: boolean) => void,
): void {
  press.stopPropagation();
  const following = new AbortController();
  let moved = false;
  const follow = (event: PointerEvent): void => {
    moved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= SLACK;
    if (moved) move(event);
  };
  const release = (event: PointerEvent): void => {
    following.abort();
    end?.(event, moved);
  };
  addEventListener('pointermove', follow, following);
  addEventListener('pointerup', release, following);
  addEventListener('pointercancel', release, following);
}

/** How far the pointer has gone, in the pixels of a plot. */
export const travel = (from: MouseEvent, to: MouseEvent): [right: number, down: number] => [
  (to.clientX - from.clientX) / settings.scale,
  (to.clientY - from.clientY) / settings.scale,
];

export const ARROWS: Record<string, [right: number, up: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
