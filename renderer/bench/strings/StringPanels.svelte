<script lang="ts">
  import { untrack } from 'svelte';
  import { findDefinition } from '../../../engine/editing/parameters.ts';
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import CurvePanel from '../editors/CurvePanel.svelte';
  import ImpedancePins from '../editors/ImpedancePins.svelte';
  import ReflectionEditor from '../editors/ReflectionEditor.svelte';
  import ResponseView from '../editors/ResponseView.svelte';
  import BowPad from './BowPad.svelte';
  import Modes from './Modes.svelte';
  import MovingString from './MovingString.svelte';

  const { patch } = $derived(bench);
  const { parts } = $derived(bench.instrument);
  /** Only an exciter with a force and a position of its own has a pad. */
  const movable = $derived(findDefinition(patch, 'exciter.position') !== undefined);
  const tabs = $derived(['Bow', 'Modes', 'Admittance', 'Peaks'].slice(movable ? 0 : 1));
  let [middle, right] = $state(['String', untrack(() => tabs[0])]);
  const reflections = $derived(
    middle === 'String' ? [] : (bench.instrument.reflections?.(played.linear) ?? []),
  );
</script>

<CurvePanel />
<Panel title="String" tabs={['String', 'Bridge r(t)', 'Nut r(t)']} bind:tab={middle}>
  {#each reflections.filter(({ label }) => middle.startsWith(label)) as reflection (reflection.path)}
    <ReflectionEditor {reflection} />
  {:else}
    {#if parts}<MovingString
        port={parts.port(patch)}
        name={parts.exciter.family(patch.exciter)}
        {movable}
      />{/if}
  {/each}
</Panel>
<Panel title="Response" {tabs} bind:tab={right}>
  {#snippet tools()}{#if right === 'Admittance'}<ImpedancePins />{/if}{/snippet}
  {#if right === 'Bow' && movable}
    <BowPad patch={played.patch} />
  {:else if right === 'Modes'}
    <Modes patch={played.linear} />
  {:else}
    <ResponseView table={right === 'Peaks'} />
  {/if}
</Panel>
