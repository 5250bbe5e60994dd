<script lang="ts">
  import {
    ArrowUpFromLine,
    Camera,
    ListChecks,
    Lock,
    SkipBack,
    Snowflake,
    StepForward,
  } from '@lucide/svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp } from '../../../engine/dsp/math.ts';
  import { KEPT_SECONDS, type Excerpt } from '../../../protocol/signals.ts';
  import CommandButton from '../../input/CommandButton.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import Popover from '../../controls/Popover.svelte';
  import Range from '../../controls/Range.svelte';
  import type { Column } from '../../plots/exporting.ts';
  import type { Zoom } from '../../plots/frame.ts';
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { complain } from '../../state/notices.svelte.ts';
  import { readout } from '../../state/readout.svelte.ts';
  import { transport } from '../../state/transport.svelte.ts';
  import ProbeTable from './ProbeTable.svelte';
  import Scope from './Scope.svelte';

  const SPEEDS = [1, 10, 100, 1000, 10_000];
  const PIXELS_A_COLUMN = 1.5;
  const ATTACK_PERIODS = 60;
  const LONGEST_MS = 1000 * KEPT_SECONDS;
  /** The first of these that the instrument has is the fifth scope. */
  const FIFTH = ['reed', 'bridge', 'energy', 'out'];

  const periodMs = $derived(1000 / bench.frequency);
  const usual = (): number => Number((bench.instrument.struck ? 3000 : 4 * periodMs).toPrecision(2));
  const fifth = $derived(FIFTH.find((name) => bench.probes.some((probe) => probe.name === name)) ?? 'out');

  let names = $derived(['q', 'f', 'qo', 'qi', fifth]);
  let spanMs = $state(usual());
  let locked = $state(true);
  let zoom: Zoom = $state({});
  let cursor: number | undefined = $state();
  let width = $state(600);

  const probes = $derived(bench.probes.filter(({ name }) => names.includes(name)));
  const range: Point = $derived([0, spanMs]);

  live.watch('scope', () => ({
    names: probes.map(({ name }) => name),
    span: spanMs,
    shown: zoom.x ?? range,
    columns: clamp(Math.round(width / PIXELS_A_COLUMN), 1, 4096),
    frequency: locked && transport.state.speed === 1 ? readout.tone?.frequency : undefined,
    cursor,
  }));

  /** All the scopes share one request, so that their columns are of the same steps. */
  let exporting: Promise<Excerpt | undefined> | undefined;
  async function columnsOf(name: string): Promise<Column[]> {
    const { rate = 0, scope } = live.frame ?? {};
    const [from, to] = (zoom.x ?? range).map((ms) => (scope?.origin ?? 0) + (ms * rate) / 1000);
    exporting ??= live.excerpt({ names, from, steps: to - from }).finally(() => (exporting = undefined));
    const excerpt = await exporting;
    const values = excerpt?.signals[name] ?? [];
    return [
      ['t', Array.from(values, (_, i) => ((excerpt?.from ?? 0) + i) / rate)],
      [name, values],
    ];
  }

  function setSpan(ms: number): void {
    spanMs = clamp(Number(ms.toPrecision(3)), Math.min(1, periodMs), LONGEST_MS);
    zoom = {};
  }

  function captureAttack(): void {
    setSpan(Math.max(spanMs, ATTACK_PERIODS * periodMs));
    live.captureNextRun(Math.min(spanMs, 0.9 * LONGEST_MS) / 1000).catch(complain);
    transport.sound({ type: 'restart' });
  }
</script>

<Panel title="Signals" grow={2.02}>
  {#snippet tools()}
    <CommandButton command="restart" icon={SkipBack} />
    {#if !bench.instrument.struck}<CommandButton
        command="lift"
        icon={ArrowUpFromLine}
        pressed={transport.lifted}
      />{/if}
    <select
      aria-label="Speed"
      bind:value={() => transport.state.speed, (speed) => transport.run(transport.state.playing, speed)}
    >
      {#each SPEEDS as slower (slower)}
        <option value={1 / slower}>{slower === 1 ? 'Real time' : `1/${slower}`}</option>
      {/each}
    </select>
    <CommandButton command="step" icon={StepForward} />
    <div class="row timebase">
      <Range
        label="Timebase"
        share={Math.log(spanMs / periodMs) / Math.log(LONGEST_MS / periodMs)}
        text="{spanMs} ms"
        oninput={(share) => setSpan(periodMs * (LONGEST_MS / periodMs) ** share)}
        onreset={() => setSpan(usual())}
      />
      <NumberField label="Timebase in milliseconds" value={spanMs} width="48px" onchange={setSpan} />
      <span class="muted">ms</span>
    </div>
    <IconButton label="Lock to the period" icon={Lock} pressed={locked} onclick={() => (locked = !locked)} />
    <CommandButton command="freeze" icon={Snowflake} pressed={live.frozen} />
    <IconButton label="Capture the attack" icon={Camera} onclick={captureAttack} />
    <Popover label="Choose signals" icon={ListChecks}><ProbeTable bind:shown={names} /></Popover>
  {/snippet}
  <div bind:clientWidth={width}></div>
  {#each probes as probe, i (probe.name)}
    <Scope
      {probe}
      {range}
      last={i === probes.length - 1}
      bind:zoom
      bind:cursor
      columns={() => columnsOf(probe.name)}
    />
  {/each}
</Panel>

<style>
  .timebase {
    width: 170px;
    margin: 0 10px;
  }
  .timebase :global(input[type='text']) {
    flex: none;
  }
  select {
    height: 22px;
  }
</style>
