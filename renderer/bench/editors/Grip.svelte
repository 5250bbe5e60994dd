<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { drag, travel } from '../../plots/drag.ts';
  import type { Frame } from '../../plots/frame.ts';
  import { bench } from '../../state/bench.svelte.ts';

  interface Props {
    frame: Frame;
    at: Point;
    name: string;
    square?: boolean;
    chosen?: boolean;
    size?: number;
    /** Called at the press. What it returns is told each place that the grip is dragged to. */
    grab: () => (to: Point) => void;
    ondouble?: () => void;
  }

  /** A drag this close to level or upright is taken to be meant so. */
  const WOBBLE = 0.12;

  const { frame, at, name, square, chosen, size = 4, grab, ondouble }: Props = $props();

  function onpointerdown(press: PointerEvent): void {
    if (press.button !== 0) return;
    const [moveTo, { x, y }, from] = [grab(), frame, at];
    // By differences, so that a grip neither jumps to the pointer nor shifts along an axis that was left alone.
    const follow = (event: PointerEvent): void => {
      const [dx, dy] = travel(press, event);
      const [right, down] = [dx, dy].map((part) => (Math.abs(part) < WOBBLE * Math.hypot(dx, dy) ? 0 : part));
      moveTo([right ? x.invert(x(from[0]) + right) : from[0], down ? y.invert(y(from[1]) + down) : from[1]]);
    };
    drag(press, follow, () => bench.commit());
  }

  function ondblclick(event: MouseEvent): void {
    event.stopPropagation();
    ondouble?.();
  }
</script>

<g
  role="presentation"
  transform="translate({frame.x(at[0])} {frame.y(at[1])})"
  data-grip={name}
  {onpointerdown}
  {ondblclick}
>
  <circle r={size + 4} fill="transparent" cursor="grab" />
  <rect
    class="grip"
    class:chosen
    x={-size}
    y={-size}
    width={2 * size}
    height={2 * size}
    rx={square ? 1 : size}
  />
</g>
