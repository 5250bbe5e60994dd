<script lang="ts">
  import type { Check } from '../../engine/figures/figure.ts';
  import { short } from '../../engine/plotting/scales.ts';

  const { checks }: { checks: Check[] } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="card" tabindex="0" aria-label="Published and computed values">
  <table>
    <thead>
      <tr>
        <th class="words">Quantity</th>
        <th>Published</th>
        <th title="From a closed form, or from a recomputation that shares no code with this program">
          Expected
        </th>
        <th>Computed now</th>
        <th><span class="unseen">Agreement</span></th>
      </tr>
    </thead>
    <tbody>
      {#each checks as { quantity, published, expected, computed, passed }, i (i)}
        <tr>
          <th class="words">{quantity}</th>
          <td>{published || '–'}</td>
          <td class="muted">{expected}</td>
          <td>{short(computed, 5)}</td>
          <td style:color="var(--{passed ? 'good' : 'danger'})">{passed ? 'agrees' : 'differs'}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</section>

<style>
  section {
    position: relative;
    flex: none;
    max-height: 30%;
    padding: 0 6px 4px;
    overflow-y: auto;
  }
  thead th {
    padding-top: 7px;
  }
</style>
