<script lang="ts">
  import { handlesFromFormula } from '../../../engine/curves/formula.ts';
  import type { Handle, Point } from '../../../engine/curves/spline.ts';
  import { spaced } from '../../../engine/dsp/math.ts';
  import { withUnit } from '../../../engine/editing/labels.ts';
  import * as curves from '../../../engine/elements/contact/characteristic.ts';
  import type { Playing } from '../../../engine/elements/playing.ts';
  import { sameData, valueAt } from '../../../engine/patch/paths.ts';
  import { lineThrough } from '../../../engine/plotting/drawing.ts';
  import { keyOf } from '../../../engine/plotting/legend.ts';
  import { finiteExtent } from '../../../engine/plotting/scales.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { reporting } from '../../state/notices.svelte.ts';
  import CurveEditor from './CurveEditor.svelte';
  import { paintAmbiguity, paintOperatingPoint, trailSteps } from './operating-point.ts';

  const PATH = 'exciter.curve';

  const curveOf = (playing?: Playing): curves.Characteristic =>
    bench.instrument.characteristic?.(bench.patch, playing) as curves.Characteristic;
  const within = ({ shift }: curves.Characteristic, [low, high]: Point): Point => [low + shift, high + shift];

  const curve = $derived(curveOf());
  const played = $derived(live.playing.gate > 0 ? curveOf(live.playing) : curve);
  const shown = $derived(within(curve, curve.window));
  // The middle is traced by itself, so that it is as fine as it needs to be.
  const pointsOf = (of: curves.Characteristic): Point[] => {
    const [[low, high], margin] = [shown, 2 * (shown[1] - shown[0])];
    const ranges: Point[] = [[low - margin, low], shown, [high, high + margin]];
    if (of.drawn) return curves.outline(of, [low - margin, high + margin]);
    return ranges.flatMap((range) => curves.outline(of, range));
  };
  const points = $derived(pointsOf(curve));
  const differs = $derived(!sameData([played.shift, played.scale], [curve.shift, curve.scale]));
  const playedPoints = $derived(differs ? pointsOf(played) : points);
  const ambiguous = $derived(curve.delayed ? [] : curves.ambiguousRanges(playedPoints, curve.loadImpedance));
  const heights = $derived(finiteExtent([[0], spaced(...shown, 200).map((q) => curves.flowAt(curve, q))]));

  const keys = $derived([
    keyOf('Now', 'q', { style: 'dots', width: 4 }),
    keyOf('Last period', 'q', { style: 'dots', width: 1 }),
    ...(curve.delayed ? [] : [keyOf('Load line', 'muted', { width: 1 })]),
    ...(ambiguous.length > 0 ? [keyOf('Hysteresis', 'accent', { band: 0.25 })] : []),
  ]);

  live.watch('trail', () => trailSteps(curve));

  function edit(handles: Handle[]): void {
    bench.edit([{ path: PATH, value: curves.storedCurve(curve, handles) }]);
  }

  let formula = $state('');
  /** The drawing that the formula gave. Once that has been changed, the formula no longer describes it. */
  let made: unknown;
  $effect(() => {
    const drawing = valueAt(bench.patch, PATH);
    if (made !== undefined && !sameData(drawing, made)) [formula, made] = ['', undefined];
  });
  const applyFormula = reporting((event: SubmitEvent) => {
    event.preventDefault();
    edit(handlesFromFormula(formula, ...within(curve, curve.reach)));
    bench.commit();
    made = valueAt(bench.patch, PATH);
  });
</script>

<CurveEditor
  name="Nonlinear curve"
  symbols={['q', 'F']}
  x={{
    label:
      curve.axes?.x ??
      withUnit(`${bench.probes[0].label} q${curve.delayed ? '(t − τ)' : ''}`, bench.probes[0].unit),
    about: shown,
  }}
  y={{ label: curve.axes?.y ?? withUnit('F(q)', bench.probes[1].unit), about: heights }}
  line={lineThrough('', points, { colour: 'f', width: 2 })}
  others={differs ? [lineThrough('As played', playedPoints, { colour: 'f', style: 'dashed', width: 1 })] : []}
  {keys}
  handles={curves.handlesOf(curve)}
  path={PATH}
  revertible={curve.drawn !== undefined}
  onedit={edit}
  paint={(pen, frame) => {
    paintAmbiguity(pen, frame, ambiguous, curve.loadImpedance);
    paintOperatingPoint(pen, frame, curve, played);
  }}
>
  {#snippet tools()}
    <form class="row grow" onsubmit={applyFormula}>
      <input
        type="text"
        class="grow"
        aria-label="Formula for F(q)"
        placeholder="Type a formula in q…"
        title="It replaces the curve. For example: 0.2*(3-q)*(q+2)"
        spellcheck="false"
        bind:value={formula}
      />
    </form>
  {/snippet}
</CurveEditor>

<style>
  input {
    height: 22px;
  }
  input::placeholder {
    font-style: italic;
  }
</style>
