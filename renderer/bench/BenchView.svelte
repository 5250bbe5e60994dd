<script lang="ts">
  import { hasBore } from '../../engine/importing/bore-imports.ts';
  import { bench } from '../state/bench.svelte.ts';
  import BorePanels from './bore/BorePanels.svelte';
  import CurvePanel from './editors/CurvePanel.svelte';
  import LoopPanels from './editors/LoopPanels.svelte';
  import Scopes from './scopes/Scopes.svelte';
  import Spectra from './scopes/Spectra.svelte';
  import Sidebar from './sidebar/Sidebar.svelte';
  import StringPanels from './strings/StringPanels.svelte';
  import StruckPanels from './struck/StruckPanels.svelte';

  const { characteristic, reflections, bowing, struck } = $derived(bench.instrument);
  const Panels = $derived(
    hasBore(bench.patch)
      ? BorePanels
      : bowing
        ? StringPanels
        : struck
          ? StruckPanels
          : reflections && LoopPanels,
  );
</script>

<div class="workspace">
  <Sidebar />
  <div class="down">
    {#if Panels}
      <div class="across editors">
        {#if characteristic}<CurvePanel />{/if}
        <Panels />
      </div>
    {/if}
    <div class="across">
      <Scopes />
      <Spectra />
    </div>
  </div>
</div>

<style>
  .editors {
    flex: 0.76;
  }
</style>
