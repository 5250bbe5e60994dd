<script lang="ts">
  import { untrack } from 'svelte';
  import { amplitudeSpectrum } from '../../../engine/dsp/spectrum.ts';
  import { nextPowerOfTwo } from '../../../engine/dsp/math.ts';
  import { finiteExtent, short } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bandPeaks, levelOf } from '../../plots/spectrogram.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { readout } from '../../state/readout.svelte.ts';
  import { KEPT_SECONDS } from '../../state/signal-store.ts';

  const COUNT = 6;
  const HOP_SECONDS = 0.05;
  const DEPTH_DB = 70;

  const unpitched = $derived(bench.instrument.unpitched);
  let history: { seconds: number; levels: number[] }[] = [];
  let [run, next, pitch] = [NaN, 0, 0];

  /** A string's partials by number. A plate's are too many for that, so each octave shows its strongest. */
  const edgeOf = (k: number): number => (unpitched ? 0.75 * bench.frequency * 2 ** k : (k + 0.5) * pitch);

  const lines = $derived.by(() => {
    const store = live.slowly;
    const size = nextPowerOfTwo(store.rate / 12);
    if (store.run !== run) [run, next, pitch, history] = [store.run, 0, bench.frequency, []];
    pitch = untrack(() => readout.tone?.frequency) ?? pitch;
    const bins = Array.from({ length: COUNT + 1 }, (_, k) => (edgeOf(k) * size) / store.rate);
    for (
      next = Math.max(next, store.start);
      next + size <= store.end;
      next += Math.round(HOP_SECONDS * store.rate)
    ) {
      const spectrum = amplitudeSpectrum(store.read('q', next, next + size), size);
      history.push({
        seconds: (next + size / 2) / store.rate,
        levels: bandPeaks(spectrum, bins).map(levelOf),
      });
    }
    history = history.slice(-KEPT_SECONDS / HOP_SECONDS);
    return bins.slice(1).map((_, k) => ({
      label: unpitched ? `${short(edgeOf(k), 2)}+` : String(k + 1),
      x: history.map(({ seconds }) => seconds),
      y: history.map(({ levels }) => levels[k]),
      width: 1.2,
    }));
  });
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
