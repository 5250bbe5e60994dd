<script lang="ts">
  import { onMount } from 'svelte';
  import { presetPatch } from '../../engine/editing/presets.ts';
  import { figureOf, PAPERS } from '../../engine/figures/index.ts';
  import Panel from '../plots/Panel.svelte';
  import Plot from '../plots/Plot.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';
  import { showing } from '../state/views.svelte.ts';
  import Checks from './Checks.svelte';
  import { gallery } from './gallery.svelte.ts';

  const figure = $derived(figureOf(gallery.preset));
  const paper = $derived(PAPERS.find(({ figures }) => figures.includes(figure)));
  const result = $derived(gallery.results.get(gallery.preset));

  onMount(() => void gallery.show(gallery.preset));

  function openOnBench(): void {
    bench.open(presetPatch(figure.preset));
    transport.run(true);
    showing.view = 'bench';
  }
</script>

<div class="workspace">
  <section class="card side" aria-label="Figures by paper">
    {#each PAPERS as { citation, figures } (citation)}
      <h2 class="caption">{citation}</h2>
      {#each figures as { preset, title } (preset)}
        <button class="entry" aria-current={preset === gallery.preset} onclick={() => gallery.show(preset)}>
          {title}
        </button>
      {/each}
    {/each}
  </section>
  <div class="down">
    <article class="card stack">
      <div class="row">
        <div class="grow">
          <h2 class="title">{figure.title}</h2>
          <p class="muted">{paper?.citation}, <i>{paper?.title}</i> · preset {figure.preset}</p>
        </div>
        <button class="primary" onclick={openOnBench}>Open on the bench</button>
      </div>
      <div class="prose">
        <p>{figure.guide}</p>
        {#if figure.caveat}<p class="muted caveat">{figure.caveat}</p>{/if}
      </div>
    </article>
    {#if typeof result === 'object'}
      {#key result}
        <Panel title={figure.preset} subject="">
          <div
            class="panels"
            style:--columns={result.panels.length === 4 ? 2 : Math.min(3, result.panels.length)}
          >
            {#each result.panels as panel, i (i)}
              <Plot
                name="{panel.y.label} against {panel.x.label}"
                {...panel}
                legend={(panel.lines?.length ?? 0) > (panel.image ? 0 : 1)}
              />
            {/each}
          </div>
        </Panel>
        {#if result.checks.length > 0}<Checks checks={result.checks} />{/if}
      {/key}
    {:else}
      <div class="card down">
        <div class="empty stack">
          {#if result}<p class="problem">{result}</p>{:else}Computing the figure…<progress
              aria-label="Computing"
            ></progress>{/if}
        </div>
      </div>
    {/if}
  </div>
</div>

<style>
  .side {
    padding: 0 6px 10px;
  }
  .caption {
    padding: 12px 9px 4px;
  }
  article {
    flex: none;
    padding: 12px 14px;
  }
  .title {
    font-size: 16px;
    font-weight: 600;
  }
  .prose {
    display: flex;
    gap: 24px;
    font-size: 13px;
    line-height: 1.5;
  }
  .prose p {
    flex: 1.3;
    max-width: 100ch;
  }
  .prose .caveat {
    flex: 1;
    padding-left: 12px;
    border-left: 2px solid var(--accent);
    font-size: 12px;
  }
  .panels {
    display: grid;
    flex: 1;
    grid-auto-rows: minmax(0, 1fr);
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
    gap: 8px;
  }
</style>
