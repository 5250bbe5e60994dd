<script lang="ts">
  import { untrack } from 'svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { cents, clamp, rms } from '../../../engine/dsp/math.ts';
  import { measurePitch } from '../../../engine/dsp/pitch.ts';
  import type { PlotLine } from '../../../engine/plotting/drawing.ts';
  import { finiteExtent } from '../../../engine/plotting/scales.ts';
  import { KEPT_SECONDS, type Frame } from '../../../protocol/signals.ts';
  import type { Zoom } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { levelOf } from '../../plots/spectrogram.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { complain } from '../../state/notices.svelte.ts';
  import { NEAR_RESONANCE_CENTS, readout } from '../../state/readout.svelte.ts';

  const HOP_SECONDS = 0.04;
  const PERIODS_HEARD = 8;
  /** It catches up with the past in pieces, so that the window never stalls. */
  const MOST_HOPS = 40;
  const DEPTH_DB = 60;

  const { unit }: { unit: 'cents' | 'Hz' } = $props();
  let history: { seconds: number; pitch: number; resonance: number; level: number }[] = $state.raw([]);
  let zoom: Zoom = $state({});
  let [run, next, busy] = [NaN, 0, false];

  async function extend({ run: present, rate, start, end }: Frame): Promise<void> {
    if (present !== run) [run, next, history] = [present, 0, []];
    const hop = Math.round(HOP_SECONDS * rate);
    const size = Math.round(clamp((PERIODS_HEARD * rate) / readout.resonanceAt(end), hop / 2, 4 * hop));
    const heard = bench.instrument.bowing?.(bench.patch) ? 'qo' : 'q';
    for (next = Math.max(next, start); end - next >= size;) {
      const steps = Math.min(end - next, size + MOST_HOPS * hop);
      const excerpt = await live.excerpt({ names: [heard, 'q'], from: next, steps });
      if (excerpt?.run !== run || excerpt.signals.q.length < size) return;
      const { from, signals } = excerpt;
      const added: typeof history = [];
      for (next = from; next - from + size <= signals.q.length; next += hop) {
        const [tone, q] = [heard, 'q'].map((name) => signals[name].subarray(next - from, next - from + size));
        const [resonance, level] = [readout.resonanceAt(next + size), levelOf(Math.SQRT2 * rms(q))];
        const pitch = bench.instrument.unpitched ? undefined : measurePitch(tone, rate, 0.9);
        added.push({ seconds: (next + size / 2) / rate, pitch: pitch ?? NaN, resonance, level });
      }
      history = [...history, ...added].slice(-KEPT_SECONDS / HOP_SECONDS);
    }
  }

  $effect(() => {
    const frame = live.slowly;
    if (!frame || busy) return;
    busy = true;
    untrack(() => extend(frame))
      .catch(complain)
      .finally(() => (busy = false));
  });

  const times = $derived(history.map(({ seconds }) => seconds));
  const levels = $derived(history.map(({ level }) => level));
  const top = $derived(10 * Math.ceil(Math.max(-100, finiteExtent([levels])[1]) / 10 + 0.1));
  const end = $derived(Math.max(KEPT_SECONDS, times.at(-1) ?? 0));
  const x = $derived({ label: 'Time (s)', range: [end - KEPT_SECONDS, end] as Point });
  const lines: PlotLine[] = $derived.by(() => {
    const shown = (hz: number, resonance: number): number =>
      unit === 'Hz' ? hz : Math.abs(cents(hz, resonance)) < NEAR_RESONANCE_CENTS ? cents(hz, resonance) : NaN;
    const pitches = history.map(({ pitch, resonance, level }) =>
      level > top - DEPTH_DB ? shown(pitch, resonance) : NaN,
    );
    return [
      { label: 'Pitch', x: times, y: pitches, colour: 'q' },
      {
        label: 'The resonator’s own',
        x: times,
        y: history.map(({ resonance }) => shown(resonance, resonance)),
        colour: 'ghost',
        style: 'dashed',
      },
    ];
  });
  const about: Point | undefined = $derived(
    unit === 'cents' ? finiteExtent([[-5, 5], lines[0].y]) : undefined,
  );
</script>

<div class="strip">
  <Plot
    name="Pitch"
    {x}
    y={{ label: unit === 'Hz' ? 'Pitch (Hz)' : 'Cents', about }}
    {lines}
    legend
    stacked
    zooms="x"
    bind:zoom
  />
</div>
<div class="strip last">
  <Plot
    name="Level"
    headroom={12}
    {x}
    y={{ label: 'q (dB)', range: [top - DEPTH_DB, top] }}
    lines={[{ label: '', x: times, y: levels, colour: 'q' }]}
    zooms="x"
    bind:zoom
  />
</div>

<style>
  .strip {
    display: flex;
    flex: 1.3 1 21px;
    min-height: 0;
  }
  .last {
    flex: 1 1 40px;
  }
</style>
