<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import type { Point } from '../../engine/curves/spline.ts';
  import { extent } from '../../engine/dsp/math.ts';
  import type { AxisLabel } from '../../engine/figures/figure.ts';
  import { barWidth, LEGEND_OVERHANG, legendHeight } from '../../engine/plotting/legend.ts';
  import type { Painter } from '../../engine/plotting/pen.ts';
  import { drawContent, X_AXIS, Y_AXIS, type PlotContent } from '../../engine/plotting/plot.ts';
  import { finiteExtent, rangeOf, scaleOf, short } from '../../engine/plotting/scales.ts';
  import type { Column } from '../../engine/plotting/sheet.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { Axes, type Layout } from './axes.ts';
  import { columnsOfPlot } from './columns.ts';
  import { ARROWS, drag, travel } from './drag.ts';
  import { offerExport } from './exporting.ts';
  import { moved, steadyRange, type Frame, type Zoom } from './frame.ts';

  /** Its painter is called again whenever what it reads changes. */
  interface Props extends PlotContent {
    /** For those who cannot see it. */
    name: string;
    /** With `about`, an axis fits that range loosely instead of fitting the lines. */
    x: AxisLabel & { about?: Point };
    y: AxisLabel & { about?: Point };
    /** Draws in print what the overlay shows on the screen. */
    printed?: Painter;
    /** Room above, for a caption. */
    headroom?: number;
    zooms?: 'x' | 'xy' | 'none';
    zoom?: Zoom;
    /** The values under the pointer. */
    hover?: Point;
    /** Words for those values; empty for none. */
    describe?: (point: Point) => string;
    /** What to export, if not the lines. */
    columns?: () => Column[] | Promise<Column[]>;
    /** Handlers that stop the event keep it from panning or zooming. */
    onpress?: (event: PointerEvent, frame: Frame) => void;
    onkey?: (event: KeyboardEvent, frame: Frame) => void;
    ondouble?: (event: MouseEvent, frame: Frame) => void;
    /** A click that did not pan. */
    onpick?: (point: Point, frame: Frame) => void;
    overlay?: Snippet<[Frame]>;
  }

  let { zoom = $bindable({}), hover = $bindable(), zooms = 'xy', lines = [], ...props }: Props = $props();

  let element: HTMLElement;
  let [width, height] = $state([0, 0]);
  let axes: Axes | undefined = $state.raw();
  let pressed = $state(false);
  const fitted: Zoom = {};

  /** An axis stands still under the pointer, even though what is dragged would stretch it. */
  function fit(key: 'x' | 'y'): Point {
    const { range, about, log } = props[key];
    if (pressed && fitted[key]) return fitted[key];
    const wanted = (): Point =>
      about ??
      finiteExtent(
        lines.map((line) => line[key]),
        log,
      );
    return (fitted[key] = range
      ? extent(range)
      : steadyRange(fitted[key], wanted(), key === 'x' ? 0.02 : 0.12, log));
  }

  const ranges = $derived([...(zoom.x ?? fit('x')), ...(zoom.y ?? fit('y'))].join());
  // Compared as text, so that new data in the same layout rebuild nothing.
  const layoutText = $derived.by(() => {
    const right = props.margin ?? (props.image ? barWidth(props.image.scale) : 14);
    const above = props.legend ? legendHeight(lines, width - Y_AXIS - right + LEGEND_OVERHANG) : 0;
    const [x, y] = [props.x, props.y].map(({ label, log }) => ({ label, log }));
    const top = (props.headroom ?? 6) + above;
    return JSON.stringify({
      width,
      height,
      top,
      right,
      x,
      y,
      stacked: props.stacked ?? false,
      zoom: settings.scale,
    });
  });
  const layout = $derived(JSON.parse(layoutText) as Layout);

  const frame: Frame = $derived.by(() => {
    const [x0, x1, y0, y1] = ranges.split(',').map(Number);
    const [right, bottom] = [width - layout.right, height - (layout.stacked ? 0 : X_AXIS)];
    const x = scaleOf([x0, x1], [Y_AXIS, right], layout.x.log);
    const y = scaleOf([y0, y1], [bottom, layout.top], layout.y.log);
    const at = ({ clientX, clientY }: MouseEvent): Point => {
      const box = element.getBoundingClientRect();
      return [x.invert((clientX - box.x) / layout.zoom), y.invert((clientY - box.y) / layout.zoom)];
    };
    return { x, y, left: Y_AXIS, right, top: layout.top, bottom, at };
  });
  const roomy = $derived(frame.right > frame.left + 10 && frame.bottom > frame.top + 10);

  $effect(() => {
    if (!roomy) return;
    const made = new Axes(
      element,
      layout,
      untrack(() => frame),
    );
    axes = made;
    return () => {
      made.destroy();
      axes = undefined;
    };
  });

  $effect(() => {
    const { x, y, image, paint, legend } = props;
    axes?.show(frame, (pen, area) => drawContent(pen, area, { x, y, lines, image, paint, legend }));
  });

  /** As it stands on the screen, zoom included. */
  function printed(): { plot: PlotContent } {
    const { x, y, image, legend, stacked, caption, margin } = props;
    const paint: Painter = (pen, area) => [props.paint, props.printed].forEach((each) => each?.(pen, area));
    const [across, up] = [frame.x, frame.y].map(rangeOf);
    const placed = image && { ...image, x: image.x ?? x.range, y: image.y ?? y.range };
    return {
      plot: {
        x: { ...x, range: across },
        y: { ...y, range: up },
        image: placed,
        lines,
        paint,
        legend,
        stacked,
        caption,
        margin,
      },
    };
  }

  offerExport({
    element: () => element,
    printed,
    columns: async () =>
      props.columns ? [await props.columns()] : columnsOfPlot({ ...props, lines }, rangeOf(frame.x)),
  });

  function move(from: Frame, about: Point, factor: Point, pan: Point = [0, 0]): void {
    if (zooms === 'none') return;
    const x = moved(from.x, about[0], factor[0], pan[0]);
    zoom = zooms === 'x' ? { x } : { x, y: moved(from.y, about[1], factor[1], pan[1]) };
  }

  function onwheel(event: WheelEvent): void {
    if (zooms === 'none') return;
    event.preventDefault();
    const [x, y] = frame.at(event);
    const about: Point = [frame.x(x), frame.y(y)];
    const factor = Math.exp((event.deltaY || event.deltaX) * (event.deltaMode ? 0.05 : 0.002));
    // Over an axis, only that axis zooms.
    move(frame, about, [about[0] < frame.left ? 1 : factor, about[1] > frame.bottom ? 1 : factor]);
  }

  function hold(): void {
    pressed = true;
    addEventListener('pointerup', () => (pressed = false), { once: true });
  }

  function onpointerdown(press: PointerEvent): void {
    if (press.button === 0) props.onpress?.(press, frame);
    if (press.cancelBubble || press.button === 2) return;
    const from = frame;
    drag(
      press,
      (event) => move(from, [0, 0], [1, 1], travel(press, event)),
      (event, panned) => !panned && hover && props.onpick?.(from.at(event), from),
    );
  }

  function onpointermove(event: PointerEvent): void {
    const point = frame.at(event);
    const [x, y] = [frame.x(point[0]), frame.y(point[1])];
    hover = x >= frame.left && x <= frame.right && y >= frame.top && y <= frame.bottom ? point : undefined;
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    props.onkey?.(event, frame);
    if (event.cancelBubble) return event.preventDefault();
    const arrow = ARROWS[event.key];
    const factor = { '+': 0.8, '=': 0.8, '-': 1.25 }[event.key];
    const centre: Point = [(frame.left + frame.right) / 2, (frame.top + frame.bottom) / 2];
    if (arrow) move(frame, centre, [1, 1], [-24 * arrow[0], 24 * arrow[1]]);
    else if (factor) move(frame, centre, [factor, factor]);
    else if (event.key === '0') zoom = {};
    else return;
    event.preventDefault();
  }

  const words = $derived(hover && (props.describe?.(hover) ?? `${short(hover[0])}, ${short(hover[1])}`));
