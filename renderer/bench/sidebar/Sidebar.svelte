<script lang="ts">
  import { listItemOf, words } from '../../../engine/editing/labels.ts';
  import { parametersOf, type Parameter } from '../../../engine/editing/parameters.ts';
  import { PRESETS } from '../../../engine/editing/presets.ts';
  import { remarksOn } from '../../../engine/editing/remarks.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import Control from './Control.svelte';
  import Gestures from './Gestures.svelte';
  import PartSelect from './PartSelect.svelte';
  import PlayedNote from './PlayedNote.svelte';

  const [FIRST, LAST] = [['Player', 'Exciter', 'Resonator'], 'Notes and sound'];

  /** A list, such as the holes, has an editor of its own. Only what the player moves in it is shown here. */
  function groupOf({ name, definition }: Parameter): string | undefined {
    const list = listItemOf(name)?.list;
    if (list) return definition.played ? words(list) : undefined;
    if (definition.played) return 'Player';
    return name.startsWith('exciter.') ? 'Exciter' : name.startsWith('resonator.') ? 'Resonator' : LAST;
  }

  const parameters = $derived(parametersOf(bench.patch).filter(({ active }) => active));
  const lists = $derived(
    parameters.flatMap((parameter) => groupOf(parameter) ?? []).filter((group) => group !== LAST),
  );
  const groups = $derived([...new Set([...FIRST, ...lists]), LAST]);
  const summary = $derived(PRESETS.find(({ name }) => name === bench.title && !bench.savedAs)?.summary);
</script>

<section class="card side" aria-label="Parameters">
  {#each groups as group, i (group)}
    {@const members = parameters.filter((parameter) => groupOf(parameter) === group)}
    {@const part = group === 'Exciter' ? 'exciter' : group === 'Resonator' ? 'resonator' : undefined}
    {#if members.length > 0 || (part && bench.instrument.parts)}
      <details open={i < 3}>
        <summary class="caption">{group}</summary>
        <div class="stack">
          {#if part}<PartSelect {part} />{/if}
          {#each members as parameter (parameter.name)}<Control {parameter} />{/each}
          {#if part === 'exciter'}{#each remarksOn(bench.patch) as remark (remark)}<p
                class="problem"
                role="status"
              >
                {remark}
              </p>{/each}{/if}
        </div>
      </details>
    {/if}
  {/each}
  <details>
    <summary class="caption">
      Gestures{bench.patch.gestures.length ? ` (${bench.patch.gestures.length})` : ''}
    </summary>
    <div class="stack"><Gestures /></div>
  </details>
  <details open>
    <summary class="caption">About this model</summary>
    <div class="stack muted">
      {#if summary}<p>{summary}</p>{/if}
      <p>{bench.instrument.about(bench.patch)}</p>
    </div>
  </details>
  <PlayedNote />
</section>

<style>
  details + details {
    margin-top: 9px;
    padding-top: 9px;
    border-top: 1px solid var(--grid);
  }
  summary {
    cursor: pointer;
  }
  .stack {
    gap: 4px;
    margin-top: 6px;
  }
</style>
