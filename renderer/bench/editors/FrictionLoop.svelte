<script lang="ts">
  import type { Point } from '../../../engine/curves/spline.ts';
  import { withUnit } from '../../../engine/editing/labels.ts';
  import { outline, type Characteristic } from '../../../engine/elements/contact/characteristic.ts';
  import { dot, drawLine, lineThrough } from '../../../engine/plotting/drawing.ts';
  import { keyOf } from '../../../engine/plotting/legend.ts';
  import type { Painter } from '../../../engine/plotting/pen.ts';
  import { finiteExtent } from '../../../engine/plotting/scales.ts';
  import Plot from '../../plots/Plot.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';

  const LONGEST_LOOP = 1024;

  const sounding = $derived(live.playing.gate === 1);
  // The stretch is left out, so that vibrato does not have the curve worked out again on every frame.
  const blowing = $derived(JSON.stringify(sounding ? { ...live.playing, stretch: 1 } : null));
  const curve = $derived(
    bench.instrument.characteristic?.(
      bench.patch,
      (JSON.parse(blowing) as typeof live.playing | null) ?? undefined,
    ) as Characteristic,
  );
  const range = $derived(curve.window.map((end) => end + curve.shift) as Point);
  const contacts = $derived(bench.instrument.parts?.port(bench.patch).points ?? 1);
  const steady = $derived(
    lineThrough(
      'Steady sliding',
      outline(curve, range).map(([q, f]) => [q, contacts * f]),
      { colour: 'f', style: 'dashed' },
    ),
  );

  live.watch('trail', () => LONGEST_LOOP);

  const paint: Painter = (pen, frame) => {
    const { trail, rate = 0 } = live.frame ?? {};
    const count = Math.min(LONGEST_LOOP, Math.ceil((rate / bench.frequency) * live.playing.stretch) + 1);
    if (!trail || trail.q.length === 0) return;
    const [x, y] = [trail.q.subarray(-count), trail.f.subarray(-count)];
    drawLine(pen, frame, { label: '', x, y, colour: 'q', width: 1.5 });
    dot(pen, frame.x(x[x.length - 1]), frame.y(y[y.length - 1]), 4, 'q');
  };
</script>

<Plot
  name="Friction against speed"
  x={{ label: withUnit(`${bench.probes[0].label} q`, bench.probes[0].unit), about: range }}
  y={{
    label: withUnit('Friction', bench.probes[1].unit),
    about: finiteExtent([[0], Array.from(steady.y).filter((f) => f * curve.shift >= 0)]),
  }}
  lines={[steady, keyOf('Last period', 'q')]}
  legend
  {paint}
/>
