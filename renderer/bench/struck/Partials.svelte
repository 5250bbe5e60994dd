<script lang="ts">
  import { untrack } from 'svelte';
  import { nextPowerOfTwo } from '../../../engine/dsp/math.ts';
  import { amplitudeSpectrum, bandPeaks } from '../../../engine/dsp/spectrum.ts';
  import { finiteExtent, short } from '../../../engine/plotting/scales.ts';
  import { KEPT_SECONDS, type Frame } from '../../../protocol/signals.ts';
  import Plot from '../../plots/Plot.svelte';
  import { levelOf } from '../../plots/spectrogram.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { complain } from '../../state/notices.svelte.ts';
  import { readout } from '../../state/readout.svelte.ts';

  const COUNT = 6;
  const HOP_SECONDS = 0.05;
  const DEPTH_DB = 70;

  const unpitched = $derived(bench.instrument.unpitched);
  let history: { seconds: number; levels: number[] }[] = $state.raw([]);
  let [run, next, pitch] = [NaN, 0, 0];

  /** A string's partials by number. A plate's are too many for that, so each octave shows its strongest. */
  const edgeOf = (k: number): number => (unpitched ? 0.75 * bench.frequency * 2 ** k : (k + 0.5) * pitch);

  async function extend({ run: present, rate, start, end }: Frame): Promise<void> {
    const [size, hop] = [nextPowerOfTwo(rate / 12), Math.round(HOP_SECONDS * rate)];
    if (present !== run) [run, next, pitch, history] = [present, 0, bench.frequency, []];
    pitch = readout.tone?.frequency ?? pitch;
    const first = Math.max(next, start);
    const hops = Math.floor((end - size - first) / hop) + 1;
    if (hops < 1) return;
    next = first + hops * hop;
    const excerpt = await live.excerpt({ names: ['q'], from: first, steps: next - hop + size - first });
    if (excerpt?.run !== run) return;
    const { from, signals } = excerpt;
    const bins = Array.from({ length: COUNT + 1 }, (_, k) => (edgeOf(k) * size) / rate);
    const added: typeof history = [];
    for (let at = 0; at + size <= signals.q.length; at += hop) {
      const levels = bandPeaks(amplitudeSpectrum(signals.q.subarray(at, at + size), size), bins).map(levelOf);
      added.push({ seconds: (from + at + size / 2) / rate, levels });
    }
    history = [...history, ...added].slice(-KEPT_SECONDS / HOP_SECONDS);
  }

  $effect(() => {
    const frame = live.slowly;
    if (frame) untrack(() => extend(frame)).catch(complain);
  });

  const lines = $derived(
    Array.from({ length: COUNT }, (_, k) => ({
      label: unpitched ? `${short(edgeOf(k), 2)}+` : String(k + 1),
      x: history.map(({ seconds }) => seconds),
      y: history.map(({ levels }) => levels[k]),
      width: 1.2,
    })),
  );
  const end = $derived(Math.max(KEPT_SECONDS, lines[0].x.at(-1) ?? 0));
  const top = $derived(10 * Math.ceil(finiteExtent(lines.map(({ y }) => y))[1] / 10));
</script>

<Plot
  name="Levels of the partials"
  x={{
    label: `Time (s); ${unpitched ? 'strongest of each octave, in Hz' : 'partials by number'}`,
    range: [end - KEPT_SECONDS, end],
  }}
  y={{ label: 'Level (dB)', range: [top - DEPTH_DB, top] }}
  {lines}
  legend
/>
