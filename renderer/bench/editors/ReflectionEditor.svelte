<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import { mapHandles, type Handle, type Point } from '../../../engine/curves/spline.ts';
  import { clamp, rounded, sum } from '../../../engine/dsp/math.ts';
  import { findDefinition } from '../../../engine/editing/parameters.ts';
  import { inLongerUnit, withLockApplied, type Shape } from '../../../engine/elements/drawn-reflection.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import { stepRate } from '../../../engine/patch/schema.ts';
  import { short } from '../../../engine/plotting/scales.ts';
  import type { ReflectionSlot } from '../../../engine/port/part.ts';
  import Menu from '../../controls/Menu.svelte';
  import { tapsLine } from '../../plots/resonator-lines.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import CurveEditor from './CurveEditor.svelte';
  import Grip from './Grip.svelte';
  import { partsOf, ShapeUnits } from './shape-parts.ts';

  /** Of a new pulse, as a share of the period. */
  const WIDTH = 0.05;

  const { reflection }: { reflection: ReflectionSlot } = $props();
  const rate = $derived(stepRate(bench.patch));
  const units = $derived(new ShapeUnits(reflection.placement, rate));
  const shape = $derived(withLockApplied(reflection.shape(), reflection.placement));
  const parts = $derived(partsOf(shape, units, withUnitFollowing(shape)));
  /** When nine tenths of the function have gone by. A measured one has a long tail that is not worth the room. */
  const lastMs = $derived.by(() => {
    const { delay, weights } = reflection.taps;
    let left = 0.9 * sum(weights.map(Math.abs));
    return (1000 * (delay + 2 + weights.findIndex((weight) => (left -= Math.abs(weight)) <= 0))) / rate;
  });
  let chosen: number | undefined = $state();

  function edit(value: Shape): void {
    bench.edit([{ path: reflection.path, value }]);
  }

  /** The round trip is the time of the strongest pulse, so it moves when that does. */
  function withUnitFollowing(before: Shape): (after: Shape) => void {
    const { path, unitPath } = reflection;
    const definition = unitPath ? findDefinition(bench.patch, unitPath) : undefined;
    const areas = before.pulses.map(({ area }) => Math.abs(area));
    const main = areas.indexOf(Math.max(...areas));
    if (!unitPath || definition?.kind !== 'number' || main < 0 || before.curve.length > 0) return edit;
    const unit = valueAt(bench.patch, unitPath) as number;
    return (after) => {
      if (after.pulses.length !== areas.length) return edit(after);
      const moved = after.pulses[main].time / before.pulses[main].time || 1;
      const value = clamp(rounded(unit * moved, 6), definition.min, definition.max);
      bench.edit([
        { path: unitPath, value },
        { path, value: inLongerUnit(after, value / unit) },
      ]);
    };
  }

  /** A stroke replaces whatever lies under it. */
  function editCurve(handles: Handle[], stroked: Point = [NaN, NaN]): void {
    const stays = ({ time }: { time: number }): boolean => {
      const [ms] = units.toPlot(time, 0);
      return !(ms >= stroked[0] && ms <= stroked[1]);
    };
    const [pulses, resonances] = [shape.pulses.filter(stays), shape.resonances.filter(stays)];
    edit({ ...shape, curve: units.stored(handles), pulses, resonances });
  }

  function addPulse(point: Point): void {
    const [time, height] = units.fromPlot(...units.causal(point));
    chosen = shape.pulses.length;
    edit({
      ...shape,
      pulses: [...shape.pulses, { time, width: WIDTH, area: height * units.breadth(WIDTH) }],
    });
    bench.commit();
  }

  function addResonance(): void {
    const resonance = { time: units.fromPlot(lastMs, 0)[0], height: 0.5, period: 0.15, decay: 0.2 };
    chosen = parts.length;
    bench.set(reflection.path, { ...shape, resonances: [...shape.resonances, resonance] });
  }
</script>

<CurveEditor
  name="Reflection function"
  symbols={['t', 'r']}
  x={{ label: 'Time t (ms)', about: [0, 1.45 * lastMs] }}
  y={{ label: 'r(t) (1/ms)' }}
  line={tapsLine(reflection, rate)}
  handles={mapHandles(shape.curve, units.toPlot)}
  path={reflection.path}
  revertible={reflection.drawn}
  constrain={units.causal}
  onedit={editCurve}
  onadd={shape.curve.length < 2 ? addPulse : undefined}
  extras={parts}
  bind:extra={chosen}
>
  {#snippet tools()}
    <Menu
      label="Add a pulse or a resonance"
      icon={Plus}
      items={[
        { label: 'Pulse', run: () => addPulse([lastMs / 2, 0.1 / (units.breadth(WIDTH) * units.ms)]) },
        { label: 'Decaying resonance', run: addResonance },
      ]}
    />
    <select
      aria-label="Area lock"
      bind:value={() => shape.area, (area) => bench.set(reflection.path, { ...shape, area })}
    >
      <option value={null}>Area free: {short(sum(reflection.taps.weights), 3)}</option>
      <option value={-1}>Area locked at −1</option>
      <option value={1}>Area locked at +1</option>
    </select>
  {/snippet}
  {#snippet overlay(frame)}
    {#each parts as { grips }, i (i)}
      {#each grips as { name, at, moveTo }, k (name)}
        {@const main = k === grips.length - 1}
        <Grip
          {frame}
          {name}
          {at}
          size={main ? 5 : 3}
          chosen={main && chosen === i}
          grab={() => ((chosen = i), moveTo)}
        />
      {/each}
    {/each}
  {/snippet}
</CurveEditor>

<style>
  select {
    height: 22px;
  }
</style>
