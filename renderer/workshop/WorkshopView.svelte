<script lang="ts">
  import { Pin, PinOff } from '@lucide/svelte';
  import { presetPatch } from '../../engine/editing/presets.ts';
  import { hasBore } from '../../engine/parts/bore/geometry.ts';
  import BoreEditor from '../bench/bore/BoreEditor.svelte';
  import { boreExports } from '../bench/bore/exports.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Panel from '../plots/Panel.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { throttled } from '../state/throttled.svelte.ts';
  import { workshop } from './workshop.svelte.ts';
  import WorkshopPlots from './WorkshopPlots.svelte';
  import WorkshopSide from './WorkshopSide.svelte';
  import WorkshopTables from './WorkshopTables.svelte';

  /** The notes are played again once the patch has been left alone for this long. */
  const SETTLED_MS = 250;

  const settled = throttled(() => bench.patch);
  const patch = $derived(hasBore(settled.current) ? settled.current : undefined);
  const rows = $derived(patch ? workshop.rowsOf(patch) : []);

  $effect(() => {
    const wanted = patch;
    if (!wanted || bench.gesturing) return;
    const timer = setTimeout(
      reporting(() => workshop.listen(wanted)),
      SETTLED_MS,
    );
    return () => clearTimeout(timer);
  });
</script>

<div class="workspace">
  {#if patch && hasBore(bench.patch)}
    <WorkshopSide patch={bench.patch} row={rows[Math.min(workshop.row, rows.length - 1)]} />
    <div class="across">
      <div class="down">
        <Panel title="Bore and holes" exports={boreExports()} grow={0.85}>
          <BoreEditor patch={bench.patch} />
        </Panel>
        <Panel title="Intonation" tabs={['Cents', 'Holes', 'Reaming', 'Measured']} bind:tab={workshop.plot}>
          <WorkshopPlots {patch} {rows} />
        </Panel>
      </div>
      <div class="down table">
        <Panel title="Table" tabs={['Tuning', 'Peaks', 'Moves']} bind:tab={workshop.table}>
          {#snippet tools()}
            <IconButton
              label={workshop.pinned ? 'Unpin the earlier tuning' : 'Pin this tuning, to compare with'}
              icon={workshop.pinned ? PinOff : Pin}
              onclick={() =>
                (workshop.pinned = workshop.pinned ? undefined : { title: `Pinned ${bench.title}`, rows })}
            />
          {/snippet}
          <WorkshopTables {patch} {rows} />
        </Panel>
      </div>
    </div>
  {:else}
    <div class="card down">
      <div class="empty stack">
        <p>
          The workshop tunes an instrument that has a bore. Drop a bore’s table on the window, or start from
          one of ours.
        </p>
        <div class="row">
          {#each ['whistle', 'clarinet-bb', 'trumpet-bb'] as name (name)}
            <button onclick={() => bench.open(presetPatch(name))}>{name}</button>
          {/each}
        </div>
      </div>
    </div>
  {/if}
</div>

<style>
  .table {
    flex: 0 1 clamp(380px, 46%, 620px);
  }
</style>
