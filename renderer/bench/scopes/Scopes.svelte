<script lang="ts">
  import { ArrowUpFromLine, Camera, ListChecks, Lock, SkipBack, Snowflake } from '@lucide/svelte';
  import type { Point } from '../../../engine/curves/spline.ts';
  import { clamp } from '../../../engine/dsp/math.ts';
  import { X_AXIS } from '../../../engine/plotting/plot.ts';
  import type { Column } from '../../../engine/plotting/sheet.ts';
  import { KEPT_SECONDS, type Excerpt } from '../../../protocol/signals.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import Popover from '../../controls/Popover.svelte';
  import Range from '../../controls/Range.svelte';
  import CommandButton from '../../input/CommandButton.svelte';
  import type { Zoom } from '../../plots/frame.ts';
  import Panel from '../../plots/Panel.svelte';
  import PinMenu from '../../plots/PinMenu.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import { live } from '../../state/live.svelte.ts';
  import { complain } from '../../state/notices.svelte.ts';
  import { pins, type Pin } from '../../state/pins.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import { readout } from '../../state/readout.svelte.ts';
  import { transport } from '../../state/transport.svelte.ts';
  import ProbeTable from './ProbeTable.svelte';
  import Scope, { quantityOf, traceLine } from './Scope.svelte';
  import SpeedControls from './SpeedControls.svelte';

  const PIXELS_A_COLUMN = 1.5;
  /** With less room than this for each of five, the two waves are left out unless they are asked for. */
  const LEAST_SCOPE_HEIGHT = 75;
  const ATTACK_PERIODS = 60;
  const LONGEST_MS = 1000 * KEPT_SECONDS;
  /** The first of these that the instrument has is the fifth scope. */
  const FIFTH = ['jet', 'reed', 'bridge', 'energy', 'out'];

  const periodMs = $derived(1000 / bench.frequency);
  const usual = (): number => Number((bench.instrument.struck ? 3000 : 4 * periodMs).toPrecision(2));
  const fifth = $derived(FIFTH.find((name) => bench.probes.some((probe) => probe.name === name)) ?? 'out');

  let height = $state(1000);
  const roomy = $derived(height >= X_AXIS + 5 * LEAST_SCOPE_HEIGHT);
  let chosen: string[] | undefined = $state.raw();
  const names = $derived(chosen ?? (roomy ? ['q', 'f', 'qo', 'qi', fifth] : ['q', 'f', fifth]));
  let spanMs = $state(usual());
  /** The timebase that the camera replaced. It comes back when the scopes run again. */
  let spanBefore: number | undefined = $state();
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
    [zoom, spanBefore] = [{}, undefined];
  }

  function captureAttack(): void {
    const before = spanBefore ?? spanMs;
    setSpan(Math.max(spanMs, ATTACK_PERIODS * periodMs));
    live
      .captureNextRun(Math.min(spanMs, 0.9 * LONGEST_MS) / 1000)
      .then(() => (spanBefore = before))
      .catch(complain);
    transport.sound({ type: 'restart' });
  }

  $effect(() => {
    if (!live.frozen && spanBefore !== undefined) setSpan(spanBefore);
  });

  const traces = (): Pin['lines'] =>
    Object.fromEntries(
      probes.flatMap((probe) =>
        traceLine(probe.name).x.length > 0 ? [[quantityOf(probe), [traceLine(probe.name)]]] : [],
      ),
    );
</script>

<Panel title="Signals" grow={2.02} hasKept>
  {#snippet tools()}
    <CommandButton command="restart" icon={SkipBack} />
    {#if !bench.instrument.struck}<CommandButton
        command="lift"
        icon={ArrowUpFromLine}
        pressed={transport.lifted}
      />{/if}
    <SpeedControls />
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
    <PinMenu
      what="waveform"
      pins={pins.waveform}
      subject={{ patch: bench.patch, note: played.note?.key }}
      lines={traces}
    />
    <Popover label="Choose signals" icon={ListChecks}>
      <ProbeTable bind:shown={() => names, (shown) => (chosen = shown)} />
    </Popover>
  {/snippet}
  <div class="scopes" bind:clientWidth={width} bind:clientHeight={height}>
    {#each probes as probe, i (probe.name)}
      <Scope
        {probe}
        {range}
        first={i === 0}
        last={i === probes.length - 1}
        bind:zoom
        bind:cursor
        columns={() => columnsOf(probe.name)}
      />
    {/each}
  </div>
</Panel>

<style>
  .timebase {
    margin: 0 4px;
  }
  .timebase :global(input[type='range']) {
    width: clamp(0px, 100cqw - 510px, 110px);
  }
  @container panel (width < 540px) {
    .timebase :global(input[type='range']) {
      display: none;
    }
  }
  .scopes {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .timebase :global(input[type='text']) {
    flex: none;
  }
</style>
