<script lang="ts">
  import { writeModes } from '../../../engine/formats/modes-table.ts';
  import { MOST_MODES, type Modes } from '../../../engine/parts/modes/schema.ts';
  import Panel from '../../plots/Panel.svelte';
  import { download } from '../../shared/download.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import CurvePanel from '../editors/CurvePanel.svelte';
  import ImpedancePins from '../editors/ImpedancePins.svelte';
  import ResponseView from '../editors/ResponseView.svelte';
  import ModeGrips from './ModeGrips.svelte';
  import ModeTable from './ModeTable.svelte';

  let tab = $state('Impedance');
  let chosen: number | undefined = $state();
  const spec = $derived(bench.patch.resonator as Modes);

  const exports = [
    {
      label: 'Table of modes (CSV)',
      run: () => download(`${bench.patch.name}-modes`, 'csv', [writeModes(spec)]),
    },
  ];
</script>

<CurvePanel />
<Panel title="Response" tabs={['Impedance', 'Peaks', 'Modes']} bind:tab grow={2.02} {exports}>
  {#snippet tools()}
    {#if tab === 'Impedance'}<span class="muted">Drag a peak</span><ImpedancePins />{/if}
  {/snippet}
  {#if tab === 'Modes'}
    <ModeTable
      modes={spec.modes}
      fields={['frequency', 'quality', 'height', 'phase']}
      most={MOST_MODES}
      bind:chosen
    />
  {:else}
    <ResponseView table={tab === 'Peaks'}>
      {#snippet grips(frame)}<ModeGrips
          spec={played.patch.resonator as Modes}
          {frame}
          bind:chosen
        />{/snippet}
    </ResponseView>
  {/if}
</Panel>

<style>
  span {
    font-size: 11px;
  }
</style>
