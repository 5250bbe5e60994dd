<script lang="ts">
  import { ALargeSmall } from '@lucide/svelte';
  import { SCALES } from '../../protocol/settings.ts';
  import Popover from '../controls/Popover.svelte';
  import { settings } from '../state/settings.svelte.ts';
</script>

<Popover label="Interface size" icon={ALargeSmall}>
  {#snippet children(close)}
    {#each SCALES as scale (scale)}
      <button
        class="entry"
        aria-current={scale === settings.scale}
        onclick={() => (close(), settings.change({ scale }))}
      >
        {Math.round(100 * scale)} %
      </button>
    {/each}
  {/snippet}
</Popover>
