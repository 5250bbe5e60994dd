<script lang="ts">
  import { paletteColour, type ColourScale } from '../../../engine/analysis/maps/colours.ts';
  import { clamp } from '../../../engine/dsp/math.ts';
  import type { MeshPatch } from '../../../engine/instruments/mesh/schema.ts';
  import { insideMesh } from '../../../engine/instruments/mesh/waveguide-mesh.ts';
  import { box, dot, write } from '../../../engine/plotting/drawing.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import type { Column } from '../../../engine/plotting/sheet.ts';
  import type { Frame } from '../../plots/frame.ts';
  import { heldPeak } from '../../plots/held-peak.ts';
  import Plot from '../../plots/Plot.svelte';
  import { putPixel } from '../../plots/spectrogram.ts';
  import { live } from '../../state/live.svelte.ts';
  import { transport } from '../../state/transport.svelte.ts';

  const scale: ColourScale = { label: 'Relative velocity', low: -1, high: 1, palette: 'diverging' };

  const { patch }: { patch: MeshPatch } = $props();
  const { shape, columns, rows, pickupX, pickupY } = $derived(patch.resonator);
  const values = $derived(
    live.picture?.values.length === columns * rows ? live.picture.values : new Float32Array(columns * rows),
  );

  const sizeOf = heldPeak(0.85);
  const image = $derived.by(() => {
    const [size, pixels] = [sizeOf(values), new Uint8ClampedArray(4 * values.length)];
    const [kind, width, height] = [shape, columns, rows];
    values.forEach((value, i) => {
      const [x, y] = [i % width, Math.floor(i / width)];
      if (!insideMesh({ shape: kind, columns: width, rows: height }, x, y)) return;
      const at = 4 * ((height - 1 - y) * width + x);
      putPixel(pixels, at, paletteColour(scale, (1.4 * value) / size || 0));
    });
    return { pixels, width, scale };
  });

  const paint: Painter = (pen, { x, y }) => {
    for (const [label, across, up] of [
      ['mallet', patch.exciter.x, patch.exciter.y],
      ['pickup', pickupX, pickupY],
    ] as const) {
      dot(pen, x(across), y(up), 5, 'panel');
      box(pen, [x(across) - 21, y(up) + 7, 42, 14], pen.colourOf('panel'));
      dot(pen, x(across), y(up), 3, 'accent');
      write(pen, label, x(across), y(up) + 14, 'text', 'center');
    }
  };

  function strike(event: Event, [x, y]: number[]): void {
    event.stopPropagation();
    transport.sound({ type: 'strike', x: clamp(x, 0, 1), y: clamp(y, 0, 1) });
  }

  const table = (): Column[] =>
    Array.from({ length: columns }, (_, x) => [`column ${x}`, values.filter((_, i) => i % columns === x)]);
</script>

<Plot
  name="The surface. Click or press Enter to strike it."
  x={{ label: 'x', range: [0, 1] }}
  y={{ label: 'y', range: [0, 1] }}
  {image}
  {paint}
  zooms="none"
  columns={table}
  onpress={(event, frame: Frame) => strike(event, frame.at(event))}
  onkey={(event) => event.key === 'Enter' && strike(event, [patch.exciter.x, patch.exciter.y])}
/>
