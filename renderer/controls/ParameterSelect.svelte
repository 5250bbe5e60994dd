<script lang="ts">
  import { parameterLabel, words } from '../../engine/editing/labels.ts';
  import { continuousParameters } from '../../engine/editing/parameters.ts';
  import type { Patch } from '../../engine/patch/schema.ts';

  let { label, patch, value = $bindable() }: { label: string; patch: Patch; value: string } = $props();
  const offered = $derived(
    continuousParameters(patch).filter(({ active, name }) => active || name === value),
  );
  const parts = $derived([...new Set(offered.map(({ name }) => name.split('.')[0]))]);
</script>

<label class="field">
  {label}
  <select aria-label={label} bind:value>
    {#each parts as part (part)}
      <optgroup label={words(part)}>
        {#each offered.filter(({ name }) => name.split('.')[0] === part) as parameter (parameter.name)}
          <option value={parameter.name}>{parameterLabel(patch, parameter)}</option>
        {/each}
      </optgroup>
    {/each}
  </select>
</label>
