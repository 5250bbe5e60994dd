<script lang="ts">
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import CurveView from './CurveView.svelte';
  import FrictionLoop from './FrictionLoop.svelte';
  import RestVerdict from './RestVerdict.svelte';

  const loops = $derived(bench.instrument.characteristic?.(bench.patch).steadyOnly);
</script>

{#if loops}
  <Panel title="Friction loop"><FrictionLoop /></Panel>
{:else}
  <Panel title="Curve F(q)">
    {#snippet tools()}<RestVerdict />{/snippet}
    <CurveView />
  </Panel>
{/if}
