<script lang="ts" module>
  import type { BranchPoint } from '../../engine/analysis/steady/branch.ts';
  import type { Point } from '../../engine/curves/spline.ts';
  import { clamp } from '../../engine/dsp/math.ts';
  import { dot, lineThrough, shade, type PlotLine } from '../../engine/plotting/drawing.ts';
  import { keyOf } from '../../engine/plotting/legend.ts';
  import type { Area, Painter } from '../../engine/plotting/pen.ts';
  import { BRANCH_MEASURES, branchPlot, type BranchMeasure } from '../../engine/plotting/results.ts';
  import { ARROWS } from '../plots/drag.ts';
  import type { Zoom } from '../plots/frame.ts';
  import Plot from '../plots/Plot.svelte';
  import { pins } from '../state/pins.svelte.ts';
  import { steady, type ShownBranch } from './steady.svelte.ts';

  /** Only branches with the same axes can be laid together. */
  export const quantityOf = ({ x, y }: ReturnType<typeof branchPlot>): string =>
    `${y.label} against ${x.label}`;
</script>

<script lang="ts">
  interface Props {
    name: string;
    branch: ShownBranch;
    measure: BranchMeasure;
    /** What the bench now sounds, by this measure. */
    sounding?: number;
    chosen?: BranchPoint;
    zoom: Zoom;
  }

  let { name, branch, measure, sounding, chosen = $bindable(), zoom = $bindable() }: Props = $props();
  const { points, simulated } = $derived(branch);
  const plot = $derived(branchPlot(branch, measure));
  const pinned = $derived(pins.branch.beside(quantityOf(plot), { patch: branch.patch }));
  const placeOf = (point: ShownBranch['simulated'][number]): Point => [
    point.value,
    BRANCH_MEASURES[measure].of(point),
  ];

  const lines: PlotLine[] = $derived([
    ...pinned.lines,
    ...plot.lines.map((line, i) =>
      i === 0 && pinned.label ? { ...line, label: `${pinned.label} (${line.label.toLowerCase()})` } : line,
    ),
    ...(simulated.length > 0
      ? [lineThrough('Simulated', simulated.map(placeOf), { style: 'dots', colour: 'f', width: 3 })]
      : []),
    ...(steady.present === undefined ? [] : [keyOf('On the bench', 'accent', { width: 1 })]),
    keyOf('Chosen', 'qo', { style: 'dots', width: 4 }),
  ]);

  let hover: Point | undefined = $state.raw();
  let shown: Area | undefined;

  const paint: Painter = (pen, area) => {
    const { present } = steady;
    const mark = ([value, measured]: Point, token: string): void =>
      dot(pen, area.x(value), area.y(measured), 5, token);
    plot.paint(pen, area);
    if (present !== undefined) shade(pen, area, [present, present], 'accent', 0.6);
    if (present !== undefined && sounding) mark([present, sounding], 'accent');
    if (chosen) mark(placeOf(chosen), 'qo');
    if ('at' in area) shown = area;
  };

  function point(at: Point | undefined): void {
    if (!at || !shown) return;
    const { x, y } = shown;
    const distances = points.map(placeOf).map(([a, b]) => Math.hypot(x(a) - x(at[0]), y(b) - y(at[1])));
    chosen = points[distances.indexOf(Math.min(...distances))];
  }

  function onkey(event: KeyboardEvent): void {
    const step = ARROWS[event.key]?.[0];
    if (step) chosen = points[clamp(points.indexOf(chosen as BranchPoint) + step, 0, points.length - 1)];
    else if (event.key === 'Enter' && chosen) steady.play(chosen);
    else return;
    event.stopPropagation();
  }
</script>

<Plot
  name="{name}. The arrows walk along the branch, and Enter plays."
  {...plot}
  {lines}
  {paint}
  {onkey}
  bind:zoom
  bind:hover={() => hover, (at) => point((hover = at))}
  onpick={() => chosen && steady.play(chosen)}
/>
