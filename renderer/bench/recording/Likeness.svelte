<script lang="ts">
  import { untrack } from 'svelte';
  import {
    brightnessOf,
    COMPARED,
    FLOOR_DB,
    HARMONICS,
    timbreDistance,
  } from '../../../engine/analysis/timbre.ts';
  import { cents, spaced } from '../../../engine/dsp/math.ts';
  import { shade, type PlotLine } from '../../../engine/plotting/drawing.ts';
  import { keyOf } from '../../../engine/plotting/legend.ts';
  import { signed } from '../../../engine/plotting/scales.ts';
  import { samePitch } from '../../../engine/recordings/compare.ts';
  import { SOUND_RATE } from '../../../engine/runtime/sound-rate.ts';
  import Panel from '../../plots/Panel.svelte';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { complain } from '../../state/notices.svelte.ts';
  import { recordings, type RecordedNote } from '../../state/recordings.svelte.ts';
  import { transport } from '../../state/transport.svelte.ts';
  import { CYCLE_TIMES, hearModel, recordedCycles, type Heard } from './heard.ts';

  const NUMBERS = spaced(1, HARMONICS, HARMONICS);
  /** Further apart than this, the two are different notes. */
  const SAME_NOTE_CENTS = 100;

  const { note }: { note: RecordedNote } = $props();
  let tab = $state('Harmonics');
  let model: Heard | undefined = $state.raw();

  $effect(() => {
    const rate = live.slowly?.rate;
    if (rate === undefined) recordings.model = model = undefined;
    else untrack(() => hearModel(rate)).then((heard) => (recordings.model = model = heard), complain);
  });

  const apart = $derived(model && cents(model.pitch, note.pitch));
  /** The patch that last sounded. While the model stands still, its lines say nothing of any other. */
  let sounded = $state.raw(bench.patch);
  $effect(() => void (transport.state.playing && (sounded = bench.patch)));

  const verdict = $derived.by(() => {
    const { playing } = transport.state;
    if (model && Math.abs(apart ?? 0) <= SAME_NOTE_CENTS && (playing || sounded === bench.patch))
      return `${timbreDistance(model.levels, note.levels).toFixed(1)} dB apart`;
    if (recordings.next === 'model') return 'Press C to compare';
    return model ? 'Another note' : 'No steady tone';
  });
  const cycles = $derived(
    recordedCycles(note.recording.sound.subarray(...note.steady), SOUND_RATE, note.pitch),
  );
  const best = $derived(
    recordings.job.running && samePitch(recordings.fitted?.pitch, note.pitch) ? recordings.best : undefined,
  );
  const both = (x: number[], recorded: number[], modelled?: number[]): PlotLine[] => [
    { label: 'Recording', x, y: recorded, colour: 'f', width: 2 },
    ...(modelled ? [{ label: 'Model', x, y: modelled, colour: 'q', width: 2 }] : []),
  ];
  const harmonics = $derived(both(NUMBERS, note.levels, model?.levels));
</script>

<Panel title="Model and recording" tabs={['Harmonics', 'Waveform']} bind:tab grow={1.15}>
  {#snippet tools()}
    <span
      class="distance"
      data-testid="distance"
      title="Over harmonics 1 to 10. Two takes by one player lie about 3 dB apart, and two instruments about 7."
    >
      {verdict}
    </span>
  {/snippet}
  {#if tab === 'Harmonics'}
    <Plot
      name="Harmonics of the model and the recording"
      x={{ label: 'Harmonic', range: [0.5, HARMONICS + 0.5] }}
      y={{ label: 'Level (dB of all)', range: [FLOOR_DB - 2, 3] }}
      lines={[
        ...harmonics,
        ...harmonics.map((line): PlotLine => ({ ...line, label: '', style: 'dots', width: 2.5 })),
        ...(best
          ? [{ label: 'Best so far', x: NUMBERS, y: best.levels, colour: 'qo', style: 'dashed' as const }]
          : []),
        keyOf('Not counted', 'muted', { band: 0.4 }),
      ]}
      paint={(pen, area) => shade(pen, area, [COMPARED + 0.5, HARMONICS + 0.5], 'muted', 0.14)}
      legend
      zooms="none"
    />
  {:else}
    <Plot
      name="Waveforms of the model and the recording"
      x={{ label: 'Time (periods)', range: [0, 2] }}
      y={{ label: 'Sound, over its peak', range: [-1.1, 1.1] }}
      lines={both(CYCLE_TIMES, cycles, model?.cycles)}
      legend
      zooms="none"
    />
  {/if}
  <table>
    <thead>
      <tr>
        <td></td><th>Pitch (Hz)</th><th>Level (dB)</th><th title="The mean harmonic number">Brightness</th>
      </tr>
    </thead>
    <tbody>
      {#each [['Recording', note], ['Model', model]] as const as [name, tone] (name)}
        <tr>
          <th scope="row">{name}</th>
          <td>
            {tone?.pitch.toFixed(1) ?? '–'}{tone === model && apart !== undefined
              ? ` (${signed(apart)}¢)`
              : ''}
          </td>
          <td>{tone?.level.toFixed(1).replace('-', '−') ?? '–'}</td>
          <td>{tone ? brightnessOf(tone.levels).toFixed(1) : '–'}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  .distance {
    padding-right: 6px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  table {
    flex: none;
    table-layout: fixed;
  }
  th,
  td {
    padding-block: 0;
  }
</style>
