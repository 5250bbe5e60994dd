<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { peak } from '../../../engine/dsp/math.ts';
  import type { Probe } from '../../../engine/instruments/instrument.ts';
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
    /** The step at time zero, and the milliseconds that are showing. */
    origin: number;
    range: Point;
    last: boolean;
    zoom: Zoom;
    /** In milliseconds, shared by all the scopes. */
    cursor?: number;
  }

  let { probe, origin, range, last, zoom = $bindable(), cursor = $bindable() }: Props = $props();
  let width = $state(600);
  const colour = $derived(probeToken(probe.name));
  const stepAt = (ms: number): number => origin + (ms * live.signals.rate) / 1000;
  /** The kernels hold a silent model a hair away from zero, which is no signal to magnify. */
  const SILENCE = 1e-15;
  const msAt = (step: number): number => (1000 * (step - origin)) / live.signals.rate;
  const steps = $derived((zoom.x ?? range).map(stepAt) as Point);

  const line = $derived.by(() => {
    const trace = live.signals.trace(probe.name, ...steps, width / 1.5);
    const [x, zero, perMs] = [trace.steps, origin, live.signals.rate / 1000];
    for (let i = 0; i < x.length; i++) x[i] = (x[i] - zero) / perMs;
    if (peak(trace.values) < SILENCE) trace.values.fill(0);
    return {
      label: probe.name,
      x,
      y: trace.values,
      colour,
    };
  });
  const pointed = $derived(cursor === undefined ? undefined : Math.round(stepAt(cursor)));
  const value = $derived(
    pointed === undefined ? undefined : live.signals.read(probe.name, pointed, pointed + 1).at(0),
  );

  const paint: Painter = (pen, frame) => {
    if (pointed === undefined) return;
    shade(pen, frame, [msAt(pointed), msAt(pointed)], 'muted', 0.7);
    if (value !== undefined) dot(pen, frame.x(msAt(pointed)), frame.y(value), 3, colour);
  };

  /** Every step, not the thinned trace. */
  function columns(): Column[] {
    const first = Math.max(live.signals.start, Math.floor(steps[0]));
    const values = live.signals.read(probe.name, first, steps[1]);
    const times: Column = ['t', Array.from(values, (_, i) => (first + i) / live.signals.rate)];
    return [times, [probe.name, values]];
  }
</script>

<div class="scope" style:flex-basis="{last ? X_AXIS : 0}px" bind:clientWidth={width} data-probe={probe.name}>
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
    {#if value !== undefined}<b>{short(value)}</b>{/if}
    {#if last && pointed !== undefined}at {short(msAt(pointed), 5)} ms{/if}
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
