<script lang="ts">
  import { MousePointer2, Pencil, RotateCcw, Spline, Trash2 } from '@lucide/svelte';
  import type { ComponentProps, Snippet } from 'svelte';
  import { applyStroke, insertHandle, withSmoothness } from '../../../engine/curves/editing.ts';
  import { curveAt, type Handle, type Point } from '../../../engine/curves/spline.ts';
  import { extent, rounded } from '../../../engine/dsp/math.ts';
  import type { PlotLine } from '../../../engine/plotting/drawing.ts';
  import { LEGEND_ROW } from '../../../engine/plotting/legend.ts';
  import { rangeOf } from '../../../engine/plotting/scales.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import { ARROWS, drag } from '../../plots/drag.ts';
  import { pixelOf, type Frame } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import type { Choice } from './choice.ts';
  import { Comparison } from './comparison.svelte.ts';
  import { moveAmong, shownHandles } from './dense-handles.ts';
  import Grip from './Grip.svelte';

  interface Props extends Pick<
    ComponentProps<typeof Plot>,
    'name' | 'x' | 'y' | 'paint' | 'printed' | 'overlay'
  > {
    line: PlotLine;
    others?: PlotLine[];
    /** What the painter's marks mean. */
    keys?: PlotLine[];
    handles: Handle[];
    /** Short names for a handle's two coordinates. */
    symbols: [x: string, y: string];
    /** Where the drawing is stored, for the A/B switch. */
    path?: string;
    /** A formula lies under the drawing, and can be returned to. */
    revertible?: boolean;
    straight?: boolean;
    constrain?: (point: Point, index?: number) => Point;
    /** A freehand stroke also gives the range of x that it covers. */
    onedit: (handles: Handle[], stroked?: Point) => void;
    /** In place of adding a handle. */
    onadd?: (point: Point) => void;
    /** The owner's own grips, and which of them is chosen. They count on after the handles. */
    extras?: Choice[];
    extra?: number;
    tools?: Snippet;
  }

  let { extra = $bindable(), extras = [], handles, constrain = (point) => point, ...props }: Props = $props();

  const ROOM_FOR_BOTH = 640;
  let barWidth = $state(0);
  let pencil = $state(false);
  let index: number | undefined = $state();
  const comparison = new Comparison(
    () => props.path,
    () => props.line,
  );
  const lines = $derived([
    ...(comparison.previous
      ? [{ ...comparison.previous.line, label: 'Previous', colour: 'ghost', width: 1 }]
      : []),
    ...(props.others ?? []),
    props.line,
    ...(props.keys ?? []),
  ]);

  /** The handles that showed when a drag began, which stay the same until it ends. */
  let held: number[] | undefined = $state.raw();
  const place = (from: Handle[], i: number, to: Point, among: number[] = []): void =>
    props.onedit(moveAmong(from, among, i, constrain(to, i)));
  const choose = (i?: number): void => void ([index, extra] = [i, undefined]);
  const atOnce = (edit: () => void): void => (edit(), bench.commit());

  const handle = $derived(extra === undefined && index !== undefined ? handles.at(index) : undefined);
  const chosen: Choice | undefined = $derived.by(() => {
    if (!handle || index === undefined) return extras[extra ?? -1];
    const [[x, y], i] = [handle, index];
    return {
      fields: [
        {
          label: props.x.label,
          symbol: props.symbols[0],
          value: x,
          set: (typed) => place(handles, i, [typed, y]),
        },
        {
          label: props.y.label,
          symbol: props.symbols[1],
          value: y,
          set: (typed) => place(handles, i, [x, typed]),
        },
      ],
      nudge: ([dx, dy]) => place(handles, i, [x + dx, y + dy]),
      remove: () => handles.length > 2 && props.onedit(handles.toSpliced(i, 1)),
    };
  });

  function toggleSmooth(): void {
    if (!handle || index === undefined || props.straight) return;
    const changed = handles.with(index, withSmoothness(handle, handle[2] !== 'smooth'));
    atOnce(() => props.onedit(changed));
  }

  function remove(): void {
    atOnce(() => chosen?.remove());
    choose();
  }

  function add(point: Point): void {
    if (props.onadd) return atOnce(() => props.onadd?.(point));
    const added = insertHandle(handles, constrain(point));
    atOnce(() => props.onedit(added.handles));
    choose(added.index);
  }

  function onpress(press: PointerEvent, frame: Frame): void {
    choose();
    if (!pencil) return;
    const [before, stroke] = [handles, [constrain(frame.at(press))]];
    const extend = (event: PointerEvent): void => {
      stroke.push(constrain(frame.at(event)));
      const covered = extent(stroke.map(([x]) => x));
      if (covered[1] > covered[0]) props.onedit(applyStroke(before, stroke, pixelOf(frame)), covered);
    };
    drag(press, extend, () => bench.commit());
  }

  function onpick([x, y]: Point, frame: Frame): void {
    const on = handles.length > 1 && !props.onadd ? curveAt(handles, x) : NaN;
    if (Math.abs(frame.y(on) - frame.y(y)) < 5) add([x, on]);
  }

  function chooseNext(step: number): void {
    const count = handles.length + extras.length;
    const now = extra === undefined ? (index ?? (step > 0 ? -1 : 0)) : handles.length + extra;
    const next = (now + step + count) % count;
    if (next < handles.length) choose(next);
    else extra = next - handles.length;
  }

  function onkey(event: KeyboardEvent, frame: Frame): void {
    const [arrow, pixel, reach] = [ARROWS[event.key], pixelOf(frame), event.shiftKey ? 10 : 1];
    const [low, high] =
      handle && index !== undefined ? [handle[0], (handles[index + 1] ?? handle)[0]] : rangeOf(frame.x);
    const middle = (low + high) / 2;
    if (event.key === 'PageDown' || event.key === 'PageUp') chooseNext(event.key === 'PageUp' ? -1 : 1);
    else if (event.key === 'Insert') add([middle, handles.length > 1 ? curveAt(handles, middle) : 0]);
    else if (!chosen) return;
    else if (arrow) chosen.nudge([reach * arrow[0] * pixel[0], reach * arrow[1] * pixel[1]]);
    else if (event.key === 'Delete' || event.key === 'Backspace') remove();
    else if (event.key.toLowerCase() === 'c') toggleSmooth();
    else if (event.key === 'Escape') choose();
    else return;
    event.stopPropagation();
  }

  function grab(i: number, frame: Frame): (to: Point) => void {
    const [from, among] = [handles, shownHandles(handles, frame, i)];
    choose(i);
    held = among;
    return (to) => place(from, i, to, among);
  }
