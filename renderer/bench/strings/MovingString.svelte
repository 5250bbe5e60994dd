<script lang="ts">
  import { clamp, rounded, spaced } from '../../../engine/dsp/math.ts';
  import { sweepable } from '../../../engine/editing/parameters.ts';
  import type { Port } from '../../../engine/port/port.ts';
  import { dot, shade, write, type Painter } from '../../plots/drawing.ts';
  import { heldPeak } from '../../plots/held-peak.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import Plot from '../../plots/Plot.svelte';
  import Grip from '../editors/Grip.svelte';

  const PATH = 'exciter.position';

  /** `name` is the exciter's, and `movable` says whether it has a position of its own. */
  const { port, name, movable }: { port: Port; name: string; movable: boolean } = $props();
  const sizeOf = heldPeak();
  const line = $derived.by(() => {
    const values = live.picture?.values ?? new Float32Array(2);
    const size = sizeOf(values);
    return {
      label: '',
      x: spaced(0, 1, values.length),
      y: values.map((value) => value / size),
      colour: 'q',
      width: 2,
    };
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
  lines={[line]}
  zooms="none"
  {paint}
>
  {#snippet overlay(frame)}
    {#if movable}<Grip {frame} name="bow" at={[port.position, -1.12]} size={5} grab={() => moveBow} />{/if}
  {/snippet}
</Plot>
