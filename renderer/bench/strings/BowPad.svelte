<script lang="ts">
  import { schellengLimits } from '../../../engine/analysis/schelleng.ts';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, rounded, spaced } from '../../../engine/dsp/math.ts';
  import { captionOf, definitionFor } from '../../../engine/editing/parameters.ts';
  import type { NumberDefinition } from '../../../engine/patch/parameter.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import type { Patch } from '../../../engine/patch/schema.ts';
  import { ARROWS, drag } from '../../plots/drag.ts';
  import { dot, type PlotLine } from '../../plots/drawing.ts';
  import type { Frame } from '../../plots/frame.ts';
  import { sliderRange } from '../../shared/slider-scale.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import Plot from '../../plots/Plot.svelte';

  const PATHS = ['exciter.position', 'exciter.force'];

  const { patch }: { patch: Patch } = $props();
  const [position, force] = $derived(PATHS.map((path) => valueAt(patch, path) as number));
  const limitsAt = $derived(schellengLimits(patch));
  const [x, y] = PATHS.map((path) => definitionFor(bench.patch, path) as NumberDefinition).map(
    (definition) => ({
      label: captionOf(definition),
      range: sliderRange(definition) as Point,
      log: true,
    }),
  );

  const lines: PlotLine[] = $derived.by(() => {
    const positions = limitsAt ? spaced(...x.range, 16, true) : [];
    const limits = limitsAt ? positions.map(limitsAt) : [];
    const look = { x: positions, style: 'dashed', width: 1 } as const;
    return [
      {
        ...look,
        label: 'Schelleng’s upper limit',
        y: limits.map(({ greatest }) => greatest),
        colour: 'danger',
      },
      { ...look, label: 'Lower limit', y: limits.map(({ least }) => least), colour: 'q' },
    ];
  });

  function bowAt(point: Point): void {
    bench.edit(PATHS.map((path, i) => ({ path, value: clamp(rounded(point[i], 3), ...[x, y][i].range) })));
  }

  function onpress(press: PointerEvent, frame: Frame): void {
    bowAt(frame.at(press));
    drag(
      press,
      (event) => bowAt(frame.at(event)),
      () => bench.commit(),
    );
  }

  function onkey(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.stopPropagation();
    bowAt([position * 1.03 ** arrow[0], force * 1.05 ** arrow[1]]);
    bench.commit();
  }
</script>

<Plot
  name="Bow force against position"
  {x}
  {y}
  {lines}
  legend={limitsAt !== undefined}
  zooms="none"
  paint={(pen, frame) => dot(pen, frame.x(position), frame.y(force), 6, 'accent')}
  {onpress}
  {onkey}
/>
