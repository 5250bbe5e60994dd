<script lang="ts">
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import ReflectionEditor from './ReflectionEditor.svelte';
  import ResponseView from './ResponseView.svelte';

  let tab = $state('Impedance');
  const reflection = $derived(bench.instrument.reflections?.(bench.linear)[0]);
</script>

<Panel title="Reflection function r(t)">
  {#if reflection}<ReflectionEditor {reflection} />{/if}
</Panel>
<Panel title="Response" tabs={['Impedance', 'Peaks']} bind:tab>
  <ResponseView table={tab === 'Peaks'} />
</Panel>
