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
  import CommandButton from '../../input/CommandButton.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import Popover from '../../controls/Popover.svelte';
  import Range from '../../controls/Range.svelte';
  import type { Zoom } from '../../plots/frame.ts';
  import Panel from '../../plots/Panel.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { readout } from '../../state/readout.svelte.ts';
  import { KEPT_SECONDS } from '../../state/signal-store.ts';
  import { transport } from '../../state/transport.svelte.ts';
  import ProbeTable from './ProbeTable.svelte';
  import Scope from './Scope.svelte';
  import { triggerStep } from './trigger.ts';

  const SPEEDS = [1, 10, 100, 1000, 10_000];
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
  /** The run whose attack was captured. */
  let captured = $state(NaN);

  const probes = $derived(bench.probes.filter(({ name }) => names.includes(name)));
  const range: Point = $derived([0, spanMs]);
  const origin = $derived.by(() => {
    const store = live.signals;
    if (live.frozen && store.run === captured) return 0;
    const locks = locked && transport.state.speed === 1;
    return triggerStep(store, (spanMs * store.rate) / 1000, locks ? readout.tone?.frequency : undefined);
  });

  $effect(() => {
    if (!live.frozen) captured = NaN;
  });

  function setSpan(ms: number): void {
    spanMs = clamp(Number(ms.toPrecision(3)), Math.min(1, periodMs), LONGEST_MS);
    zoom = {};
  }

  function captureAttack(): void {
    setSpan(Math.max(spanMs, ATTACK_PERIODS * periodMs));
    live.captureNextRun(Math.min(spanMs, 0.9 * LONGEST_MS) / 1000, () => (captured = live.signals.run));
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
  {#each probes as probe, i (probe.name)}
    <Scope {probe} {origin} {range} last={i === probes.length - 1} bind:zoom bind:cursor />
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
