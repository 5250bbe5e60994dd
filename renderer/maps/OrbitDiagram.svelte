<script lang="ts">
  import { axisValue } from '../../engine/analysis/maps/map.ts';
  import type { Cobweb, OrbitPlan } from '../../engine/analysis/maps/orbit-diagram.ts';
  import type { Point } from '../../engine/curves/spline.ts';
  import { clamp } from '../../engine/dsp/math.ts';
  import { titleOf } from '../../engine/editing/labels.ts';
  import { lineThrough, shade, type PlotLine } from '../../engine/plotting/drawing.ts';
  import { keyOf } from '../../engine/plotting/legend.ts';
  import { orbitPlot } from '../../engine/plotting/results.ts';
  import { finiteExtent, padded, short } from '../../engine/plotting/scales.ts';
  import { ARROWS } from '../plots/drag.ts';
  import Panel from '../plots/Panel.svelte';
  import Plot from '../plots/Plot.svelte';
  import { reporting } from '../state/notices.svelte.ts';
  import { orbits } from './orbits.svelte.ts';
  import { indexAt } from './pixels.ts';

  const { plan }: { plan: OrbitPlan } = $props();
  const { chosen } = $derived(orbits);
  const plot = $derived(orbitPlot(plan, orbits.troughs));
  const value = $derived(chosen ? axisValue(plan.axis, chosen.column) : NaN);
  const choose = reporting((column: number) => orbits.choose(clamp(column, 0, plan.axis.count - 1)));

  function webOf({ iterates, curve }: Cobweb): PlotLine[] {
    const ends = padded(finiteExtent([iterates, curve.map(([x]) => x)]), 0.05);
    const web = iterates.slice(1).flatMap((next, i): Point[] => [
      [iterates[i], iterates[i]],
      [iterates[i], next],
    ]);
    const returns = web.filter((_, i) => i % 2 === 1);
    return [
      { label: 'No change', x: ends, y: ends, colour: 'ghost', width: 1 },
      lineThrough('Iterates', web, { colour: 'q', width: 1 }),
      lineThrough('The map', curve.length > 0 ? curve : returns, {
        colour: 'f',
        style: curve.length > 0 ? undefined : 'dots',
      }),
    ];
  }

  function onkey(event: KeyboardEvent): void {
    const step = ARROWS[event.key]?.[0];
    if (!step) return;
    event.stopPropagation();
    choose((chosen?.column ?? plan.axis.count >> 1) + step);
  }
</script>

<Panel title="Orbit diagram of {titleOf(plan.patch)}" subject="" grow={1.6}>
  <Plot
    name="Orbit diagram. The arrows choose a value and play it."
    {...plot}
    lines={[...(plot.lines ?? []), ...(chosen ? [keyOf('Being played', 'accent')] : [])]}
    legend
    paint={(pen, frame) => shade(pen, frame, [value, value], 'accent', 0.9)}
    onpick={([x]) => choose(indexAt(plan.axis, x))}
    {onkey}
  />
</Panel>
<Panel title={chosen ? `Cobweb at ${short(value)}` : 'Cobweb'} subject={titleOf(plan.patch)}>
  {#if chosen}
    {@const { variable } = chosen.cobweb}
    <Plot
      name="Cobweb"
      x={{ label: `${variable}, n` }}
      y={{ label: `${variable}, n + 1` }}
      lines={webOf(chosen.cobweb)}
      legend
    />
  {:else}
    <p class="empty">Click the diagram to hear that value and see its iterated map.</p>
  {/if}
</Panel>
