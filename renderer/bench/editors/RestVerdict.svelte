<script lang="ts">
  import { restOf } from '../../../engine/analysis/steady/rest.ts';
  import { short } from '../../../engine/plotting/scales.ts';
  import { played } from '../../state/played.svelte.ts';
  import { throttled } from '../../state/throttled.svelte.ts';

  const settled = throttled(() => played.patch);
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
    Rest is {rest.gain > 1 ? 'unstable' : 'stable'}<i>
      : {rest.gain > 1 ? 'a tone grows' : 'no tone starts'}
    </i>
  </span>
{/if}

<style>
  span {
    font-size: 11px;
    white-space: nowrap;
  }
  i {
    font-style: normal;
  }
  @container panel (width < 310px) {
    i {
      display: none;
    }
  }
</style>
