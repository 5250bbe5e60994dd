<script lang="ts">
  import type { MeshPatch } from '../../../engine/instruments/mesh/schema.ts';
  import type { PluckedPatch } from '../../../engine/instruments/plucked/schema.ts';
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import Partials from './Partials.svelte';
  import PluckShape from './PluckShape.svelte';
  import Spring from './Spring.svelte';
  import Surface from './Surface.svelte';

  const patch = $derived(bench.patch as MeshPatch | PluckedPatch);
</script>

{#if patch.exciter.type === 'mallet'}
  <Panel title="Surface: click to strike"><Surface patch={patch as MeshPatch} /></Panel>
{:else if patch.exciter.type === 'pluck'}
  <Panel title="Shape of the pluck"><PluckShape pluck={patch.exciter} /></Panel>
{/if}
<Panel title="Spring">
  {#snippet tools()}
    <label class="row">
      <input
        type="checkbox"
        bind:checked={() => patch.resonator.nonlinear, (on) => bench.set('resonator.nonlinear', on)}
      />
      Nonlinear
    </label>
  {/snippet}
  <Spring filter={patch.resonator} />
</Panel>
<Panel title="Partials over time"><Partials /></Panel>
