<script lang="ts">
  import { X, ZoomOut } from '@lucide/svelte';
  import { formatSavedMap, mapHeader, mapRow } from '../../engine/analysis/maps/map-file.ts';
  import { COLOURINGS } from '../../engine/analysis/maps/colours.ts';
  import { initialForceContours } from '../../engine/analysis/maps/theory-lines.ts';
  import * as map from '../../engine/analysis/maps/map.ts';
  import type { Point } from '../../engine/curves/spline.ts';
  import { clamp } from '../../engine/dsp/math.ts';
  import { titleOf } from '../../engine/editing/labels.ts';
  import { mapPlot } from '../../engine/plotting/results.ts';
  import { short } from '../../engine/plotting/scales.ts';
  import type { Column } from '../../engine/plotting/sheet.ts';
  import IconButton from '../controls/IconButton.svelte';
  import JobBar from '../controls/JobBar.svelte';
  import { ARROWS, drag } from '../plots/drag.ts';
  import type { Frame } from '../plots/frame.ts';
  import Panel from '../plots/Panel.svelte';
  import Plot from '../plots/Plot.svelte';
  import { download } from '../shared/download.ts';
  import { hear, maps, ShownMap } from '../state/maps.svelte.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { describeVerdict, indexAt, narrowed } from './pixels.ts';

  const LEAST_BOX = 8;

  const { shown, place }: { shown: ShownMap; place: number } = $props();
  const plan = $derived(shown.plan);
  const plot = $derived(mapPlot(plan, shown.values, shown.measure, shown.contours));
  const playable = $derived(map.playableFraction(shown.values));
  let chosen: Point | undefined = $state.raw();
  let box: [Point, Point] | undefined = $state.raw();

  const cellAt = ([x, y]: Point): Point => [indexAt(plan.x, x), indexAt(plan.y, y)];
  const pixelOf = ([column, row]: Point): number => row * plan.x.count + column;
  const centreOf = ([column, row]: Point): Point => [
    map.axisValue(plan.x, column),
    map.axisValue(plan.y, row),
  ];

  function describe(cell: Point): string {
    const verdict = map.verdictAt(shown.values, pixelOf(cell));
    return `${centreOf(cell)
      .map((value) => short(value))
      .join(', ')}: ${verdict ? describeVerdict(verdict) : 'not computed'}`;
  }

  const play = reporting((cell: Point) => hear(map.pixelPatch(plan, pixelOf((chosen = cell))), plan.periods));
  const zoomTo = reporting((from: Point, to: Point) => {
    const closer = { ...plan, x: narrowed(plan.x, from[0], to[0]), y: narrowed(plan.y, from[1], to[1]) };
    return maps.show(place, new ShownMap(closer, shown.measure, shown)).compute();
  });

  function onpress(press: PointerEvent, frame: Frame): void {
    const from = frame.at(press);
    drag(
      press,
      (event) => (box = [from, frame.at(event)]),
      (event, moved) => {
        box = undefined;
        const size = Math.min(
          Math.abs(event.clientX - press.clientX),
          Math.abs(event.clientY - press.clientY),
        );
        if (size >= LEAST_BOX) zoomTo(from, frame.at(event));
        else if (!moved) play(cellAt(from));
      },
    );
  }

  function onkey(event: KeyboardEvent): void {
    const [arrow, [column, row]] = [ARROWS[event.key], chosen ?? [plan.x.count >> 1, plan.y.count >> 1]];
    if (arrow)
      chosen = [clamp(column + arrow[0], 0, plan.x.count - 1), clamp(row + arrow[1], 0, plan.y.count - 1)];
    else if (event.key === 'Enter') play([column, row]);
    else return;
    event.stopPropagation();
  }

  function columns(): Column[] {
    const rows = Array.from({ length: map.pixelCount(plan) }, (_, pixel) =>
      mapRow(plan, shown.values, pixel),
    );
    return mapHeader(plan).map((name, i) => [name, rows.map((row) => row[i])]);
  }

  const save = (): void => download(`${plan.patch.name} map`, 'json', [formatSavedMap(plan, shown.values)]);
</script>

<Panel
  title="Map of {titleOf(plan.patch)}"
  subject=""
  exports={[{ label: 'Map, to reopen here (JSON)', run: save }]}
>
  {#snippet tools()}
    {#if initialForceContours(plan).length > 0}
      <label
        class="row"
        title="Lines of equal bow force at t = 0, as in Fig 12 of Schumacher & Woodhouse (1995)"
      >
        <input
          type="checkbox"
          bind:checked={() => shown.contours, (contours) => Object.assign(shown, { contours })}
        />
        Contours
      </label>
    {/if}
    <select
      aria-label="Colour by"
      bind:value={() => shown.measure, (measure) => Object.assign(shown, { measure })}
    >
      {#each COLOURINGS as { name, label } (name)}<option value={name}>{label}</option>{/each}
    </select>
    <IconButton
      label="Back to the wider map"
      icon={ZoomOut}
      disabled={!shown.wider}
      onclick={() => shown.wider && maps.show(place, shown.wider)}
    />
    <IconButton label="Close this map" icon={X} onclick={() => maps.close(place)} />
  {/snippet}
  <Plot
    name="Map. The arrows choose a pixel, and Enter plays it."
    {...plot}
    zooms="none"
    describe={(point) => describe(cellAt(point))}
    {columns}
    {onpress}
    {onkey}
  >
    {#snippet overlay({ x, y })}
      {#if chosen}
        {@const [across, up] = centreOf(chosen)}
        <circle cx={x(across)} cy={y(up)} r="7" />
      {/if}
      {#if box}
        {@const [from, to] = box}
        <path d="M{x(from[0])} {y(from[1])}H{x(to[0])}V{y(to[1])}H{x(from[0])}Z" />
      {/if}
    {/snippet}
  </Plot>
  {#if plot.lines?.[0]?.label.startsWith('Schelleng')}
    <p class="muted aside">
      Schelleng’s limits are for keeping Helmholtz motion up. These notes start from rest, and many within the
      limits fall into multiple slip instead.
    </p>
  {:else if plot.lines?.[0]?.label.startsWith('Guettler')}
    <p class="muted aside">
      Guettler’s wedge is for a friction curve. Measured wedges, and those of thermal friction, match it only
      in shape.
    </p>
  {/if}
  <div class="row summary">
    <span data-testid="playable">{Number.isNaN(playable) ? '–' : Math.round(100 * playable)} % playable</span>
    <span class="muted grow clip" data-testid="pixel">
      {chosen ? describe(chosen) : 'Click a pixel to hear it. Drag a box to zoom.'}
    </span>
    <JobBar job={shown.job} label="Computing the map" fraction={shown.computed / map.pixelCount(plan)} />
  </div>
</Panel>

<style>
  circle,
  path {
    fill: none;
    stroke: #fff;
    stroke-width: 2;
    filter: drop-shadow(0 0 1.5px #000);
  }
  .aside {
    padding: 4px 8px 0;
  }
  .summary {
    gap: 14px;
    height: 30px;
    padding: 0 8px;
    white-space: nowrap;
  }
</style>
