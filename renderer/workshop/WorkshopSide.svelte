<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { parametersOf } from '../../engine/editing/parameters.ts';
  import type { BorePatch } from '../../engine/parts/bore/geometry.ts';
  import { GROUPS } from '../../engine/workshop/freedoms.ts';
  import Control from '../bench/sidebar/Control.svelte';
  import Field from '../controls/Field.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import JobBar from '../controls/JobBar.svelte';
  import { chooseFiles } from '../files/opening.svelte.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { sameShape, workshop, type ShownRow } from './workshop.svelte.ts';

  const SCALE = ['player.referencePitch', 'player.temperament', 'player.tonic'];
  const NAMES = {
    length: 'Length',
    radius: 'Width',
    profile: 'Profile',
    positions: 'Hole places',
    sizes: 'Hole sizes',
    chimneys: 'Chimneys',
  };

  const { patch, row }: { patch: BorePatch; row: ShownRow } = $props();
  const measurements = $derived(patch.measurements ?? []);
  const idle = $derived(workshop.free.length === 0 || workshop.job.running);
  const family = $derived(bench.instrument.parts?.exciter.family(patch.exciter));
  const CAUSES = {
    reed: 'the reed’s give and lag',
    lips: 'the lips’ own resonance',
    jet: 'the jet’s delay',
    bow: 'the bow',
  };
  const said = (cents: number): string => `${Math.abs(cents).toFixed(0)} ${cents < 0 ? 'down' : 'up'}`;
</script>

<section class="card side stack" aria-label="Targets and work">
  <h2 class="caption">What may move</h2>
  <div class="groups">
    {#each GROUPS as group (group)}
      <label class="row">
        <input type="checkbox" value={group} bind:group={workshop.free} />{NAMES[group]}
      </label>
    {/each}
  </div>
  <label
    class="row"
    title="Bores and holes only widen, ends and chimneys only shorten, and holes stay where they are."
  >
    <input type="checkbox" bind:checked={workshop.enlargeOnly} />Enlarge only
  </label>
  <div class="row">
    <button
      class="primary grow"
      disabled={idle}
      title="Until the played pitches meet their targets"
      onclick={() => workshop.work('optimise')}
    >
      Optimise
    </button>
    <button
      class="grow"
      disabled={idle || measurements.length === 0}
      title="Until the model explains the measurements"
      onclick={() => workshop.work('fitBore')}
    >
      Fit
    </button>
  </div>
  <JobBar job={workshop.job} label="Working" fraction={workshop.job.fraction} />
  {#if workshop.failure}<p class="problem" role="alert">{workshop.failure}</p>{/if}
  {#if workshop.outcome && sameShape(workshop.outcome.patch, patch)}
    {#each workshop.outcome.notes as note, i (i)}<p role="status">{note}</p>{/each}
  {/if}
  {#if Number.isFinite(row.gap) && family}
    <p class="muted" data-testid="gap">
      {row.fingering || 'It'} plays {Math.abs(row.gap).toFixed(0)} cents {row.gap < 0 ? 'below' : 'above'} its resonance.
      {#if Number.isFinite(row.fromExciter)}
        At the threshold {CAUSES[family]} take{family === 'reed' ? '' : 's'} it {said(row.fromExciter)}, and
        blowing harder than that {said(row.fromLevel)}.
      {/if}
    </p>
  {/if}

  <h2 class="caption">Targets</h2>
  {#each parametersOf(patch).filter(({ name }) => SCALE.includes(name)) as parameter (parameter.name)}<Control
      {parameter}
    />{/each}
  <Field label="Reach between holes (mm)" bind:value={workshop.reach} />

  <h2 class="caption">Measurements</h2>
  {#each measurements as { name, fingering }, i (i)}
    <div class="row">
      <span class="clip grow" title={name}>{fingering ? `${fingering}: ` : ''}{name}</span>
      <IconButton
        label="Remove {name}"
        icon={Trash2}
        onclick={() => bench.set('measurements', measurements.toSpliced(i, 1))}
      />
    </div>
  {/each}
  <button onclick={chooseFiles}>Add impedances or targets…</button>
</section>

<style>
  .groups {
    display: grid;
    grid-auto-flow: column;
    grid-template-rows: repeat(3, auto);
    gap: 4px;
  }
  h2:not(:first-child) {
    margin-top: 6px;
  }
</style>
