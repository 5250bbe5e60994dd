<script lang="ts">
  import { restOf } from '../../../engine/analysis/steady/rest.ts';
  import { short } from '../../plots/frame.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { throttled } from '../../state/throttled.svelte.ts';

  const settled = throttled(() => bench.patch);
  const rest = $derived(restOf(settled.current));
</script>

{#if rest}
  <span
    class="muted"
    data-testid="rest"
    title="Each round trip multiplies a small oscillation at {short(rest.frequency)} Hz by {short(
      rest.gain,
    )}."
  >
    {rest.gain > 1 ? 'Rest is unstable: a tone grows' : 'Rest is stable: no tone starts'}
  </span>
{/if}

<style>
  span {
    font-size: 11px;
  }
</style>
