<script lang="ts">
  import { writeOpenWind } from '../../../engine/formats/bores/openwind-writer.ts';
  import type { BorePatch } from '../../../engine/parts/bore/geometry.ts';
  import Panel from '../../plots/Panel.svelte';
  import { download } from '../../shared/download.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import CurveView from '../editors/CurveView.svelte';
  import ImpedancePins from '../editors/ImpedancePins.svelte';
  import ResponseView from '../editors/ResponseView.svelte';
  import RestVerdict from '../editors/RestVerdict.svelte';
  import BoreEditor from './BoreEditor.svelte';
  import Chart from './Chart.svelte';

  const FILES = [
    ['single', 'Whole instrument (OpenWInD .ow)'],
    ['bore', 'Bore (OpenWInD)'],
    ['holes', 'Holes (OpenWInD)'],
    ['chart', 'Fingering chart (OpenWInD)'],
  ] as const;

  let [left, tab] = $state(['Bore and holes', 'Impedance']);
  const patch = $derived(bench.patch as BorePatch);

  const exports = FILES.map(([part, label]) => ({
    label,
    run: () => {
      const [name, extension] = part === 'single' ? [patch.name, 'ow'] : [`${patch.name}-${part}`, 'txt'];
      download(name, extension, [writeOpenWind(patch.resonator)[part]]);
    },
  }));
</script>

<Panel title="Bore and holes" tabs={['Bore and holes', 'Curve F(q)']} bind:tab={left} grow={2.02} {exports}>
  {#snippet tools()}
    {#if left === 'Curve F(q)'}<RestVerdict />{/if}
  {/snippet}
  {#if left === 'Curve F(q)'}<CurveView />{:else}<BoreEditor {patch} />{/if}
</Panel>
<Panel title="Response" tabs={['Impedance', 'Peaks', 'Fingerings']} bind:tab>
  {#snippet tools()}{#if tab === 'Impedance'}<ImpedancePins />{/if}{/snippet}
  {#if tab === 'Fingerings'}<Chart bore={patch.resonator} />{:else}<ResponseView
      table={tab === 'Peaks'}
    />{/if}
</Panel>
