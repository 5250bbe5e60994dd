<script lang="ts">
  import Panel from '../../plots/Panel.svelte';
  import CurveView from './CurveView.svelte';
  import RestVerdict from './RestVerdict.svelte';
</script>

<Panel title="Curve F(q)">
  {#snippet tools()}<RestVerdict />{/snippet}
  <CurveView />
</Panel>
