<script lang="ts">
  import { branchCsv } from '../../engine/analysis/steady/branch-file.ts';
  import type { BranchPoint } from '../../engine/analysis/steady/branch.ts';
  import { titleOf, withLabels } from '../../engine/editing/labels.ts';
  import { branchPlot } from '../../engine/plotting/results.ts';
  import AxisForm from '../controls/AxisForm.svelte';
  import Field from '../controls/Field.svelte';
  import JobBar from '../controls/JobBar.svelte';
  import type { Zoom } from '../plots/frame.ts';
  import Panel from '../plots/Panel.svelte';
  import PinMenu from '../plots/PinMenu.svelte';
  import { download } from '../shared/download.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { pins, type Pin } from '../state/pins.svelte.ts';
  import { played } from '../state/played.svelte.ts';
  import { readout } from '../state/readout.svelte.ts';
  import BranchPlot, { quantityOf } from './BranchPlot.svelte';
  import OrbitPanels from './OrbitPanels.svelte';
  import { steady, type ShownBranch } from './steady.svelte.ts';

  const { shown } = $derived(steady);
  const obstacle = $derived.by(() => {
    const coupling = bench.instrument.coupling(bench.patch);
    return typeof coupling === 'string' ? coupling : coupling.obstacle;
  });
  const points = $derived(shown?.points ?? []);
  /** A key plays another length than the branch's. */
  const tone = $derived(played.note ? undefined : readout.tone);

  let chosen: BranchPoint | undefined = $derived(points[points.length >> 1]);
  let zooms: Zoom[] = $state([{}, {}]);

  function trace(): void {
    zooms = [{}, {}];
    void steady.trace();
  }

  const linesOf = (branch: ShownBranch): Pin['lines'] =>
    Object.fromEntries(
      (['amplitude', 'frequency'] as const)
        .map((measure) => branchPlot(branch, measure))
        .map((plot) => [quantityOf(plot), plot.lines.filter(({ x }) => x.length > 0)]),
    );
</script>

<div class="workspace">
  <section class="card side stack" aria-label="The branch to trace">
    <h2 class="caption">Trace {bench.title}</h2>
    {#if obstacle}
      <p>{obstacle}</p>
    {:else}
      <AxisForm label="Vary" patch={bench.patch} bind:axis={steady.axis} />
      <Field label="Harmonics" bind:value={steady.harmonics} />
      <button class="primary" onclick={trace}>Trace</button>
    {/if}
    <JobBar job={steady.job} label="Tracing" />
    {#if steady.failure}<p class="problem" role="alert">{steady.failure}</p>{/if}
    {#if shown && steady.present === undefined}
      <p class="stale" role="status">
        The plots are of {titleOf(shown.patch)} as it was when it was traced, not of the patch now on the bench.
      </p>
    {/if}
    {#each shown?.notes ?? [] as note, i (i)}<p>{withLabels(shown?.patch ?? bench.patch, note)}</p>{/each}
    <p class="muted">
      Harmonic balance finds periodic tones without waiting for them, even the unstable ones that no player
      could hold. Point at the branch to see a tone, and click to start the instrument on it.
    </p>
  </section>
  {#if shown && chosen}
    {@const subject = titleOf(shown.patch)}
    {@const exports = [
      {
        label: 'Whole branch (CSV)',
        run: () => download(`${subject} branch`, 'csv', [branchCsv(shown.axis.name, [...points])]),
      },
    ]}
    <div class="across">
      <div class="down wide">
        <Panel title="Amplitude" {subject} grow={1.3} {exports}>
          {#snippet tools()}
            <PinMenu
              what="branch"
              pins={pins.branch}
              subject={{ patch: shown.patch }}
              lines={() => linesOf(shown)}
            />
          {/snippet}
          <BranchPlot
            name="Amplitude"
            branch={shown}
            measure="amplitude"
            sounding={tone?.firstHarmonic}
            bind:chosen
            bind:zoom={zooms[0]}
          />
        </Panel>
        <Panel title="Playing frequency" {subject} {exports}>
          <BranchPlot
            name="Playing frequency"
            branch={shown}
            measure="frequency"
            sounding={tone?.frequency}
            bind:chosen
            bind:zoom={zooms[1]}
          />
        </Panel>
      </div>
      <div class="down"><OrbitPanels point={chosen} branch={shown} /></div>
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
  .stale {
    color: var(--accent);
  }
</style>
