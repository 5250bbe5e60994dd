<script lang="ts">
  import type { BorePatch } from '../../../engine/parts/bore/geometry.ts';
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import CurveView from '../editors/CurveView.svelte';
  import ImpedancePins from '../editors/ImpedancePins.svelte';
  import ResponseView from '../editors/ResponseView.svelte';
  import RestVerdict from '../editors/RestVerdict.svelte';
  import BoreEditor from './BoreEditor.svelte';
  import Chart from './Chart.svelte';
  import { boreExports } from './exports.ts';

  let [left, tab] = $state(['Bore and holes', 'Impedance']);
  const patch = $derived(bench.patch as BorePatch);
</script>

<Panel
  title="Bore and holes"
  tabs={['Bore and holes', 'Curve F(q)']}
  bind:tab={left}
  grow={2.02}
  exports={boreExports()}
>
  {#snippet tools()}
    {#if left === 'Curve F(q)'}<RestVerdict />{/if}
  {/snippet}
  {#if left === 'Curve F(q)'}<CurveView />{:else}<BoreEditor {patch} />{/if}
</Panel>
<Panel title="Response" tabs={['Impedance', 'Peaks', 'Fingerings']} bind:tab>
  {#snippet tools()}{#if tab === 'Impedance'}<ImpedancePins />{/if}{/snippet}
  {#if tab === 'Fingerings'}<Chart bore={patch.resonator} />{:else}<ResponseView
      table={tab === 'Peaks'}
    />{/if}
</Panel>
