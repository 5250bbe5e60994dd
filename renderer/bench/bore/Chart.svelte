<script lang="ts">
  import { Play, Trash2 } from '@lucide/svelte';
  import { rounded } from '../../../engine/dsp/math.ts';
  import { fingered } from '../../../engine/importing/bore-imports.ts';
  import type { Bore, BorePatch, Fingering } from '../../../engine/parts/bore/geometry.ts';
  import { sameData } from '../../../engine/patch/paths.ts';
  import type { Column } from '../../../engine/plotting/sheet.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import { offerTable } from '../../plots/exporting.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { played } from '../../state/played.svelte.ts';
  import { transport } from '../../state/transport.svelte.ts';
  import HoleMark from './HoleMark.svelte';
  import { freeLabel, nextOpening } from './holes.ts';
  import ValveMark from './ValveMark.svelte';

  const { bore }: { bore: Bore } = $props();
  const { holes, valves, chart } = $derived(bore);
  const pressedIn = (fingering: Fingering): number[] => fingering.valves ?? valves.map(() => 0);
  const down = $derived(valves.map(({ pressed }) => pressed));
  const present = $derived(holes.map(({ opening }) => opening));

  /** Several notes may share a fingering, so the one that was asked for is remembered. */
  let asked: number | undefined = $state();
  const matches = (row: number): boolean =>
    row in chart && sameData([chart[row].openings, pressedIn(chart[row])], [present, down]);
  const sounding = $derived(
    played.note?.fingering ?? (asked !== undefined && matches(asked) ? asked : undefined),
  );

  let element: HTMLElement;
  /** As a chart is imported, where 1 is closed. */
  const stateOf = (opening: number): string | number =>
    opening === 1 ? 'o' : opening === 0 ? 'x' : rounded(1 - opening, 6);
  offerTable(
    () => element,
    () => [
      ['note', chart.map(({ label }) => label)],
      ...holes.map(({ label }, i): Column => [label, chart.map(({ openings }) => stateOf(openings[i]))]),
      ...valves.map(({ label }, i): Column => [label, chart.map((each) => stateOf(1 - pressedIn(each)[i]))]),
      ...(chart.some(({ bell }) => bell !== undefined)
        ? [['bell', chart.map(({ bell = 1 }) => stateOf(bell))] as const]
        : []),
    ],
  );

  const store = (value: Fingering[]): void => bench.set('resonator.chart', value);
  const change = (row: number, fields: Partial<Fingering>): void =>
    store(chart.with(row, { ...chart[row], ...fields }));

  function play(row: number): void {
    bench.become(fingered(bench.patch as BorePatch, (asked = row)));
    transport.sound({ type: 'gate', on: true });
  }
</script>

<div class="scrolls" bind:this={element}>
  {#each chart as fingering, row (row)}
    {@const { label, openings } = fingering}
    <div class="row fingering">
      <IconButton
        label="Play {label}"
        icon={Play}
        pressed={sounding === undefined ? matches(row) : sounding === row}
        onclick={() => play(row)}
      />
      <input
        type="text"
        aria-label="Name of fingering {row + 1}"
        value={label}
        onchange={({ currentTarget }) => change(row, { label: currentTarget.value })}
      />
      {#each openings as opening, i (i)}
        <button
          class="quiet hole"
          title={holes[i].label}
          aria-label="{label}, {holes[i].label}: {Math.round(100 * opening)} % open"
          onclick={({ shiftKey }) =>
            change(row, { openings: openings.with(i, nextOpening(opening, shiftKey)) })}
        >
          <svg width="14" height="14" viewBox="-7 -7 14 14" aria-hidden="true">
            <HoleMark radius={5} {opening} />
          </svg>
        </button>
      {/each}
      {#each pressedIn(fingering) as pressed, i (i)}
        <button
          class="quiet hole"
          title={valves[i].label}
          aria-label="{label}, {valves[i].label}: {Math.round(100 * pressed)} % down"
          onclick={({ shiftKey }) =>
            change(row, { valves: pressedIn(fingering).with(i, nextOpening(pressed, shiftKey)) })}
        >
          <svg width="14" height="16" viewBox="-7 -8 14 16" aria-hidden="true"><ValveMark {pressed} /></svg>
        </button>
      {/each}
      <span class="grow"></span>
      <IconButton label="Remove {label}" icon={Trash2} onclick={() => store(chart.toSpliced(row, 1))} />
    </div>
  {:else}
    <p class="empty">Add holes or valves to the bore, set them, and keep each fingering here.</p>
  {/each}
</div>
<button
  class="add"
  disabled={holes.length + valves.length === 0}
  onclick={() =>
    store([
      ...chart,
      { label: freeLabel('note', chart), openings: present, ...(valves.length > 0 && { valves: down }) },
    ])}
>
  Add the present fingering
</button>

<style>
  .fingering {
    gap: 0;
    padding: 0 3px 1px;
  }
  input {
    flex: none;
    width: 64px;
    height: 22px;
    margin: 0 6px 0 2px;
  }
  .hole {
    width: 24px;
    padding: 0;
  }
  .add {
    margin: 4px 8px;
  }
</style>