</script>

<div class="plot" bind:clientWidth={width} bind:clientHeight={height}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    bind:this={element}
    class="surface"
    role="application"
    aria-label={props.name}
    tabindex="0"
    data-ranges={ranges}
    {onwheel}
    {onkeydown}
    {onpointerdown}
    {onpointermove}
    onpointerdowncapture={hold}
    onpointerleave={() => (hover = undefined)}
    ondblclick={(event) => (props.ondouble ? props.ondouble(event, frame) : (zoom = {}))}
  >
    {#if roomy}
      {@const box = { width: frame.right - frame.left, height: frame.bottom - frame.top }}
      <svg
        aria-hidden="true"
        {...box}
        viewBox="{frame.left} {frame.top} {box.width} {box.height}"
        style="left: {frame.left}px; top: {frame.top}px"
      >
        {@render props.overlay?.(frame)}
      </svg>
    {/if}
  </div>
  <div class="corner row" style="top: {frame.top}px; right: {layout.right}px">
    {#if words}<span class="muted">{words}</span>{/if}
    {#if (zoom.x ?? zoom.y) && !props.stacked}
      <button title="Show everything (0)" onclick={() => (zoom = {})}>Fit</button>
    {/if}
  </div>
</div>

<style>
  .plot {
    position: relative;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  .surface {
    position: absolute;
    inset: 0;
    overflow: hidden;
    cursor: crosshair;
    touch-action: none;
    user-select: none;
  }
  svg,
  .corner {
    position: absolute;
    z-index: 1;
  }
  span {
    padding: 0 4px;
    border-radius: 3px;
    background: var(--panel);
  }
  .corner {
    pointer-events: none;
  }
  button {
    height: 20px;
    pointer-events: auto;
  }
</style>
