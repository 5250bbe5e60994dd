<script lang="ts">
  import { X } from '@lucide/svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, decibels, extent, rms } from '../../../engine/dsp/math.ts';
  import { nearestNote, noteName } from '../../../engine/patch/notes.ts';
  import { shade, write } from '../../../engine/plotting/drawing.ts';
  import { keyOf } from '../../../engine/plotting/legend.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import { SOUND_RATE } from '../../../engine/runtime/sound-rate.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import { drag } from '../../plots/drag.ts';
  import type { Frame } from '../../plots/frame.ts';
  import Panel from '../../plots/Panel.svelte';
  import Plot from '../../plots/Plot.svelte';
  import { reporting } from '../../state/notices.svelte.ts';
  import { recordings, type RecordedNote } from '../../state/recordings.svelte.ts';
  import BringRecording from './BringRecording.svelte';
  import FitOptions from './FitOptions.svelte';

  const [COLUMNS, DEPTH] = [400, 60];

  const { note }: { note: RecordedNote } = $props();
  const { sound } = $derived(note.recording);
  const nameOf = ({ pitch }: RecordedNote): string => noteName(nearestNote(pitch).note);
  const secondsOf = (sample: number): number => Math.round((100 * sample) / SOUND_RATE) / 100;
  const notesOf = (file: RecordedNote['recording']): RecordedNote[] =>
    recordings.all.filter(({ recording }) => recording === file);
  const own = $derived(notesOf(note.recording));
  const envelope = $derived.by(() => {
    const size = Math.max(SOUND_RATE / 50, Math.ceil(sound.length / COLUMNS));
    const starts = Array.from({ length: Math.floor(sound.length / size) }, (_, i) => i * size);
    return {
      label: '',
      colour: 'f',
      x: starts.map((start) => (start + size / 2) / SOUND_RATE),
      y: starts.map((start) => Math.max(-200, decibels(rms(sound.subarray(start, start + size))))),
    };
  });
  const top = $derived(10 * Math.ceil(extent(envelope.y)[1] / 10) + 10);
  const files = $derived(new Map(recordings.all.map(({ recording, name }) => [recording, name])));
  const { job } = recordings;
  let dragged: Point | undefined = $state.raw();

  const cut = reporting((ends: Point) =>
    recordings.cut(extent(ends.map((seconds) => Math.round(clamp(seconds * SOUND_RATE, 0, sound.length))))),
  );

  function onpress(press: PointerEvent, frame: Frame): void {
    const [from] = frame.at(press);
    drag(
      press,
      (event) => (dragged = [from, frame.at(event)[0]]),
      (event, moved) => {
        dragged = undefined;
        const under = own.find(({ whole }) => from * SOUND_RATE >= whole[0] && from * SOUND_RATE <= whole[1]);
        if (moved) cut([from, frame.at(event)[0]]);
        else if (under) recordings.choose(recordings.all.indexOf(under));
      },
    );
  }

  const paint: Painter = (pen, area) => {
    shade(pen, area, extent(dragged ?? note.steady.map(secondsOf)), 'accent', 0.22);
    let free = 0;
    for (const each of own) {
      const left = Math.max(area.left, area.x(secondsOf(each.whole[0]))) + 2;
      if (left >= free) write(pen, nameOf(each), left, area.top + 7, each === note ? 'accent' : 'muted');
      if (left >= free) free = left + 24;
    }
  };
</script>

<Panel title="Recording" subject={note.name}>
  {#snippet tools()}
    <BringRecording />
    <IconButton label="Close the recordings" icon={X} onclick={() => recordings.close()} />
  {/snippet}
  <Plot
    name="Level of the recording. Drag over it to choose a stretch."
    x={{ label: 'Time (s)', range: [0, sound.length / SOUND_RATE] }}
    y={{ label: 'Level (dB)', range: [top - DEPTH, top] }}
    lines={[envelope, keyOf('Compared; drag to change', 'accent', { band: 0.3 })]}
    legend
    zooms="x"
    {paint}
    {onpress}
  />
  <div class="row">
    <select
      class="grow"
      aria-label="Note"
      bind:value={() => recordings.index, (index) => recordings.choose(index)}
    >
      {#each files as [recording, name] (recording)}
        <optgroup label={name}>
          {#each notesOf(recording) as each (each.whole)}
            <option value={recordings.all.indexOf(each)}>
              {nameOf(each)} at {secondsOf(each.whole[0]).toFixed(1)} s
            </option>
          {/each}
        </optgroup>
      {/each}
    </select>
    {#each ['From', 'To'] as label, i (label)}
      <label class="row">
        {label}
        <NumberField
          label="{label} (s)"
          width="46px"
          value={secondsOf(note.steady[i])}
          onchange={(seconds) => cut(note.steady.map(secondsOf).with(i, seconds) as Point)}
        />
        <span class="muted">s</span>
      </label>
    {/each}
  </div>
  <div class="row">
    <button class="swap" title="They are matched in level" onclick={() => recordings.swap()}>
      Hear the {recordings.next} <kbd>C</kbd>
    </button>
    {#if job.running}
      <div class="progress grow">
        <span class="clip" data-testid="best">
          {recordings.best ? `Best so far: ${recordings.best.distance.toFixed(1)} dB` : 'Finding the note…'}
        </span>
        <progress aria-label="Fitting" value={job.fraction}></progress>
      </div>
    {:else}
      <span class="grow"></span>
      <FitOptions />
    {/if}
    <!-- One button, so that the keyboard's focus outlasts the fit. -->
    <button
      class:primary={!job.running}
      title={job.running ? undefined : 'Finds how it is played, its attack and the microphone’s place'}
      onclick={reporting(() => (job.running ? job.cancel() : recordings.fit()))}
    >
      {job.running ? 'Cancel' : 'Fit'}
    </button>
  </div>
</Panel>

<style>
  div.row {
    flex: none;
    flex-wrap: wrap;
    gap: 2px 6px;
    min-height: 30px;
    padding: 0 8px;
  }
  select {
    min-width: 104px;
  }
  label {
    margin-left: 4px;
  }
  .swap {
    min-width: 150px;
  }
  .progress {
    display: grid;
    gap: 2px;
    font-size: 11px;
    line-height: 14px;
  }
  progress {
    width: 100%;
  }
</style>
