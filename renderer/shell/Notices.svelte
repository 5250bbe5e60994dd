<script lang="ts">
  import { X } from '@lucide/svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { notices } from '../state/notices.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
</script>

<aside class="stack" aria-label="Messages" aria-live="polite">
  {#each notices.shown as notice (notice)}
    <div class="row {notice.level}" role={notice.level === 'error' ? 'alert' : undefined}>
      <p class="grow">{notice.text}</p>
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
    position: fixed;
    z-index: 10;
    bottom: 96px;
    left: 50%;
    width: 480px;
    translate: -50%;
  }
  div {
    gap: 10px;
    padding: 7px 8px 7px 12px;
    border: 1px solid var(--line);
    border-left: 3px solid var(--good);
    border-radius: var(--radius);
    background: var(--raised);
    box-shadow: 0 6px 20px rgb(0 0 0 / 0.3);
    line-height: 1.7;
    overflow-wrap: anywhere;
  }
  .warning {
    border-left-color: var(--accent);
  }
  .error {
    border-left-color: var(--danger);
  }
</style>
