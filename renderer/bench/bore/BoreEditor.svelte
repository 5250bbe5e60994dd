<script lang="ts">
  import { Ellipsis } from '@lucide/svelte';
  import { curveAt, trace, type Point } from '../../../engine/curves/spline.ts';
  import { clamp, extent, rounded } from '../../../engine/dsp/math.ts';
  import { NARROWEST_MM, WIDEST_MM, type Bore, type BorePatch } from '../../../engine/parts/bore/geometry.ts';
  import { box, dot, lineThrough } from '../../../engine/plotting/drawing.ts';
  import { keyOf } from '../../../engine/plotting/legend.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import Menu from '../../controls/Menu.svelte';
  import { drag } from '../../plots/drag.ts';
  import type { Frame } from '../../plots/frame.ts';
  import { heldPeak } from '../../plots/held-peak.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import type { Choice } from '../editors/choice.ts';
  import CurveEditor from '../editors/CurveEditor.svelte';
  import Grip from '../editors/Grip.svelte';
  import { paintBore, paintBypasses } from './bore-picture.ts';
  import HoleMark from './HoleMark.svelte';
  import { addHole, nextOpening, removeHole, setHole, sizeHole, slideHole } from './holes.ts';
  import Valves from './Valves.svelte';
  import { addValve, removeValve, setValve, slideValve } from './valves.ts';

  const { patch }: { patch: BorePatch } = $props();
  const bore = $derived(patch.resonator);
  const wall = $derived(trace(bore.profile));
  const widest = $derived(extent(wall.map(([, radius]) => radius))[1]);
  const { holes, valves, stretch } = $derived(played.patch.resonator as Bore);
  const keys = $derived([
    keyOf('Pressure along the bore', 'q'),
    ...(holes.length > 0 ? [keyOf('Closed hole', 'text', { style: 'dots', width: 4 })] : []),
    ...(valves.length > 0 ? [keyOf('Unused bypass', 'ghost')] : []),
  ]);
  let chosen: number | undefined = $state();

  const holeChoices = $derived(
    bore.holes.map((hole, i): Choice => ({
      fields: (['position', 'radius', 'chimney', 'opening'] as const).map((field) => ({
        label: `${hole.label}: ${field}${field === 'opening' ? '' : ' (mm)'}`,
        symbol: { position: 'x', radius: 'r', chimney: 'h', opening: 'open' }[field],
        value: hole[field],
        set: (value) => setHole(i, field, value),
      })),
      nudge: ([dx, dy]) =>
        dx
          ? slideHole(bore, i, hole.position + Math.sign(dx) * Math.max(0.1, Math.abs(dx)))
          : sizeHole(bore, i, hole.radius + 0.1 * Math.sign(dy)),
      remove: () => removeHole(bore, i),
    })),
  );

  const valveChoices = $derived(
    bore.valves.map((valve, i): Choice => ({
      fields: (['position', 'reconnection', 'length', 'radius', 'pressed'] as const).map((field) => ({
        label: `${valve.label}: ${field}${field === 'pressed' ? '' : ' (mm)'}`,
        symbol: { position: 'x', reconnection: 'to', length: 'l', radius: 'r', pressed: 'down' }[field],
        value: valve[field],
        set: (value) => setValve(i, field, value),
      })),
      nudge: ([dx, dy]) =>
        dx
          ? slideValve(bore, i, valve.position + dx)
          : setValve(i, 'length', Math.max(1, valve.length - Math.sign(dy))),
      remove: () => removeValve(bore, i),
    })),
  );

  /** The ends cannot pass a hole or a valve. */
  function constrain([x, radius]: Point, index?: number): Point {
    const [first, last] = extent([
      ...bore.holes.map(({ position }) => position),
      ...bore.valves.flatMap(({ position, reconnection }) => [position - 1, reconnection + 1]),
    ]);
    const along =
      index === 0 ? Math.min(x, first) : index === bore.profile.length - 1 ? Math.max(x, last) : x;
    return [along, clamp(Math.abs(radius), NARROWEST_MM, WIDEST_MM)];
  }

  function pressHole(press: PointerEvent, frame: Frame, i: number): void {
    const offset = bore.holes[i].position - frame.at(press)[0];
    chosen = i;
    drag(
      press,
      (event) => slideHole(bore, i, frame.at(event)[0] + offset),
      (event, moved) => {
        if (!moved) setHole(i, 'opening', nextOpening(bore.holes[i].opening, event.shiftKey));
        bench.commit();
      },
    );
  }

  /** Holes are drawn larger than life, so that the smallest can be clicked. */
  const markRadius = (millimetres: number): number => Math.min(16, 3 + 0.7 * millimetres);

  function grabRim(frame: Frame, i: number, top: number): (to: Point) => void {
    const { radius } = bore.holes[i];
    return ([, y]) => sizeHole(bore, i, radius + (top - frame.y(y)) / 5);
  }

  const sizeOf = heldPeak();
  const paint: Painter = (pen, frame) => {
    const pressures = live.picture?.values ?? new Float32Array(2);
    const size = sizeOf(pressures);
    paintBypasses(pen, frame, { ...bore, valves });
    paintBore(
      pen,
      frame,
      bore,
      wall,
      pressures.map((pressure) => pressure / size),
    );
  };

  const printed: Painter = (pen, { x, y, top }) => {
    for (const { position, radius, opening } of holes) {
      const [across, up, size] = [x(position), top + 26, markRadius(radius)];
      box(pen, [across - 0.4, up, 0.8, y(curveAt(bore.profile, position)) - up], pen.colourOf('ghost'));
      dot(pen, across, up, size, 'text');
      if (opening > 0) dot(pen, across, up, size - 1.2, opening < 1 ? 'ghost' : 'panel');
    }
  };

  const more = [
    { label: 'Add a valve', run: () => ((chosen = bore.holes.length + bore.valves.length), addValve(bore)) },
    { label: 'Learn to play it again', run: () => bench.learn() },
    { label: 'Use as reflection function', run: () => bench.join('resonator', 'drawn') },
  ];
