<script lang="ts">
  import type { BranchPoint } from '../../engine/analysis/steady/branch.ts';
  import type { Point } from '../../engine/curves/spline.ts';
  import { clamp } from '../../engine/dsp/math.ts';
  import type { AxisLabel } from '../../engine/figures/figure.ts';
  import type { Orbit } from '../../engine/patch/events.ts';
  import { ARROWS } from '../plots/drag.ts';
  import { dot, lineThrough, shade, write, type Painter, type PlotLine } from '../plots/drawing.ts';
  import type { Frame, Zoom } from '../plots/frame.ts';
  import Plot from '../plots/Plot.svelte';
  import { steady } from './steady.svelte.ts';

  interface Props {
    name: string;
    x: AxisLabel;
    label: string;
    measure: (orbit: Orbit) => number;
    /** The bench's value of the parameter, and of this measure. */
    present: [value?: number, measured?: number];
    chosen?: BranchPoint;
    zoom: Zoom;
  }

  let { name, x, label, measure, present, chosen = $bindable(), zoom = $bindable() }: Props = $props();
  const STRETCHES = [
    { stable: true, label: 'Stable', colour: 'q', width: 2 },
    { stable: false, label: 'Unstable', colour: 'danger', style: 'dashed' },
    { stable: null, label: 'Stability undecided', colour: 'muted' },
  ] as const;

  let shown: Frame | undefined;
  const placeOf = (point: Orbit & { value: number }): Point => [point.value, measure(point)];

  /** A segment takes the stability of the end that is no landmark, since a landmark lies on the boundary. */
  const lines: PlotLine[] = $derived.by(() => {
    const { points, simulated } = steady;
    const stretches = STRETCHES.map(({ stable, ...look }) => {
      const has = (i: number): boolean =>
        i > 0 && i < points.length && points[points[i].landmark ? i - 1 : i].stable === stable;
      const path = points.flatMap((point, i): Point[] => [
        ...(has(i) || has(i + 1) ? [placeOf(point)] : []),
        ...(has(i) && !has(i + 1) ? [[NaN, NaN] as Point] : []),
      ]);
      return lineThrough(look.label, path, look);
    });
    const dots = lineThrough('Simulated', simulated.map(placeOf), { style: 'dots', colour: 'f', width: 3 });
    return [...stretches, dots].filter((line) => line.x.length > 0);
  });

  const paint: Painter = (pen, frame) => {
    shown = frame;
    const at = ([value, measured]: Point): Point => [frame.x(value), frame.y(measured)];
    let last: Point = [NaN, NaN];
    for (const point of steady.points.filter(({ landmark }) => landmark)) {
      const [left, top] = at(placeOf(point));
      const flipped = left > frame.right - 110;
      dot(pen, left, top, 3.5, 'text');
      if (Math.abs(left - last[0]) < 90 && Math.abs(top - last[1]) < 14) continue;
      write(
        pen,
        point.landmark ?? '',
        left + (flipped ? -8 : 8),
        Math.min(top + 12, frame.bottom - 8),
        'text',
        flipped ? 'right' : 'left',
      );
      last = [left, top];
    }
    const [value, measured] = present;
    if (value !== undefined) {
      shade(pen, frame, [value, value], 'accent', 0.6);
      write(pen, 'bench', frame.x(value) + 5, frame.top + 8, 'accent');
      if (measured !== undefined) dot(pen, ...at([value, measured]), 5, 'accent');
    }
    if (chosen) dot(pen, ...at(placeOf(chosen)), 5, 'qo');
  };

  function point(at: Point | undefined): void {
    if (!at || !shown) return;
    const { x, y } = shown;
    const distances = steady.points
      .map(placeOf)
      .map(([a, b]) => Math.hypot(x(a) - x(at[0]), y(b) - y(at[1])));
    chosen = steady.points[distances.indexOf(Math.min(...distances))];
  }

  function onkey(event: KeyboardEvent): void {
    const [step, { points }] = [ARROWS[event.key]?.[0], steady];
    if (step) chosen = points[clamp(points.indexOf(chosen as BranchPoint) + step, 0, points.length - 1)];
    else if (event.key === 'Enter' && chosen) steady.play(chosen);
    else return;
    event.stopPropagation();
  }

  let hover: Point | undefined = $state.raw();
</script>

<Plot
  name="{name}. The arrows walk along the branch, and Enter plays."
  {x}
  y={{ label }}
  {lines}
  legend
  {paint}
  {onkey}
  bind:zoom
  bind:hover={() => hover, (at) => point((hover = at))}
  onpick={() => chosen && steady.play(chosen)}
/>
