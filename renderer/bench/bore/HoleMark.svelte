<script lang="ts">
  const { radius, opening }: { radius: number; opening: number } = $props();
  // The finger covers it from the left.
  const edge = $derived(radius * (1 - 2 * opening));
  const half = $derived(Math.sqrt(Math.max(0, radius ** 2 - edge ** 2)));
</script>

<circle r={radius} class:closed={opening === 0} />
{#if opening > 0 && opening < 1}
  <path class="closed" d="M{edge} {-half}A{radius} {radius} 0 {opening < 0.5 ? 1 : 0} 0 {edge} {half}Z" />
{/if}

<style>
  circle {
    fill: var(--panel);
    stroke: currentColor;
    stroke-width: 1.5;
  }
  .closed {
    fill: currentColor;
  }
</style>
