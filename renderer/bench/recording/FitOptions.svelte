<script lang="ts">
  import NumberField from '../../controls/NumberField.svelte';
  import Popover from '../../controls/Popover.svelte';
  import { recordings } from '../../state/recordings.svelte.ts';

  const several = $derived(recordings.all.length > 1);
  const ticked = $derived(recordings.freed.length + Number(several && recordings.together));
</script>

<Popover label="What the fit may change" text={ticked > 0 ? `Options (${ticked})` : 'Options'}>
  <div class="stack">
    <p class="muted">A fit always sets the playing, the attack and the microphone.</p>
    <h2 class="caption">Also change</h2>
    {#each recordings.groups as [value, label] (value)}
      <label class="row"><input type="checkbox" {value} bind:group={recordings.free} />{label}</label>
    {/each}
    <h2 class="caption">Search</h2>
    {#if several}
      <label class="row">
        <input type="checkbox" bind:checked={recordings.together} />Fit the other notes too
      </label>
    {/if}
    <label class="row">
      Seed
      <NumberField label="Seed" value={recordings.seed} onchange={(seed) => (recordings.seed = seed)} />
      <span class="muted">Each gives its own solution.</span>
    </label>
  </div>
</Popover>

<style>
  div {
    gap: 6px;
    width: 270px;
  }
  h2 {
    margin-top: 4px;
  }
  label {
    gap: 6px;
  }
</style>
