<script lang="ts">
  import ImportDialog from './ImportDialog.svelte';
  import { openFiles, waiting } from './opening.svelte.ts';

  let over = $state(false);
  const file = $derived(waiting.tables.at(0));

  function ondragover(event: DragEvent): void {
    over = event.dataTransfer?.types.includes('Files') ?? false;
    if (over) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    over = false;
    void openFiles(event.dataTransfer.files);
  }
</script>

<svelte:window {ondragover} {ondrop} ondragleave={({ relatedTarget }) => (over &&= relatedTarget !== null)} />

{#if over}
  <div>Drop a patch, a sound file, a curve, an impedance, a bore, a map or a MIDI file</div>
{/if}
{#if file}
  {#key file}
    <ImportDialog {file} onclose={() => (waiting.tables = waiting.tables.slice(1))} />
  {/key}
{/if}

<style>
  div {
    position: fixed;
    z-index: 20;
    inset: 10px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--page) 85%, transparent);
    font-size: 18px;
    pointer-events: none;
  }
</style>