</script>

<!-- A key that is held down nudges as one step of the history. -->
<svelte:window
  onpointerup={() => (held = undefined)}
  onkeyup={({ key }) => ARROWS[key] && chosen && bench.commit()}
/>

<div class="row bar" bind:clientWidth={barWidth}>
  <IconButton label="Move handles" icon={MousePointer2} pressed={!pencil} onclick={() => (pencil = false)} />
  <IconButton label="Draw freehand" icon={Pencil} pressed={pencil} onclick={() => (pencil = true)} />
  {#if props.path}
    <button
      class="quiet compare"
      title="Swap with the previous curve"
      aria-pressed={comparison.swapped}
      disabled={!comparison.previous}
      onclick={() => comparison.swap()}
    >
      A/B
    </button>
  {/if}
  {#if props.revertible}
    <IconButton
      label="Return to the formula"
      icon={RotateCcw}
      onclick={() => bench.set(props.path ?? '', null)}
    />
  {/if}
  <div class="row grow context">
    {#if chosen}
      {#each chosen.fields as { label, symbol, value, set } (label)}
        <span class="muted" title={label}>{symbol}</span>
        <NumberField
          {label}
          value={rounded(value, chosen.fields.length > 2 ? 4 : 6)}
          width="66px"
          onchange={(typed) => atOnce(() => set(typed))}
        />
      {/each}
      {#if handle && !props.straight}
        <IconButton
          label="Smooth (C)"
          icon={Spline}
          pressed={handle[2] === 'smooth'}
          onclick={toggleSmooth}
        />
      {/if}
      <IconButton label="Remove (Delete)" icon={Trash2} onclick={remove} />
    {/if}
    {#if !chosen || barWidth > ROOM_FOR_BOTH}{@render props.tools?.()}{/if}
  </div>
</div>
<Plot
  name={props.name}
  x={props.x}
  y={props.y}
  {lines}
  paint={props.paint}
  printed={props.printed}
  legend
  headroom={lines.some(({ label }) => label) ? 3 : 3 + LEGEND_ROW}
  {onpress}
  {onpick}
  {onkey}
  ondouble={(event, frame) => !pencil && !chosen && add(frame.at(event))}
>
  {#snippet overlay(frame)}
    {#if !pencil}
      {#each held ?? shownHandles(handles, frame, index) as i (i)}
        <Grip
          {frame}
          name="handle"
          at={[handles[i][0], handles[i][1]]}
          size={3.5}
          square={handles[i][2] !== 'smooth'}
          chosen={handle !== undefined && i === index}
          grab={() => grab(i, frame)}
          ondouble={toggleSmooth}
        />
      {/each}
      {@render props.overlay?.(frame)}
    {/if}
  {/snippet}
</Plot>

<style>
  .bar {
    flex: none;
    gap: 0;
    height: 26px;
    padding: 0 12px 2px 4px;
  }
  .compare {
    padding: 0 4px;
  }
  .context {
    justify-content: end;
    gap: 3px;
    margin-left: 4px;
  }
</style>
