<script lang="ts">
  import { reporting } from '../state/notices.svelte.ts';
  import type { Icon } from './IconButton.svelte';
  import type { MenuItem } from './menu-item.ts';
  import Popover from './Popover.svelte';

  const { label, hint, icon, items }: { label: string; hint?: string; icon: Icon; items: MenuItem[] } =
    $props();
</script>

<Popover {label} {hint} {icon}>
  {#snippet children(close)}
    <div>
      {#each items as item (item.label)}
        <button class="entry" onclick={reporting(() => (close(), item.run()))}>{item.label}</button>
      {/each}
    </div>
  {/snippet}
</Popover>

<style>
  div {
    margin: -6px;
  }
</style>
