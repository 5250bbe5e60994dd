<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { decibels } from '../../../engine/dsp/math.ts';
  import { shapeFromTaps } from '../../../engine/elements/drawn-reflection.ts';
  import { madePassive } from '../../../engine/elements/passivity.ts';
  import { shade, widthOf, write } from '../../../engine/plotting/drawing.ts';
  import { keyOf } from '../../../engine/plotting/legend.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import { resonanceAxis } from '../../../engine/plotting/results.ts';
  import { finiteExtent, short } from '../../../engine/plotting/scales.ts';
  import { steadyRange, type Frame, type Zoom } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { pins } from '../../state/pins.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import { throttled } from '../../state/throttled.svelte.ts';
  import PeakTable from './PeakTable.svelte';
  import { bandOf, responseOf } from './response.ts';

  /** `grips` are drawn over the impedance. */
  const { table = false, grips }: { table?: boolean; grips?: Snippet<[Frame]> } = $props();
  let zoom: Zoom = $state({});
  let shown: Point | undefined;
  const settled = throttled(() => played.linear);
  const patch = $derived(settled.current);
  const band: Point = $derived.by(() => {
    shown = steadyRange(shown, [0, bandOf(patch)], 0.1);
    return [0, shown[1]];
  });
  const response = $derived(responseOf(patch, zoom.x ?? band, bench.gesturing));
  const x = $derived({ label: 'Frequency (Hz)', range: band });
  const y = $derived(resonanceAxis(patch));
  const peaks = $derived(response?.peaks ?? []);
  const subject = throttled(() => ({ patch: bench.patch, note: played.note?.key }));
  const pinned = $derived(pins.impedance.beside(y.label, subject.current));
  const activeKey = $derived(
    response?.active.length ? [keyOf('Gains energy', 'danger', { band: 0.25 })] : [],
  );

  /** With room above the peaks for their labels. */
  const levels: Point = $derived.by(() => {
    const [low, high] = finiteExtent([response?.impedance.y ?? [], ...pinned.lines.map((line) => line.y)]);
    return [0.85 * low, high + 0.12 * (high - low)];
  });

  const paintActive: Painter = (pen, frame) => {
    for (const active of response?.activeBands ?? []) shade(pen, frame, active, 'danger', 0.25);
  };

  const paintPeaks: Painter = (pen, frame) => {
    paintActive(pen, frame);
    let [free, lastTop] = [0, 0];
    for (const [i, { frequency, height }] of peaks.entries()) {
      const [text, top] = [
        i === 0 ? `${short(frequency)} Hz` : frequency.toFixed(0),
        frame.y(decibels(height)),
      ];
      const left = frame.x(frequency) - 12;
      if ((left < free && top - lastTop < 11) || left > frame.right - 28) continue;
      write(pen, text, Math.max(left, frame.left), Math.max(frame.top + 6, top - (grips ? 12 : 8)));
      [free, lastTop] = [Math.max(left, frame.left) + widthOf(text) + 6, top];
    }
  };

  function repair(): void {
    for (const { path, taps, placement } of response?.active ?? [])
      bench.edit([{ path, value: shapeFromTaps(madePassive(taps), placement) }]);
    bench.commit();
  }
</script>

{#if response && response.active.length > 0}
  <div class="row note">
    <span
      class="problem grow clip"
      title="A passive reflection never exceeds 1 (McIntyre et al. 1983, eq 17)."
    >
      Gains energy from {short(Math.max(0, response.activeBands[0][0]), 3)} Hz
    </span>
    <button onclick={repair}>Make passive</button>
  </div>
{/if}
{#if table}
  <PeakTable {peaks} />
{:else if response}
  <div class="plots">
    <div class="gain">
      <Plot
        name="Reflectance"
        {x}
        y={{ label: '|r̂|', about: finiteExtent([[0.5, 1], ...response.gains.map(({ y }) => y)]) }}
        lines={response.gains}
        legend={response.gains.length > 1}
        paint={paintActive}
        stacked
        zooms="x"
        bind:zoom
      />
    </div>
    <Plot
      name="Input impedance"
      {x}
      y={{ ...y, about: levels }}
      lines={[...pinned.lines, { ...response.impedance, label: pinned.label ?? '' }, ...activeKey]}
      legend
      paint={paintPeaks}
      overlay={grips}
      zooms="x"
      bind:zoom
    />
  </div>
{/if}

<style>
  .note {
    padding: 0 12px 2px 8px;
  }
  .plots,
  .gain {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .gain {
    flex: 0.42;
  }
</style>
