<script lang="ts">
  import { SlidersHorizontal } from '@lucide/svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, extent, nextPowerOfTwo, spaced } from '../../../engine/dsp/math.ts';
  import { amplitudeSpectrum } from '../../../engine/dsp/spectrum.ts';
  import { withUnit } from '../../../engine/editing/labels.ts';
  import { stepRate } from '../../../engine/patch/schema.ts';
  import type { Column } from '../../../engine/plotting/sheet.ts';
  import { SPECTRUM_SECONDS, SPECTRUM_SIZES } from '../../../protocol/signals.ts';
  import Popover from '../../controls/Popover.svelte';
  import { probeToken } from '../../plots/colours.ts';
  import type { Zoom } from '../../plots/frame.ts';
  import Panel from '../../plots/Panel.svelte';
  import PinMenu from '../../plots/PinMenu.svelte';
  import Plot from '../../plots/Plot.svelte';
  import { levelOf, levelScale } from '../../plots/spectrogram.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { pins } from '../../state/pins.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import BringRecording from '../recording/BringRecording.svelte';
  import PitchTrace from './PitchTrace.svelte';
  import { COLUMNS, ROWS, Waterfall } from './waterfall.ts';

  const DEPTHS = [40, 60, 80, 100, 120, 160];
  const BANDS = 500;

  let chosen = $state('q');
  let size = $state(clamp(nextPowerOfTwo(stepRate(bench.patch) / 16), SPECTRUM_SIZES[0], 16384));
  let depth = $state(80);
  let log = $state(true);
  let tab = $state('Spectrogram');
  let unit: 'cents' | 'Hz' = $state('cents');
  let zoom: Zoom = $state({});

  const probe = $derived(bench.probes.some(({ name }) => name === chosen) ? chosen : 'q');
  const rate = $derived(stepRate(bench.patch));
  const highest = $derived(Math.min(rate / 2, 20_000));
  const band: Point = $derived(log ? [Math.min(50, highest / 100), highest] : [0, Math.min(highest, 8000)]);
  const binsOf = (range: Point, count: number): number[] =>
    spaced(...range, count + 1, log).map((hz) => (hz * size) / rate);
  const middles = (edges: number[]): number[] =>
    edges.slice(1).map((to, i) => ((edges[i] + to) * rate) / (2 * size));

  const edges = $derived(binsOf(zoom.x ?? band, BANDS));
  const rows = $derived(binsOf(band, ROWS));
  live.watch('spectrum', () => ({ name: probe, size, edges: [edges, rows] }));

  const spectrum = $derived(live.spectrum?.name === probe ? live.spectrum : undefined);
  const levelsOf = (list: number, count: number): number[] =>
    Array.from(spectrum?.bands[list] ?? new Float32Array(count), levelOf);
  const rowLevels = $derived(levelsOf(1, ROWS));

  const run = $derived(live.frame?.run);
  let ceiling = -Infinity;
  let ceilingRun: number | undefined;
  /** It rises with the loudest partial and stays there, so that a decay is seen to fall. */
  const top = $derived.by(() => {
    const loudest = extent(rowLevels)[1];
    if (run !== ceilingRun) [ceiling, ceilingRun] = [-Infinity, run];
    if (loudest > -200) ceiling = Math.max(ceiling, 10 * Math.ceil(loudest / 10));
    return Number.isFinite(ceiling) ? ceiling : 0;
  });
  const scale = $derived(levelScale(top, depth));

  const x = $derived(middles(edges));
  const line = $derived({ label: probe, x, y: levelsOf(0, BANDS), colour: probeToken(probe), width: 1 });
  const quantity = $derived(withUnit(probe, bench.probes.find(({ name }) => name === probe)?.unit));
  const subject = $derived({ patch: bench.patch, note: played.note?.key });
  const pinned = $derived(pins.spectrum.beside(quantity, subject));

  const waterfall = $derived((void [probe, rows], new Waterfall()));
  let lastColumn = Infinity;
  const image = $derived.by(() => {
    const column = spectrum?.column ?? Infinity;
    waterfall.add(rowLevels, column > lastColumn && spectrum ? column - lastColumn : 1, scale);
    lastColumn = column;
    return { pixels: waterfall.pixels, width: COLUMNS, scale };
  });

  /** Every bin, not the bands that are drawn. */
  async function spectrumColumns(): Promise<Column[]> {
    const signal = (await live.excerpt({ names: [probe], steps: size }))?.signals[probe];
    const amplitudes = signal?.length ? amplitudeSpectrum(signal, size) : new Float64Array(0);
    return [
      ['Frequency (Hz)', amplitudes.map((_, bin) => (bin * rate) / size)],
      [`${probe} (dB)`, amplitudes.map(levelOf)],
      ...pinned.lines.flatMap(({ label, x, y }): Column[] => [
        [`Frequency (Hz) of ${label}`, x],
        [`${label}: ${probe} (dB)`, y],
      ]),
    ];
  }
  const waterfallColumns = (): Column[] => [
    ['Frequency (Hz)', middles(rows)],
    ...waterfall.columns.map((levels, i, all): Column => [
      `dB at ${((i + 1 - all.length) * SPECTRUM_SECONDS).toFixed(3)} s`,
      levels,
    ]),
  ];
