<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '../../engine/errors.ts';
  import { SHEET_NAMES, type BorePart } from '../../engine/formats/bores/files.ts';
  import { overviewOf } from '../../engine/formats/bores/overview.ts';
  import { sheetsIn } from '../../engine/formats/tables/source.ts';
  import type { Imported } from '../../engine/importing/imported.ts';
  import { hasBore } from '../../engine/parts/bore/geometry.ts';
  import { impedanceAxis } from '../../engine/plotting/results.ts';
  import Dialog from '../controls/Dialog.svelte';
  import Plot from '../plots/Plot.svelte';
  import { measuredLine } from '../plots/resonator-lines.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { ask } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { pins } from '../state/pins.svelte.ts';
  import { showing } from '../state/views.svelte.ts';
  import { guessFingering, guessKind } from './guess-kind.ts';
  import { KINDS, nameAfter, type Kind, type Options, type Preview } from './import-kinds.ts';
  import { inWindowWords, menusFor } from './import-menus.ts';
  import ImportTable from './ImportTable.svelte';
  import type { TableFile } from './opening.svelte.ts';

  const PARTS = Object.keys(SHEET_NAMES) as BorePart[];

  const { file, onclose }: { file: TableFile; onclose: () => void } = $props();
  const sheets = untrack(() => sheetsIn(file.bytes));
  let kind = $state(untrack(() => guessKind(bench.patch, file, showing.view === 'workshop')));
  let options: Options = $state.raw({});
  let fingering = $state(untrack(() => guessFingering(bench.patch, file)));
  let voicing = $state(false);

  const part = $derived(PARTS.find((each) => each === kind));
  const overview = $derived(part && overviewOf(file.bytes, part, options));
  const preview: Preview | string = $derived.by(() => {
    try {
      return KINDS[kind].read(bench.patch, file.bytes, { ...options, fingering, name: file.name });
    } catch (error) {
      return messageOf(error);
    }
  });
  const faulty = $derived(typeof preview === 'string' ? Number(/^Line (\d+)/.exec(preview)?.[1]) : undefined);
  /** A workbook may go on to the holes and the chart. */
  const next = $derived(
    part &&
      PARTS.slice(PARTS.indexOf(part) + 1).find(
        (each) => sheets.length > 1 && sheets.some((name) => SHEET_NAMES[each].test(name)),
      ),
  );

  function readAs(chosen: Kind): void {
    [kind, options] = [chosen, { sheet: options.sheet }];
  }

  /** What the preview leaves to the host, because it takes time. */
  async function finished({ patch: read, voicing: left }: Preview): Promise<Imported> {
    const patch = { ...read, name: nameAfter(kind, bench.patch.name, file.name) };
    if (kind === 'body') return ask('importBody', { patch, bytes: file.bytes, sheet: options.sheet });
    return left ? ask('voice', { patch, voicing: left }) : { patch, notes: [] };
  }

  const accept = reporting(async () => {
    if (typeof preview === 'string') return;
    const { measured, lines, y } = preview;
    voicing = true;
    const ready = await finished(preview).finally(() => (voicing = false));
    bench.take(ready);
    if (kind === 'body')
      pins.body.add({ patch: ready.patch, name: 'Measured', measured: true, lines: { [y.label]: lines } });
    if (measured)
      pins.impedance.add({
        patch: ready.patch,
        name: file.name,
        measured: true,
        lines: { [impedanceAxis(ready.patch).label]: [measuredLine(measured)] },
      });
    const stays = showing.view === 'workshop' && hasBore(ready.patch);
    showing.view = stays || kind === 'measurement' || kind === 'targets' ? 'workshop' : 'bench';
    if (next) [kind, options] = [next, {}];
    else onclose();
  });
</script>

<Dialog title="Import {file.name}" width={part ? 820 : 680} {onclose}>
  <div class="row">
    <label class="field kind">
      Read it as
      <select bind:value={() => kind, readAs}>
        {#each Object.entries(KINDS) as [value, { label }] (value)}<option {value}>{label}</option>{/each}
      </select>
    </label>
    {#if kind === 'measurement' && hasBore(bench.patch)}
      <label class="field">
        Fingering
        <select bind:value={fingering}>
          <option value={undefined}>As it stands</option>
          {#each bench.patch.resonator.chart as { label }, i (i)}<option value={label}>{label}</option>{/each}
        </select>
      </label>
    {/if}
    {#each menusFor(kind, sheets, overview !== undefined) as { label, key, choices } (key)}
      <label class="field">
        {label}
        <select
          bind:value={
            () => options[key], (value) => (options = { ...options, columns: undefined, [key]: value })
          }
        >
          <option value={undefined}>Work it out</option>
          {#each choices as [value, text] (value)}<option {value}>{text}</option>{/each}
        </select>
      </label>
    {/each}
    {#if kind === 'modes' || kind === 'impedance' || kind === 'overlay'}
      <label class="field">
        Zc
        <input
          type="number"
          min="0"
          step="any"
          placeholder="Work it out"
          onchange={({ currentTarget }) =>
            (options = {
              ...options,
              zc: currentTarget.valueAsNumber > 0 ? currentTarget.valueAsNumber : undefined,
            })}
        />
      </label>
    {/if}
  </div>
  <div class="preview" class:low={overview}>
    {#if typeof preview === 'string'}
      <p class="empty problem" role="alert">{inWindowWords(preview)}</p>
    {:else}
      {#key kind}
        <Plot
          name="Preview"
          x={preview.x}
          y={preview.y}
          lines={preview.lines}
          paint={preview.paint}
          legend={!part}
        />
      {/key}
    {/if}
  </div>
  {#if overview}
    <ImportTable
      {overview}
      {faulty}
      ofHoles={kind === 'holes'}
      onchoose={(columns) => (options = { ...options, columns })}
    />
  {/if}
  {#if typeof preview !== 'string'}
    <ul class="muted">
      {#each preview.notes as note, i (i)}<li>{inWindowWords(note)}</li>{/each}
    </ul>
  {/if}
  <div class="row">
    <span class="grow muted">{next ? `Next comes the sheet with the ${next}.` : ''}</span>
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={typeof preview === 'string' || voicing} onclick={accept}>Import</button>
  </div>
</Dialog>

<style>
  .row > label.kind {
    flex: 1.6;
  }
  .preview {
    display: flex;
    flex: none;
    height: 250px;
  }
  .low {
    height: 190px;
  }
  .problem {
    max-width: 70ch;
    color: var(--danger);
  }
  ul {
    flex: none;
    max-height: 96px;
    margin: 0;
    padding-left: 16px;
    overflow: auto;
  }
</style>
