<script lang="ts">
  import { schellengLimits } from '../../../engine/analysis/bowing/schelleng.ts';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp, rounded, spaced } from '../../../engine/dsp/math.ts';
  import { captionOf, definitionFor } from '../../../engine/editing/parameters.ts';
  import type { NumberDefinition } from '../../../engine/patch/parameter.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import type { Patch } from '../../../engine/patch/schema.ts';
  import { lineThrough, type PlotLine } from '../../../engine/plotting/drawing.ts';
  import { SCHELLENG_LOOKS } from '../../../engine/plotting/results.ts';
  import { ARROWS, drag } from '../../plots/drag.ts';
  import type { Frame } from '../../plots/frame.ts';
  import Plot from '../../plots/Plot.svelte';
  import { sliderRange } from '../../shared/slider-scale.ts';
  import { bench } from '../../state/bench.svelte.ts';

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
    const edges = (['greatest', 'least'] as const).map((limit, i) => ({
      ...SCHELLENG_LOOKS[i],
      x: positions,
      y: limits.map((each) => each[limit]),
      width: 1,
    }));
    return [
      ...(limitsAt ? edges : []),
      lineThrough('The bow', [[position, force]], { style: 'dots', colour: 'accent', width: 5 }),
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

<Plot name="Bow force against position" {x} {y} {lines} legend zooms="none" {onpress} {onkey} />
