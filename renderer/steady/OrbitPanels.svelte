<script lang="ts">
  import type { BranchPoint } from '../../engine/analysis/steady/branch.ts';
  import { Complex } from '../../engine/dsp/complex.ts';
  import { synthesise } from '../../engine/dsp/fourier.ts';
  import { nextPowerOfTwo, spaced } from '../../engine/dsp/math.ts';
  import { titleOf } from '../../engine/editing/labels.ts';
  import { findDefinition } from '../../engine/editing/parameters.ts';
  import { drawLine } from '../../engine/plotting/drawing.ts';
  import type { Painter } from '../../engine/plotting/pen.ts';
  import type { TracedBranch } from '../../engine/plotting/results.ts';
  import { short } from '../../engine/plotting/scales.ts';
  import Panel from '../plots/Panel.svelte';
  import Plot from '../plots/Plot.svelte';
  import { levelOf } from '../plots/spectrogram.ts';

  const DEPTH_DB = 80;

  const { point, branch }: { point: BranchPoint; branch: TracedBranch } = $props();
  const definition = $derived(findDefinition(branch.patch, branch.axis.name));
  const setting = $derived(`${definition?.symbol ?? definition?.label} = ${short(point.value)}`);
  const subject = $derived(`${titleOf(branch.patch)}, ${setting}`);
  const harmonics = $derived(point.harmonics.map(([re, im]) => new Complex(re, im)));
  const wave = $derived(synthesise(harmonics, nextPowerOfTwo(Math.max(256, 4 * harmonics.length))));
  const levels = $derived(harmonics.slice(1).map(({ magnitude }) => levelOf(magnitude)));
  const numbers = $derived(levels.map((_, i) => i + 1));
  const top = $derived(10 * Math.ceil(Math.max(...levels) / 10 + 0.1));
  const stability = $derived(point.stable === null ? 'undecided' : point.stable ? 'stable' : 'unstable');

  const stems: Painter = (pen, frame) => {
    const [x, y] = [
      numbers.flatMap((n) => [n, n, NaN]),
      levels.flatMap((level) => [top - DEPTH_DB, level, NaN]),
    ];
    drawLine(pen, frame, { label: '', x, y, colour: 'q' });
  };
</script>

<Panel title="Waveform" {subject}>
  <p class="muted clip" data-testid="orbit">{setting} · {point.frequency.toFixed(2)} Hz · {stability}</p>
  <Plot
    name="One period"
    x={{ label: 'Time (ms)' }}
    y={{ label: 'q' }}
    lines={[{ label: 'q', x: spaced(0, 1000 / point.frequency, wave.length + 1), y: [...wave, wave[0]] }]}
  />
</Panel>
<Panel title="Harmonics" {subject}>
  <Plot
    name="Harmonics"
    x={{ label: 'Harmonic n', range: [0, levels.length + 1] }}
    y={{ label: '|Pₙ| (dB)', range: [top - DEPTH_DB, top] }}
    lines={[{ label: '', x: numbers, y: levels, style: 'dots' }]}
    paint={stems}
  />
</Panel>

<style>
  p {
    flex: none;
    padding: 0 8px 2px;
  }
</style>
