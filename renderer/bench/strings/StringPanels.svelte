<script lang="ts">
  import type { BowedPatch } from '../../../engine/instruments/bowed/schema.ts';
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import ReflectionEditor from '../editors/ReflectionEditor.svelte';
  import ResponseView from '../editors/ResponseView.svelte';
  import BowPad from './BowPad.svelte';
  import Modes from './Modes.svelte';
  import MovingString from './MovingString.svelte';

  let [middle, right] = $state(['String', 'Bow']);
  const patch = $derived(bench.patch as BowedPatch);
  const reflections = $derived(
    middle === 'String' ? [] : (bench.instrument.reflections?.(bench.linear) ?? []),
  );
</script>

<Panel title="String" tabs={['String', 'Bridge r(t)', 'Nut r(t)']} bind:tab={middle}>
  {#each reflections.filter(({ label }) => middle.startsWith(label)) as reflection (reflection.path)}
    <ReflectionEditor {reflection} />
  {:else}
    <MovingString bow={patch.exciter} />
  {/each}
</Panel>
<Panel title="Response" tabs={['Bow', 'Modes', 'Admittance', 'Peaks']} bind:tab={right}>
  {#if right === 'Bow'}
    <BowPad {patch} />
  {:else if right === 'Modes'}
    <Modes patch={bench.linear as BowedPatch} />
  {:else}
    <ResponseView table={right === 'Peaks'} />
  {/if}
</Panel>
