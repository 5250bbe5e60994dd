<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { rounded } from '../../../engine/dsp/math.ts';
  import { withoutItem } from '../../../engine/editing/patches.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import ItemTable from '../editors/ItemTable.svelte';

  const PATH = 'resonator.modes';

  let {
    modes,
    fields,
    most,
    chosen = $bindable(),
  }: {
    modes: readonly { frequency: number }[];
    fields: readonly string[];
    most: number;
    chosen?: number;
  } = $props();

  function remove(index: number): void {
    chosen = undefined;
    bench.become(withoutItem(bench.patch, PATH, index));
  }

  /** The series goes on as it was going. */
  function add(): void {
    const last = modes.at(-1);
    const next = last && {
      ...last,
      frequency: rounded(last.frequency + Math.abs(last.frequency - (modes.at(-2)?.frequency ?? 0)), 6),
    };
    chosen = modes.length;
    bench.set(PATH, [...modes, next ?? {}]);
  }
</script>

{#if modes.length > 0}
  <ItemTable path={PATH} {fields} noun="Mode" labels={modes.map((_, index) => String(index + 1))} bind:chosen>
    {#snippet end(index)}
      <IconButton
        label="Remove mode {index + 1}"
        icon={Trash2}
        disabled={modes.length === 1}
        onclick={() => remove(index)}
      />
    {/snippet}
  </ItemTable>
{/if}
<button class="add" disabled={modes.length >= most} onclick={add}>Add a mode</button>

<style>
  .add {
    align-self: start;
    margin: 4px 8px;
  }
</style>
