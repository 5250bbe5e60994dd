<script lang="ts">
  import { untrack } from 'svelte';
  import { TIME_UNITS } from '../../engine/importing/imports.ts';
  import { messageOf } from '../../engine/errors.ts';
  import type { ImpedanceForm } from '../../engine/formats/impedance-table.ts';
  import { UNITS } from '../../engine/formats/openwind-lines.ts';
  import Dialog from '../controls/Dialog.svelte';
  import Plot from '../plots/Plot.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { ask } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { overlay } from '../state/overlay.svelte.ts';
  import { showing } from '../state/views.svelte.ts';
  import { guessKind, KINDS, type Options, type Preview } from './import-kinds.ts';
  import type { TableFile } from './opening.svelte.ts';

  const FORMS: Record<ImpedanceForm, string> = {
    're-im': 'Real and imaginary',
    radians: 'Magnitude and radians',
    degrees: 'Magnitude and degrees',
    magnitude: 'Magnitude alone',
  };

  const { file, onclose }: { file: TableFile; onclose: () => void } = $props();
  let kind = $state(untrack(() => guessKind(bench.patch, file)));
  const options: Options = $state({});

  const preview: Preview | string = $derived.by(() => {
    try {
      return KINDS[kind].read(bench.patch, file.bytes, { ...options });
    } catch (error) {
      return messageOf(error);
    }
  });

  let voicing = $state(false);

  const accept = reporting(async () => {
    if (typeof preview === 'string') return;
    const { patch, measured, voicing: left } = preview;
    voicing = true;
    const ready = left
      ? await ask('voice', { patch, voicing: left }).finally(() => (voicing = false))
      : { patch, notes: [] };
    overlay.measured = measured ?? overlay.measured;
    bench.take(ready);
    showing.view = 'bench';
    onclose();
  });
</script>

{#snippet choice(label: string, key: 'form' | 'timeUnit' | 'unit', choices: [string, string][])}
  <label class="field">
    {label}
    <select bind:value={options[key]}>
      <option value={undefined}>Work it out</option>
      {#each choices as [value, text] (value)}<option {value}>{text}</option>{/each}
    </select>
  </label>
{/snippet}

<Dialog title="Import {file.name}" width={640} {onclose}>
  <div class="row">
    <label class="field">
      Read it as
      <select bind:value={kind}>
        {#each Object.entries(KINDS) as [value, { label }] (value)}<option {value}>{label}</option>{/each}
      </select>
    </label>
    {#if kind === 'modes' || kind === 'impedance' || kind === 'overlay'}
      {@render choice('Columns', 'form', Object.entries(FORMS))}
    {:else if kind === 'reflection'}
      {@render choice(
        'Unit of time',
        'timeUnit',
        TIME_UNITS.map((unit) => [unit, unit]),
      )}
    {:else if kind === 'bore' || kind === 'holes'}
      {@render choice(
        'Unit of length',
        'unit',
        UNITS.map((unit) => [unit, unit]),
      )}
    {/if}
  </div>
  <div class="preview">
    {#if typeof preview === 'string'}
      <p class="empty problem" role="alert">{preview}</p>
    {:else}
      {#key kind}<Plot name="Preview" x={preview.x} y={preview.y} lines={preview.lines} legend />{/key}
    {/if}
  </div>
  {#if typeof preview !== 'string'}
    <ul class="muted">
      {#each preview.notes as note, i (i)}<li>{note}</li>{/each}
    </ul>
  {/if}
  <div class="row">
    <span class="grow"></span>
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={typeof preview === 'string' || voicing} onclick={accept}>Import</button>
  </div>
</Dialog>

<style>
  .preview {
    display: flex;
    flex: none;
    height: 250px;
  }
  .problem {
    color: var(--danger);
  }
  ul {
    margin: 0;
    padding-left: 16px;
  }
</style>
