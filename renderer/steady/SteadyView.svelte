<script lang="ts">
  import type { BranchPoint } from '../../engine/analysis/steady/branch.ts';
  import { branchCsv } from '../../engine/analysis/steady/branch-file.ts';
  import { valueAt } from '../../engine/patch/paths.ts';
  import { axisCaption } from '../shared/axis-defaults.ts';
  import AxisForm from '../controls/AxisForm.svelte';
  import Field from '../controls/Field.svelte';
  import JobBar from '../controls/JobBar.svelte';
  import { download } from '../shared/download.ts';
  import { finiteExtent, padded, type Zoom } from '../plots/frame.ts';
  import Panel from '../plots/Panel.svelte';
  import { bench } from '../state/bench.svelte.ts';
  import { readout } from '../state/readout.svelte.ts';
  import BranchPlot from './BranchPlot.svelte';
  import OrbitPanels from './OrbitPanels.svelte';
  import { steady } from './steady.svelte.ts';

  const { traced, points } = $derived(steady);
  const obstacle = $derived.by(() => {
    const coupling = bench.instrument.coupling(bench.patch);
    return typeof coupling === 'string' ? coupling : coupling.obstacle;
  });

  let chosen: BranchPoint | undefined = $derived(points[points.length >> 1]);
  let zooms: Zoom[] = $state([{}, {}]);

  function trace(): void {
    zooms = [{}, {}];
    void steady.trace();
  }
</script>

<div class="workspace">
  <section class="card side stack" aria-label="The branch to trace">
    <h2 class="caption">Branch of {bench.patch.name}</h2>
    {#if obstacle}
      <p>{obstacle}</p>
    {:else}
      <AxisForm label="Vary" patch={bench.patch} bind:axis={steady.axis} />
      <Field label="Harmonics" bind:value={steady.harmonics} />
      <button class="primary" onclick={trace}>Trace</button>
    {/if}
    <JobBar job={steady.job} label="Tracing" />
    {#if steady.failure}<p class="problem" role="alert">{steady.failure}</p>{/if}
    {#each steady.notes as note, i (i)}<p>{note}</p>{/each}
    <p class="muted">
      Harmonic balance finds periodic tones without waiting for them, even the unstable ones that no player
      could hold. Point at the branch to see a tone, and click to start the instrument on it.
    </p>
  </section>
  {#if traced && chosen}
    {@const { name, from, to } = traced.axis}
    {@const x = { label: axisCaption(traced.patch, name), range: padded(finiteExtent([[from, to]]), 0.02) }}
    {@const value = bench.patch.name === traced.patch.name ? Number(valueAt(bench.patch, name)) : undefined}
    {@const exports = [
      {
        label: 'Whole branch (CSV)',
        run: () => download(`${traced.patch.name} branch`, 'csv', [branchCsv(name, points)]),
      },
    ]}
    <div class="across">
      <div class="down wide">
        <Panel title="Amplitude" grow={1.3} {exports}>
          <BranchPlot
            name="Amplitude"
            {x}
            label="First harmonic |P₁|"
            measure={({ harmonics }) => Math.hypot(...harmonics[1])}
            present={[value, readout.tone?.firstHarmonic]}
            bind:chosen
            bind:zoom={zooms[0]}
          />
        </Panel>
        <Panel title="Playing frequency" {exports}>
          <BranchPlot
            name="Playing frequency"
            {x}
            label="Frequency (Hz)"
            measure={({ frequency }) => frequency}
            present={[value, readout.tone?.frequency]}
            bind:chosen
            bind:zoom={zooms[1]}
          />
        </Panel>
      </div>
      <div class="down"><OrbitPanels point={chosen} /></div>
    </div>
  {:else}
    <div class="card down">
      <p class="empty">
        {#if steady.job.running}Looking for a first tone…
        {:else if obstacle}Open a reed or jet instrument to trace its steady states.
        {:else}Choose a parameter and press Trace, to see how the tone's amplitude, pitch and stability follow
          it.{/if}
      </p>
    </div>
  {/if}
</div>

<style>
  .wide {
    flex: 1.8;
  }
</style>
