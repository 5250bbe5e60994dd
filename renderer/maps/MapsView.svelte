<script lang="ts">
  import { STUDIES } from '../../engine/analysis/maps/studies.ts';
  import AxisForm from '../controls/AxisForm.svelte';
  import Field from '../controls/Field.svelte';
  import JobBar from '../controls/JobBar.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import { run } from '../input/commands.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { presetPatch } from '../../engine/editing/presets.ts';
  import { bowing } from './bowing.svelte.ts';
  import BowLimits from './BowLimits.svelte';
  import Wolves from './Wolves.svelte';
  import MapPanel from './MapPanel.svelte';
  import { DIAGRAMS, maps } from '../state/maps.svelte.ts';
  import OrbitDiagram from './OrbitDiagram.svelte';
  import { orbits } from './orbits.svelte.ts';

  const change = (fields: Partial<typeof maps.form>): unknown => (maps.form = { ...maps.form, ...fields });
</script>

<div class="workspace">
  <section class="card side stack" aria-label="What to compute">
    <Tabs label="Kind of diagram" options={DIAGRAMS} bind:value={maps.tab} />
    {#if maps.tab === 'Map'}
      <label class="field">
        Study
        <select bind:value={maps.study}>
          <option value={undefined}>On the bench: {bench.title}</option>
          {#each STUDIES as study (study)}<option value={study}>{study.label}</option>{/each}
        </select>
      </label>
      <AxisForm
        label="Across"
        patch={maps.patch}
        gridded
        bind:axis={() => maps.form.x, (x) => change({ x })}
      />
      <AxisForm label="Up" patch={maps.patch} gridded bind:axis={() => maps.form.y, (y) => change({ y })} />
      <Field
        label="Periods from rest"
        bind:value={() => maps.form.periods, (periods) => change({ periods })}
      />
      <button class="primary" onclick={reporting(() => maps.compute(0))}>Compute</button>
      <button disabled={maps.shown.length === 0} onclick={reporting(() => maps.compute(1))}>
        Compute beside it
      </button>
      <button onclick={() => run('open')}>Open a saved map…</button>
      <p class="muted">
        Each pixel is one note, started from rest. It is playable if it reaches Helmholtz motion, or for a
        wind a periodic tone in its first register.
      </p>
    {:else if maps.tab === 'Bow limits'}
      <button class="primary" onclick={reporting(() => bowing.findLimits(presetPatch('steel-string')))}>
        Compute for the measured string
      </button>
      <button onclick={reporting(() => bowing.findLimits(bench.patch))}>Compute for the bench</button>
      <JobBar job={bowing.job} label="Bowing" fraction={bowing.job.fraction} />
      <p class="muted">
        A Schelleng diagram as a bowing machine makes it: Helmholtz motion is set up, and the force is changed
        slowly until it is lost. The lines were measured on a steel D string of 0.25 kg/s (Schoonderwaldt et
        al. 2008, at second hand).
      </p>
    {:else if maps.tab === 'Wolves'}
      <button class="primary" onclick={reporting(() => bowing.findWolves(bench.patch, false))}>
        Compute
      </button>
      <button
        disabled={bowing.wolves.length === 0}
        onclick={reporting(() => bowing.findWolves(bench.patch, true))}
      >
        Compute beside it
      </button>
      <JobBar job={bowing.job} label="Bowing" fraction={bowing.job.fraction} />
      <p class="muted">
        The least force that keeps each note going, for the violin on the bench. It peaks at a wolf. To
        compare two, import another body or fit a mute, and compute beside it.
      </p>
    {:else}
      <AxisForm label="Vary" patch={bench.patch} gridded bind:axis={orbits.axis} />
      <Field label="Periods from rest" bind:value={orbits.periods} />
      <button class="primary" onclick={reporting(() => orbits.compute())}>Compute</button>
      <button onclick={reporting(() => orbits.showCascade())}>Show the period-doubling cascade</button>
      <JobBar
        job={orbits.job}
        label="Computing the diagram"
        fraction={orbits.computed / (orbits.plan?.axis.count ?? 1)}
      />
      <p class="muted">
        A steady tone leaves one dot in each column, a doubled period two, and chaos a band.
      </p>
    {/if}
  </section>
  <div class="across">
    {#if maps.tab === 'Map' && maps.shown.length > 0}
      {#each maps.shown as shown, place (shown)}<MapPanel {shown} {place} />{/each}
    {:else if maps.tab === 'Bow limits' && bowing.limits}
      <BowLimits {...bowing.limits} />
    {:else if maps.tab === 'Wolves' && bowing.wolves.length > 0}
      <Wolves studies={bowing.wolves} />
    {:else if maps.tab === 'Orbit diagram' && orbits.plan}
      {#key orbits.plan}<OrbitDiagram plan={orbits.plan} />{/key}
    {:else}
      <div class="card down">
        <p class="empty">
          Press Compute.
          {#if maps.tab === 'Map' || maps.tab === 'Orbit diagram'}The picture fills in from coarse to fine,
            and you can click any point to hear it.{/if}
        </p>
      </div>
    {/if}
  </div>
</div>
