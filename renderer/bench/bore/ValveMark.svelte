<script lang="ts">
  const { pressed }: { pressed: number } = $props();
</script>

<rect
  x="-4"
  y="-1"
  width="8"
  height="8"
  rx="1"
  class:down={pressed > 0}
  opacity={pressed > 0 ? 0.3 + 0.7 * pressed : 1}
/>
<path d="M0 -1V{-7 + 5 * pressed}m-4 0h8" />

<style>
  rect,
  path {
    fill: var(--panel);
    stroke: currentColor;
    stroke-width: 1.5;
  }
  .down {
    fill: currentColor;
  }
</style>
