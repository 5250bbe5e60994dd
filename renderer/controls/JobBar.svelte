<script lang="ts">
  import type { Job } from '../state/job.svelte.ts';

  /** Without a `fraction`, the end is not known. */
  const { job, label, fraction }: { job: Job; label: string; fraction?: number } = $props();
</script>

{#if job.running}
  <div class="row">
    {#if fraction === undefined}<progress aria-label={label}></progress>{:else}<progress
        aria-label={label}
        value={fraction}
      ></progress>{/if}
    <button onclick={() => job.cancel()}>Cancel</button>
  </div>
{/if}

<style>
  div {
    gap: 8px;
  }
  progress {
    flex: 1 1 70px;
    width: 70px;
  }
</style>
