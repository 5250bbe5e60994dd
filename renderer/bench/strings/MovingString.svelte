<script lang="ts">
  import { clamp, rounded, spaced } from '../../../engine/dsp/math.ts';
  import { sweepable } from '../../../engine/editing/parameters.ts';
  import type { Bow } from '../../../engine/instruments/bowed/schema.ts';
  import { dot, shade, write, type Painter } from '../../plots/drawing.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import Grip from '../editors/Grip.svelte';
  import { heldPeak } from '../../plots/held-peak.ts';

  const PATH = 'exciter.position';

  const { bow }: { bow: Bow } = $props();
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
    const half = bow.contacts > 1 ? bow.width / 2 : 0.004;
    const sticks = live.signals.latest('stick', 1).at(0) === 1;
    shade(pen, frame, [bow.position - half, bow.position + half], 'f', sticks ? 0.8 : 0.35);
    write(pen, sticks ? 'bow, sticking' : 'bow', frame.x(bow.position + half) + 8, frame.top + 9, 'f');
    for (const end of [0, 1]) dot(pen, frame.x(end), frame.y(0), 3.5, 'text');
  };

  function moveBow([position]: number[]): void {
    const { min, max } = sweepable(bench.patch, PATH, bow.position, bow.position);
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
    <Grip {frame} name="bow" at={[bow.position, -1.12]} size={5} grab={() => moveBow} />
  {/snippet}
</Plot>
