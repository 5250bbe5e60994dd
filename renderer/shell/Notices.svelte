<script lang="ts">
  import { X } from '@lucide/svelte';
  import { withLabels } from '../../engine/editing/labels.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { notices } from '../state/notices.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';

  let { height = $bindable() }: { height: number } = $props();

  /** What is wrong in a file is told by the names that the file uses. */
  const shown = (text: string): string => (/\.json: /i.test(text) ? text : withLabels(bench.patch, text));
</script>

<aside class="stack" aria-label="Messages" aria-live="polite" bind:offsetHeight={height}>
  {#each notices.shown as notice (notice)}
    <div class="row {notice.level}" role={notice.level === 'error' ? 'alert' : undefined}>
      <p class="grow">{shown(notice.text)}</p>
      <IconButton label="Dismiss" icon={X} onclick={() => notices.dismiss(notice)} />
    </div>
  {/each}
  {#if !settings.values.hintSeen}
    <div class="row warning">
      <p class="grow">
        Press <kbd>Space</kbd> to play. Then move a slider, or drag a curve while it sounds. <kbd>A</kbd> to
        <kbd>L</kbd> play notes, and <kbd>F1</kbd> lists the other keys.
      </p>
      <button onclick={() => settings.change({ hintSeen: true })}>Got it</button>
    </div>
  {/if}
</aside>

<style>
  aside {
    position: absolute;
    bottom: 0;
    left: 0;
    gap: 0;
    width: var(--side-width);
    max-height: 55%;
    overflow-y: auto;
  }
  div {
    flex: none;
    flex-wrap: wrap;
    align-items: start;
    justify-content: end;
    margin-top: var(--gap);
    padding: 5px 4px 6px 9px;
    border-left: 3px solid var(--good);
    border-radius: var(--radius);
    background: var(--hover);
    line-height: 1.55;
    overflow-wrap: anywhere;
  }
  p {
    min-width: 80%;
    padding-top: 2px;
  }
  .warning {
    border-left-color: var(--accent);
  }
  .error {
    border-left-color: var(--danger);
  }
</style>
