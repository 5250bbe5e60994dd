<script lang="ts">
  import { findDefinition } from '../../../engine/editing/parameters.ts';
  import { writeAdmittance } from '../../../engine/formats/admittance-table.ts';
  import { bodyAdmittance } from '../../../engine/parts/fiddle/body.ts';
  import { MOST_BODY_MODES, type Fiddle } from '../../../engine/parts/fiddle/schema.ts';
  import Panel from '../../plots/Panel.svelte';
  import PinMenu from '../../plots/PinMenu.svelte';
  import { BODY_AXIS, bodyLine } from '../../plots/resonator-lines.ts';
  import { download } from '../../shared/download.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { pins } from '../../state/pins.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import CurvePanel from '../editors/CurvePanel.svelte';
  import ItemTable from '../editors/ItemTable.svelte';
  import ResponseView from '../editors/ResponseView.svelte';
  import ModeTable from '../modes/ModeTable.svelte';
  import BodyView from './BodyView.svelte';
  import BowPad from './BowPad.svelte';
  import Modes from './Modes.svelte';
  import MovingString from './MovingString.svelte';

  const { patch } = $derived(bench);
  const { parts } = $derived(bench.instrument);
  const spec = $derived(bench.linear.resonator as Fiddle);
  const movable = $derived(findDefinition(patch, 'exciter.position') !== undefined);
  let [middle, right] = $state(['String', 'Body']);
  let chosen: number | undefined = $state();

  const exports = [
    {
      label: 'Bridge admittance (CSV)',
      run: () => download(`${patch.name}-body`, 'csv', [writeAdmittance(bodyAdmittance(spec))]),
    },
  ];
</script>

<CurvePanel />
<Panel title="String" tabs={['String', ...(movable ? ['Bow'] : []), 'Set', 'Partials']} bind:tab={middle}>
  {#if middle === 'Set'}
    <ItemTable
      path="resonator.strings"
      fields={['length', 'tension', 'mass', 'stiffness', 'quality']}
      noun="String"
      labels={spec.strings.map(({ label }) => label)}
    />
  {:else if middle === 'Partials'}
    <Modes patch={played.linear} />
  {:else if middle === 'Bow' && movable}
    <BowPad patch={played.patch} />
  {:else if parts}
    <MovingString port={parts.port(patch)} name={parts.exciter.family(patch.exciter)} {movable} />
  {/if}
</Panel>
<Panel title="Body" tabs={['Body', 'Modes', 'At the bow']} bind:tab={right} grow={1.25} {exports}>
  {#snippet tools()}
    {#if right === 'Body'}
      <PinMenu
        what="body"
        pins={pins.body}
        subject={{ patch }}
        lines={() => ({ [BODY_AXIS.label]: [bodyLine(bodyAdmittance(spec))] })}
      />
    {/if}
  {/snippet}
  {#if right === 'Body'}
    <BodyView {spec} bind:chosen />
  {:else if right === 'Modes'}
    <ModeTable
      modes={spec.modes}
      fields={['frequency', 'quality', 'height']}
      most={MOST_BODY_MODES}
      bind:chosen
    />
  {:else}
    <ResponseView />
  {/if}
</Panel>
