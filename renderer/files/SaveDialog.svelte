<script lang="ts">
  import { PRESETS } from '../../engine/editing/presets.ts';
  import Dialog from '../controls/Dialog.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { notices, reporting } from '../state/notices.svelte.ts';

  const { onclose }: { onclose: () => void } = $props();
  let name = $state(
    PRESETS.some(({ name }) => name === bench.patch.name) && !bench.savedAs
      ? `My ${bench.patch.name}`
      : bench.patch.name,
  );
  /** The name that turned out to be in use. */
  let taken: string | undefined = $state();

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (await bench.save(name.trim(), taken === name)) {
      notices.add('info', `"${name.trim()}" is saved in your library.`);
      onclose();
    } else taken = name;
  }
</script>

<Dialog title="Save patch as" width={400} {onclose}>
  <form class="stack" onsubmit={reporting(save)}>
    <label class="field">
      Name
      <input
        type="text"
        maxlength="200"
        bind:value={name}
        onfocus={(event) => event.currentTarget.select()}
      />
    </label>
    {#if taken === name}
      <p class="problem" role="alert">Your library already has a patch of that name.</p>
    {:else}
      <p class="muted clip" title={bench.folder}>In your library, {bench.folder}</p>
    {/if}
    <div class="row">
      <span class="grow"></span>
      <button type="button" onclick={onclose}>Cancel</button>
      <button class="primary" disabled={name.trim() === ''}>{taken === name ? 'Replace' : 'Save'}</button>
    </div>
  </form>
</Dialog>
