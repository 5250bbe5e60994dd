<script lang="ts">
  import { modelOf, MODELS, type Role } from '../../../engine/editing/models.ts';
  import { childOf } from '../../../engine/patch/paths.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { reporting } from '../../state/notices.svelte.ts';

  const { part }: { part: Role } = $props();
  const model = $derived(modelOf(bench.patch, part));

  const DRAWINGS = { curve: 'F(q)', bridgeShape: 'bridge', nutShape: 'nut' };
  const drawn = $derived(
    Object.entries(DRAWINGS).flatMap(([field, name]) => (childOf(bench.patch[part], field) ? name : [])),
  );

  const awaited = $derived(bench.joining?.role === part ? bench.joining.name : undefined);
  const change = reporting((name: string) => bench.join(part, name));
</script>

{#if model}
  <label class="row">
    <span class="grow">{awaited ? 'Trying it…' : 'Model'}</span>
    <select
      aria-label="Model of the {part}"
      aria-busy={awaited !== undefined}
      bind:value={() => awaited ?? model.name, change}
    >
      {#each MODELS[part] as { title, choices } (title)}
        <optgroup label={title}>
          {#each choices as { name, label } (name)}<option value={name}>{label}</option>{/each}
        </optgroup>
      {/each}
    </select>
  </label>
  {#if drawn.length > 0}<span class="muted drawn">with a drawn {drawn.join(' and ')}</span>{/if}
{/if}

<style>
  select {
    flex: none;
    width: 138px;
  }
  .drawn {
    margin-top: -3px;
    font-size: 11px;
    text-align: right;
  }
</style>