</script>

<div class="down">
  <Panel title="Spectrum">
    {#snippet tools()}
      <select
        class="probe"
        aria-label="Signal to analyse"
        bind:value={() => probe, (name) => ([chosen, ceiling] = [name, -Infinity])}
      >
        {#each bench.probes as { name } (name)}<option>{name}</option>{/each}
      </select>
      <PinMenu
        what="spectrum"
        pins={pins.spectrum}
        {subject}
        lines={() => (spectrum ? { [quantity]: [line] } : {})}
      />
      <Popover label="Spectrum settings" icon={SlidersHorizontal}>
        <div class="stack">
          <label class="field">
            Frequency axis
            <select bind:value={log} onchange={() => (zoom = {})}>
              <option value={true}>Logarithmic</option>
              <option value={false}>Linear</option>
            </select>
          </label>
          <label class="field">
            FFT size
            <select bind:value={size}>
              {#each SPECTRUM_SIZES as value (value)}<option {value}>
                  {value} ({(rate / value).toPrecision(3)} Hz a bin)
                </option>{/each}
            </select>
          </label>
          <label class="field">
            Range
            <select bind:value={depth}>
              {#each DEPTHS as value (value)}<option {value}>{value} dB</option>{/each}
            </select>
          </label>
        </div>
      </Popover>
    {/snippet}
    <Plot
      name="Spectrum"
      x={{ label: 'Frequency (Hz)', range: band, log }}
      y={{ label: `${probe} (dB)`, range: [top - depth, top] }}
      lines={[...pinned.lines, { ...line, label: pinned.label ?? '' }]}
      legend
      columns={spectrumColumns}
      zooms="x"
      bind:zoom
    />
  </Panel>
  <Panel title="Spectrogram" tabs={['Spectrogram', 'Pitch']} bind:tab>
    {#snippet tools()}
      {#if tab === 'Pitch'}
        <select aria-label="Unit of pitch" bind:value={unit}>
          <option>cents</option><option>Hz</option>
        </select>
      {:else}
        <BringRecording />
      {/if}
    {/snippet}
    {#if tab === 'Pitch'}
      <PitchTrace {unit} />
    {:else}
      <Plot
        name="Spectrogram"
        x={{ label: 'Time (s)', range: [-COLUMNS * SPECTRUM_SECONDS, 0] }}
        y={{ label: 'Frequency (Hz)', range: band, log }}
        {image}
        columns={waterfallColumns}
        zooms="none"
      />
    {/if}
  </Panel>
</div>

<style>
  select {
    height: 22px;
  }
  .probe {
    max-width: clamp(40px, 100cqw - 205px, 80px);
  }
</style>
