<script lang="ts">
  import { clamp, rounded, spaced } from '../../../engine/dsp/math.ts';
  import { sweepable } from '../../../engine/editing/parameters.ts';
  import { dot, lineThrough, shade, write, type PlotLine } from '../../../engine/plotting/drawing.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import { finiteExtent } from '../../../engine/plotting/scales.ts';
  import type { Port } from '../../../engine/port/port.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import { transport } from '../../state/transport.svelte.ts';
  import Grip from '../editors/Grip.svelte';
  import { cornerOf, Envelope } from './string-shape.ts';

  const PATH = 'exciter.position';
  /** What is left of the envelope after each frame. */
  const FALL = 0.998;

  /** `name` is the exciter's, and `movable` says whether it has a position of its own. */
  const { port, name, movable }: { port: Port; name: string; movable: boolean } = $props();
  const run = $derived(live.frame?.run);
  const envelope = $derived((void [run, played.note?.key], new Envelope()));
  const lines: PlotLine[] = $derived.by(() => {
    const values = live.picture?.values ?? new Float32Array(2);
    const { playing, speed } = transport.state;
    // In slow motion a period takes many frames.
    envelope.add(values, playing ? FALL ** speed : 1);
    const size = Math.max(...finiteExtent([envelope.upper, envelope.lower]).map(Math.abs)) || 1;
    const x = spaced(0, 1, values.length);
    const scaled = (each: Float32Array): number[] => Array.from(each, (value) => value / size);
    const corner = cornerOf(values, size);
    return [
      {
        label: 'Envelope',
        x: [...x, NaN, ...x],
        y: [...scaled(envelope.upper), NaN, ...scaled(envelope.lower)],
        colour: 'ghost',
        width: 1,
      },
      { label: 'String', x, y: scaled(values), colour: 'q', width: 2 },
      lineThrough('Corner', corner === undefined ? [] : [[x[corner], values[corner] / size]], {
        style: 'dots',
        colour: 'accent',
        width: 4,
      }),
    ];
  });

  const paint: Painter = (pen, frame) => {
    const half = port.points > 1 ? port.width / 2 : 0.004;
    const sticks = live.frame?.now.stick === 1;
    shade(pen, frame, [port.position - half, port.position + half], 'f', sticks ? 0.8 : 0.35);
    write(pen, sticks ? `${name}, sticking` : name, frame.x(port.position + half) + 8, frame.top + 9, 'f');
    for (const end of [0, 1]) dot(pen, frame.x(end), frame.y(0), 3.5, 'text');
  };

  function moveBow([position]: number[]): void {
    const { min, max } = sweepable(bench.patch, PATH, port.position, port.position);
    bench.edit([{ path: PATH, value: clamp(rounded(position, 3), min, max) }]);
  }
</script>

<Plot
  name="The moving string"
  x={{ label: 'From the bridge to the nut', range: [-0.02, 1.02] }}
  y={{ label: 'Relative displacement', range: [-1.3, 1.3] }}
  {lines}
  legend
  zooms="none"
  {paint}
>
  {#snippet overlay(frame)}
    {#if movable}<Grip {frame} name="bow" at={[port.position, -1.12]} size={5} grab={() => moveBow} />{/if}
  {/snippet}
</Plot>
