<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { cents, decibels } from '../../../engine/dsp/math.ts';
  import { shapeFromTaps } from '../../../engine/elements/drawn-reflection.ts';
  import { madePassive } from '../../../engine/elements/passivity.ts';
  import { instrumentOf } from '../../../engine/instruments/registry.ts';
  import { stepRate } from '../../../engine/patch/schema.ts';
  import { shade, write, type Painter } from '../../plots/drawing.ts';
  import { finiteExtent, short, signed, steadyRange, type Frame, type Zoom } from '../../plots/frame.ts';
  import { IMPEDANCE_AXIS, measuredLine } from '../../plots/resonator-lines.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { overlay } from '../../state/overlay.svelte.ts';
  import { throttled } from '../../state/throttled.svelte.ts';
  import { responseOf } from './response.ts';
  import Plot from '../../plots/Plot.svelte';

  /** How far the band reaches, in multiples of the first resonance. */
  const REACH = 12;
  /** Lips play far up a long bore. */
  const LEAST_BAND_HZ = 1200;

  /** `grips` are drawn over the impedance. */
  const { table = false, grips }: { table?: boolean; grips?: Snippet<[Frame]> } = $props();
  let zoom: Zoom = $state({});
  let shown: Point | undefined;
  const settled = throttled(() => bench.linear);
  const patch = $derived(settled.current);
  const band: Point = $derived.by(() => {
    const lowest = Math.max(LEAST_BAND_HZ / REACH, instrumentOf(patch).lowest?.(patch) ?? 0);
    shown = steadyRange(shown, [0, Math.min(REACH * lowest, 0.45 * stepRate(patch))], 0.1);
    return [0, shown[1]];
  });
  const response = $derived(responseOf(patch, zoom.x ?? band, bench.gesturing));
  const measured = $derived(overlay.measured ? [measuredLine(overlay.measured)] : []);
  const x = $derived({ label: 'Frequency (Hz)', range: band });
  const peaks = $derived(
    (response?.peaks ?? []).map((peak, _, [first]) => {
      const harmonic = Math.round(peak.frequency / first.frequency);
      return { ...peak, harmonic, deviation: signed(cents(peak.frequency, harmonic * first.frequency)) };
    }),
  );

  /** With room above the peaks for their labels. */
  const levels: Point = $derived.by(() => {
    const [low, high] = finiteExtent([response?.impedance.y ?? []]);
    return [0.85 * low, high + 0.12 * (high - low)];
  });

  const paintActive: Painter = (pen, frame) => {
    for (const active of response?.activeBands ?? []) shade(pen, frame, active, 'danger', 0.25);
  };

  const paintPeaks: Painter = (pen, frame) => {
    paintActive(pen, frame);
    let [free, lastTop] = [0, 0];
    for (const [i, { frequency, height, deviation }] of peaks.entries()) {
      const [text, top] = [i === 0 ? `${short(frequency)} Hz` : `${deviation}¢`, frame.y(decibels(height))];
      const left = frame.x(frequency) - 12;
      if ((left < free && top - lastTop < 11) || left > frame.right - 28) continue;
      write(pen, text, Math.max(left, frame.left), Math.max(frame.top + 6, top - (grips ? 12 : 8)));
      [free, lastTop] = [Math.max(left, frame.left) + pen.measureText(text).width + 6, top];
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
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scrolls" tabindex="0" role="group" aria-label="Peaks">
    <table>
      <thead><tr><th>Peak (Hz)</th><th>Height (dB)</th><th>Harmonic</th><th>Cents</th></tr></thead>
      <tbody>
        {#each peaks as { frequency, height, harmonic, deviation }, i (i)}
          <tr>
            <td>{frequency.toFixed(1)}</td><td>{decibels(height).toFixed(1)}</td><td>{harmonic}</td><td>
              {deviation}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/if}
{#if response}
  <!-- Hidden rather than gone beside the table, so that the panel still exports them. -->
  <div class="plots" class:hidden={table}>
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
      y={{ ...(bench.instrument.freeModes ? { label: 'Admittance (dB)' } : IMPEDANCE_AXIS), about: levels }}
      lines={[...measured, response.impedance]}
      legend={measured.length > 0}
      paint={paintPeaks}
      overlay={grips}
      zooms="x"
      bind:zoom
    />
  </div>
{/if}
{#if overlay.measured && !table}
  <button class="quiet forget" onclick={() => (overlay.measured = undefined)}>Hide measured</button>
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
  .hidden {
    display: none;
  }
  .forget {
    z-index: 2;
    align-self: end;
    height: 18px;
    margin-top: -18px;
    font-size: 11px;
  }
</style>
