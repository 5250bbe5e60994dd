<script lang="ts">
  import { outcomeOf, tally } from '../../engine/figures/evidence.ts';
  import type { Check } from '../../engine/figures/figure.ts';
  import { short } from '../../engine/plotting/scales.ts';

  const { checks }: { checks: Check[] } = $props();

  const AGAINST = {
    paper: 'The paper’s printed value or claim',
    theory: 'A closed form or a conservation law',
    measurement: 'A measurement',
    regression: 'Our own recomputation, which shows only that nothing has changed',
  };
  const counts = $derived(tally(checks).filter(({ rows }) => rows > 0));
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="card" tabindex="0" aria-label="Published and computed values">
  <p class="counts muted">
    {#each counts as { kind, text } (kind)}<span><b>{kind}:</b> {text}.</span>{/each}
  </p>
  <table>
    <thead>
      <tr>
        <th class="words">Quantity</th>
        <th>Published</th>
        <th>Computed now</th>
        <th title="What the computed value must be for the row to pass">Expected</th>
        <th>Evidence</th>
        <th><span class="unseen">Outcome</span></th>
      </tr>
    </thead>
    <tbody>
      {#each checks as check, i (i)}
        {@const outcome = outcomeOf(check)}
        <tr>
          <th class="words">{check.quantity}</th>
          <td>{check.published || '–'}</td>
          <td>{short(check.computed, 5)}</td>
          <td class="muted">{check.expected}</td>
          <td class="muted" title={AGAINST[check.evidence]}>{check.evidence}</td>
          <td class={outcome} class:muted={outcome === 'unchanged'}>
            {outcome === 'differs' ? 'differs from the paper' : outcome}
          </td>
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
  .counts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    padding: 7px 8px 0;
  }
  .agrees {
    color: var(--good);
  }
  .differs {
    color: var(--accent);
    font-weight: 600;
  }
  .fails {
    color: var(--danger);
    font-weight: 600;
  }
  thead th {
    padding-top: 7px;
  }
</style>