</script>

<CurveEditor
  name="Bore"
  symbols={['x', 'r']}
  x={{ label: `Position (mm)${stretch === 1 ? '' : `, before stretching by ${rounded(stretch, 3)}`}` }}
  y={{ label: 'Radius (mm)', about: [-0.85 * widest, 1.5 * widest] }}
  line={lineThrough('Wall', wall, { colour: 'out' })}
  handles={bore.profile}
  path="resonator.profile"
  {constrain}
  {paint}
  {printed}
  {keys}
  onedit={(value) => bench.edit([{ path: 'resonator.profile', value }])}
  extras={[...holeChoices, ...valveChoices]}
  bind:extra={chosen}
>
  {#snippet tools()}
    <button onclick={() => ((chosen = bore.holes.length), addHole(bore))}>Add a hole</button>
    <Menu label="More for the bore" icon={Ellipsis} items={more} />
  {/snippet}
  {#snippet overlay(frame)}
    {@const y = frame.top + 26}
    {#each holes as { label, position, radius, opening }, i (i)}
      <g
        role="presentation"
        class:chosen={chosen === i}
        transform="translate({frame.x(position)} {y})"
        data-hole={label}
        onpointerdown={(press) => pressHole(press, frame, i)}
      >
        <title>{label}: click to open or close, Shift-click to half cover, drag to move</title>
        <line y2={frame.y(curveAt(bore.profile, position)) - y} />
        <HoleMark radius={markRadius(radius)} {opening} />
      </g>
      {#if chosen === i}
        {@const top = y - markRadius(radius) - 6}
        <Grip
          {frame}
          name="size"
          at={[position, frame.y.invert(top)]}
          size={2.5}
          grab={() => grabRim(frame, i, top)}
        />
      {/if}
    {/each}
    <Valves
      {frame}
      {bore}
      {valves}
      chosen={chosen === undefined ? undefined : chosen - holes.length}
      choose={(i) => (chosen = holes.length + i)}
    />
  {/snippet}
</CurveEditor>

<style>
  g {
    cursor: pointer;
  }
  g:hover,
  .chosen {
    color: var(--accent);
  }
  line {
    stroke: var(--ghost);
    pointer-events: none;
  }
  button {
    height: 22px;
  }
</style>
