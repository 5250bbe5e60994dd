<script lang="ts">
  import {
    LAW_LABELS,
    limitRows,
    SPEEDS,
    type LimitRow,
    type LimitsDiagram,
  } from '../../engine/analysis/bowing/limits-study.ts';
  import { titleOf } from '../../engine/editing/labels.ts';
  import type { Patch } from '../../engine/patch/schema.ts';
  import { limitsPlot } from '../../engine/plotting/bowing.ts';
  import Table, { type TableColumn } from '../controls/Table.svelte';
  import Panel from '../plots/Panel.svelte';
  import Plot from '../plots/Plot.svelte';

  const TABS = SPEEDS.map((speed) => `${100 * speed} cm/s`);
  const COLUMNS: TableColumn<LimitRow>[] = [
    { name: 'Law', of: ({ law }) => LAW_LABELS[law] },
    { name: 'Speed (cm/s)', of: ({ speed }) => 100 * speed, places: 0 },
    {
      name: 'Limit',
      of: ({ limit }) => (limit === 'least' ? 'Least force × β² / speed' : 'Greatest force × β / speed'),
    },
    { name: 'Ours (g/s)', of: ({ constant }) => 1000 * constant },
    { name: 'Measured (g/s)', of: ({ measured }) => 1000 * measured },
    { name: 'Ratio', of: ({ ratio }) => ratio, places: 2 },
    {
      name: 'Verdict',
      help: 'The greatest force agrees within 30 %, and the least within a factor of 2.',
      of: ({ verdict }) => verdict,
      colour: ({ verdict }) => (verdict === 'agrees' ? 'good' : 'danger'),
    },
  ];

  const { patch, diagrams }: { patch: Patch; diagrams: LimitsDiagram[] } = $props();
  let tab = $state(TABS[1]);
</script>

<div class="down">
  <Panel title="Limits of bow force" subject={titleOf(patch)} tabs={TABS} bind:tab grow={1.5}>
    <div class="across">
      {#each diagrams.filter(({ speed }) => speed === SPEEDS[TABS.indexOf(tab)]) as diagram (diagram.law)}
        <div class="down">
          <h3 class="caption">{LAW_LABELS[diagram.law]}</h3>
          <Plot name={LAW_LABELS[diagram.law]} {...limitsPlot(diagram)} />
        </div>
      {/each}
    </div>
  </Panel>
  <Panel title="Against a steel D string" subject={titleOf(patch)}>
    <Table
      label="The limits against the measured ones"
      columns={COLUMNS}
      rows={diagrams.flatMap(limitRows)}
    />
  </Panel>
</div>

<style>
  h3 {
    margin: 0 0 0 56px;
  }
</style>
