<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import { mapHandles, type Handle, type Point } from '../../../engine/curves/spline.ts';
  import { sum } from '../../../engine/dsp/math.ts';
  import { withLockApplied, type Shape } from '../../../engine/elements/drawn-reflection.ts';
  import { stepRate } from '../../../engine/patch/schema.ts';
  import type { ReflectionSlot } from '../../../engine/port/part.ts';
  import { short } from '../../plots/frame.ts';
  import { tapsLine } from '../../plots/resonator-lines.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { partsOf, ShapeUnits } from './shape-parts.ts';
  import Menu from '../../controls/Menu.svelte';
  import CurveEditor from './CurveEditor.svelte';
  import Grip from './Grip.svelte';

  /** Of a new pulse, as a share of the period. */
  const WIDTH = 0.05;

  const { reflection }: { reflection: ReflectionSlot } = $props();
  const rate = $derived(stepRate(bench.patch));
  const units = $derived(new ShapeUnits(reflection.placement, rate));
  const shape = $derived(withLockApplied(reflection.shape(), reflection.placement));
  const parts = $derived(partsOf(shape, units, edit));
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
