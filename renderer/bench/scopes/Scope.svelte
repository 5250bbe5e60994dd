<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { peak } from '../../../engine/dsp/math.ts';
  import type { Probe } from '../../../engine/instruments/instrument.ts';
  import type { Trace } from '../../../protocol/signals.ts';
  import { withUnit } from '../../shared/labels.ts';
  import { X_AXIS } from '../../plots/axes.ts';
  import { probeToken } from '../../plots/colours.ts';
  import { dot, shade, type Painter } from '../../plots/drawing.ts';
  import type { Column } from '../../plots/exporting.ts';
  import { short, type Zoom } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { live } from '../../state/live.svelte.ts';

  interface Props {
    probe: Probe;
    /** In milliseconds, before any zoom. */
    range: Point;
    last: boolean;
    zoom: Zoom;
    /** In milliseconds, shared by all the scopes. */
    cursor?: number;
    /** Every step that is showing, not the thinned trace. */
    columns: () => Promise<Column[]>;
  }

  let { probe, range, last, zoom = $bindable(), cursor = $bindable(), columns }: Props = $props();
  const colour = $derived(probeToken(probe.name));
  /** The kernels hold a silent model a hair away from zero, which is no signal to magnify. */
  const SILENCE = 1e-15;
  const NOTHING: Trace = { first: 0, spacing: 1, values: new Float32Array(0) };

  const line = $derived.by(() => {
    const { first, spacing, values } = live.frame?.scope?.traces[probe.name] ?? NOTHING;
    const x = new Float64Array(values.length);
    for (let i = 0; i < x.length; i++) x[i] = first + i * spacing;
    return { label: probe.name, x, y: peak(values) < SILENCE ? new Float32Array(x.length) : values, colour };
  });
  const pointed = $derived(cursor === undefined ? undefined : live.frame?.scope?.cursor);
  const value = $derived(pointed?.values[probe.name] ?? NaN);

  const paint: Painter = (pen, frame) => {
    if (!pointed) return;
    shade(pen, frame, [pointed.time, pointed.time], 'muted', 0.7);
    if (!Number.isNaN(value)) dot(pen, frame.x(pointed.time), frame.y(value), 3, colour);
  };
</script>

<div class="scope" style:flex-basis="{last ? X_AXIS : 0}px" data-probe={probe.name}>
  <Plot
    name={probe.label}
    x={{ label: 'Time (ms)', range }}
    y={{ label: probe.name }}
    lines={[line]}
    stacked={!last}
    headroom={12}
    zooms="x"
    bind:zoom
    bind:hover={() => undefined, (point) => (cursor = point?.[0])}
    {paint}
    {columns}
  />
  <span class="name" style:color="var(--{colour})">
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
    top: 0;
    left: 52px;
    padding: 0 4px;
    font-size: 10.5px;
    line-height: 13px;
    pointer-events: none;
  }
</style>
