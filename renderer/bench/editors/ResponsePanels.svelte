<script lang="ts">
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import CurvePanel from './CurvePanel.svelte';
  import ImpedancePins from './ImpedancePins.svelte';
  import ReflectionEditor from './ReflectionEditor.svelte';
  import ResponseView from './ResponseView.svelte';

  let tab = $state('Impedance');
  const reflection = $derived(bench.instrument.reflections?.(played.linear)[0]);
</script>

<CurvePanel />
{#if reflection}
  <Panel title="Reflection function r(t)"><ReflectionEditor {reflection} /></Panel>
{/if}
<Panel title="Response" tabs={['Impedance', 'Peaks']} bind:tab>
  {#snippet tools()}{#if tab === 'Impedance'}<ImpedancePins />{/if}{/snippet}
  <ResponseView table={tab === 'Peaks'} />
</Panel>
