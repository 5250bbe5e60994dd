<script lang="ts">
  import { Mic, Square } from '@lucide/svelte';
  import Menu from '../../controls/Menu.svelte';
  import { chooseFiles } from '../../files/opening.svelte.ts';
  import { reporting } from '../../state/notices.svelte.ts';
  import { recordings } from '../../state/recordings.svelte.ts';

  const items = [
    { label: 'Open a sound file…', run: chooseFiles },
    { label: 'Record from the microphone', run: reporting(() => recordings.record()) },
  ];

  // The microphone is never open without this to show it.
  $effect(() => () => recordings.capture?.stop());
</script>

{#if recordings.capture}
  {@const { seconds, level, stop } = recordings.capture}
  <button class="open" aria-label="Stop the microphone" onclick={stop}>
    <Square size={10} fill="currentColor" />{seconds.toFixed(0)} s
    <meter min="-60" max="0" high="-3" value={Math.max(-60, level)} aria-label="Level at the microphone"
    ></meter>
  </button>
{:else}
  <Menu
    label="Compare with a recording"
    hint="Compare with a recording: open a sound file, or use the microphone"
    icon={Mic}
    {items}
  />
{/if}

<style>
  .open {
    height: 22px;
    border-color: var(--danger);
    color: var(--danger);
  }
  meter {
    width: 36px;
  }
</style>
