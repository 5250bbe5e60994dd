<script lang="ts" module>
  /** The kernels hold a silent model a hair away from zero, which is no signal to magnify. */
  const SILENCE = 1e-15;

  export function traceLine(name: string): PlotLine {
    const { first = 0, spacing = 1, values = new Float32Array(0) } = live.frame?.scope?.traces[name] ?? {};
    const x = new Float64Array(values.length);
    for (let i = 0; i < x.length; i++) x[i] = first + i * spacing;
    return {
      label: '',
      x,
      y: peak(values) < SILENCE ? new Float32Array(x.length) : values,
      colour: probeToken(name),
    };
  }

  /** Signals in the same unit can be laid together. */
  export const quantityOf = ({ name, unit }: Probe): string => withUnit(name, unit);
</script>

<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { peak } from '../../../engine/dsp/math.ts';
  import { withUnit } from '../../../engine/editing/labels.ts';
  import type { Probe } from '../../../engine/instruments/instrument.ts';
  import { dot, shade, type PlotLine } from '../../../engine/plotting/drawing.ts';
  import { legendHeight } from '../../../engine/plotting/legend.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import { X_AXIS } from '../../../engine/plotting/plot.ts';
  import { short } from '../../../engine/plotting/scales.ts';
  import type { Column } from '../../../engine/plotting/sheet.ts';
  import { probeToken } from '../../plots/colours.ts';
  import type { Zoom } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { pins } from '../../state/pins.svelte.ts';
  import { played } from '../../state/played.svelte.ts';

  interface Props {
    probe: Probe;
    /** In milliseconds, before any zoom. */
    range: Point;
    first: boolean;
    last: boolean;
    zoom: Zoom;
    /** In milliseconds, shared by all the scopes. */
    cursor?: number;
    /** Every step that is showing, not the thinned trace. */
    columns: () => Promise<Column[]>;
  }

  let { probe, range, first, last, zoom = $bindable(), cursor = $bindable(), columns }: Props = $props();
  const colour = $derived(probeToken(probe.name));
  let width = $state(0);
  const line = $derived(traceLine(probe.name));
  const pinned = $derived(
    pins.waveform.beside(quantityOf(probe), { patch: bench.patch, note: played.note?.key }),
  );
  const pinnedColumns = (): Column[] =>
    pinned.lines.flatMap(({ label, x, y }): Column[] => [
      [`Time (ms) of ${label}: ${probe.name}`, x],
      [`${label}: ${probe.name}`, y],
    ]);
  const pointed = $derived(cursor === undefined ? undefined : live.frame?.scope?.cursor);
  const value = $derived(pointed?.values[probe.name] ?? NaN);

  const paint: Painter = (pen, frame) => {
    if (!pointed) return;
    shade(pen, frame, [pointed.time, pointed.time], 'muted', 0.7);
    if (!Number.isNaN(value)) dot(pen, frame.x(pointed.time), frame.y(value), 3, colour);
  };
</script>

<div class="scope" style:flex-basis="{last ? X_AXIS : 0}px" data-probe={probe.name} bind:clientWidth={width}>
  <Plot
    name={probe.label}
    x={{ label: 'Time (ms)', range }}
    y={{ label: probe.name }}
    lines={[...pinned.lines, { ...line, label: pinned.label ?? '' }]}
    legend={first}
    caption={withUnit(probe.label, probe.unit)}
    stacked={!last}
    headroom={12}
    zooms="x"
    bind:zoom
    bind:hover={() => undefined, (point) => (cursor = point?.[0])}
    {paint}
    columns={async () => [...(await columns()), ...pinnedColumns()]}
  />
  <span
    class="name"
    style:top="{first
      ? legendHeight(pinned.label ? [...pinned.lines, { ...line, label: pinned.label }] : [], width - 26)
      : 0}px"
    style:color="var(--{colour})"
  >
    {withUnit(probe.label, probe.unit)}
    {#if !Number.isNaN(value)}<b>{short(value)}</b>{/if}
    {#if last && pointed}at {short(pointed.time, 5)} ms{/if}
  </span>
</div>

<style>
  .scope {
    position: relative;
    display: flex;
    flex-grow: 1;
    min-height: 0;
  }
  .name {
    position: absolute;
    z-index: 1;
    left: 52px;
    padding: 0 4px;
    font-size: 10.5px;
    line-height: 13px;
    pointer-events: none;
  }
</style>
