<script lang="ts">
  import { setContext, type Component } from 'svelte';
  import { bore, fiddle, modes, string } from '../../engine/parts/registry.ts';
  import type { Resonator } from '../../engine/port/part.ts';
  import { KEPT_TOOLS } from '../plots/kept-tools.ts';
  import { bench } from '../state/bench.svelte.ts';
  import BorePanels from './bore/BorePanels.svelte';
  import ResponsePanels from './editors/ResponsePanels.svelte';
  import ModesPanels from './modes/ModesPanels.svelte';
  import { recordings } from '../state/recordings.svelte.ts';
  import Likeness from './recording/Likeness.svelte';
  import RecordingPanel from './recording/RecordingPanel.svelte';
  import Scopes from './scopes/Scopes.svelte';
  import Spectra from './scopes/Spectra.svelte';
  import SpeedControls from './scopes/SpeedControls.svelte';
  import Sidebar from './sidebar/Sidebar.svelte';
  import FiddlePanels from './strings/FiddlePanels.svelte';
  import StringPanels from './strings/StringPanels.svelte';
  import StruckPanels from './struck/StruckPanels.svelte';

  /** The parts that have editors of their own. Any other shows the curve, its response, and its r(t) if it has one. */
  const EDITORS = new Map<Resonator | undefined, Component>([
    [bore, BorePanels],
    [fiddle, FiddlePanels],
    [modes, ModesPanels],
    [string, StringPanels],
  ]);

  const { parts, struck } = $derived(bench.instrument);
  const Panels = $derived(struck ? StruckPanels : parts && (EDITORS.get(parts.resonator) ?? ResponsePanels));

  setContext(KEPT_TOOLS, SpeedControls);
</script>

<div class="workspace">
  <Sidebar />
  <div class="down">
    {#if Panels}
      <div class="across editors"><Panels /></div>
    {/if}
    <div class="across">
      {#if recordings.chosen}
        <RecordingPanel note={recordings.chosen} />
        <Likeness note={recordings.chosen} />
      {:else}
        <Scopes />
        <Spectra />
      {/if}
    </div>
  </div>
</div>

<style>
  .editors {
    flex: 0.76;
  }
</style>
