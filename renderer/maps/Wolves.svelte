<script lang="ts">
  import { notePatch, wolfPatch, type WolfStudy } from '../../engine/analysis/bowing/wolf-study.ts';
  import { DEFAULT_PERIODS } from '../../engine/analysis/maps/map.ts';
  import type { Point } from '../../engine/curves/spline.ts';
  import { studyNames, wolfName, wolvesPlot } from '../../engine/plotting/bowing.ts';
  import Panel from '../plots/Panel.svelte';
  import Plot from '../plots/Plot.svelte';
  import { hear } from '../state/maps.svelte.ts';
  import { reporting } from '../state/notices.svelte.ts';

  const { studies }: { studies: WolfStudy[] } = $props();
  const names = $derived(studyNames(studies));
  /** The violin that a click on the plot plays: the last to be computed or heard. */
  let heard = $derived(studies.length - 1);

  const play = reporting(([hz, force]: Point) => hear(notePatch(studies[heard], hz, force), DEFAULT_PERIODS));
</script>

<Panel title="Least bow force against the note" subject="">
  <Plot name="Least bow force against the note" {...wolvesPlot(studies)} onpick={play} />
  {#each studies as study, i (study)}
    <div class="row">
      <span class="clip">{names[i]}</span>
      {#each study.wolves as wolf (wolf)}
        <button
          onclick={reporting(() => {
            heard = i;
            hear(wolfPatch(study, wolf), DEFAULT_PERIODS);
          })}
        >
          Play the wolf at {wolfName(wolf.frequency)}
        </button>
      {:else}
        <span class="muted">has no wolf on its {study.string} string.</span>
      {/each}
    </div>
  {/each}
  <p class="row muted">Click the plot to hear {names[heard]} at that note and force.</p>
</Panel>

<style>
  .row {
    flex: none;
    flex-wrap: wrap;
    padding: 3px 8px;
  }
</style>
