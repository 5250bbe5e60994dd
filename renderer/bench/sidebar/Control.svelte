<script lang="ts">
  import { rounded } from '../../../engine/dsp/math.ts';
  import { parameterLabel, words } from '../../../engine/editing/labels.ts';
  import type { Parameter } from '../../../engine/editing/parameters.ts';
  import { inPhysicalUnits } from '../../../engine/editing/physical.ts';
  import { rangeOf } from '../../../engine/patch/parameter.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import NumberField from '../../controls/NumberField.svelte';
  import Range from '../../controls/Range.svelte';
  import { midi } from '../../input/midi.svelte.ts';
  import { shareOf, sliderRange, valueAtShare } from '../../shared/slider-scale.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import { played } from '../../state/played.svelte.ts';

  const { parameter }: { parameter: Parameter } = $props();
  const { name, definition, value } = $derived(parameter);
  const label = $derived(parameterLabel(bench.patch, parameter));
  const physical = $derived(inPhysicalUnits(bench.patch, parameter));
  const asPlayed = $derived(valueAt(played.patch, name));
  const controller = $derived(midi.controllerOf(name));

  function reset(): void {
    bench.set(name, (bench.original && valueAt(bench.original, name)) ?? definition.default);
  }

  function learn(event: MouseEvent): void {
    event.preventDefault();
    midi.toggle(name);
  }
</script>

{#snippet caption()}
  <span class="clip grow">
    {label}
    {#if midi.learning === name}<b>move a controller</b>
    {:else if controller}<b>CC {controller}</b>
    {:else}<i class="muted">{definition.symbol}</i>{/if}
  </span>
{/snippet}

<div role="presentation" title="{definition.help}&#10;{name}: {rangeOf(definition)}" oncontextmenu={learn}>
  {#if definition.kind === 'number'}
    {@const [low, high] = sliderRange(definition)}
    <div class="row">
      {@render caption()}
      <span class="muted unit">{definition.unit}</span>
      <NumberField
        label="{label}, as a number"
        value={Number(value)}
        onchange={(typed) => bench.set(name, typed)}
      />
    </div>
    <Range
      {label}
      share={shareOf(definition, Number(value))}
      text="{value} {definition.unit ?? ''}{physical ? `: ${physical}` : ''}"
      steps={definition.integer && !definition.log ? high - low : undefined}
      oninput={(share) => bench.edit([{ path: name, value: valueAtShare(definition, share) }])}
      oncommit={() => bench.commit()}
      onreset={reset}
    />
    {#if typeof asPlayed === 'number' && asPlayed !== value}
      <span class="unit physical played">as played, {rounded(asPlayed, 4)}</span>
    {:else if physical}<span class="muted unit physical">{physical}</span>{/if}
  {:else}
    <label class="row">
      {@render caption()}
      {#if definition.kind === 'switch'}
        <input type="checkbox" bind:checked={() => value === true, (on) => bench.set(name, on)} />
      {:else}
        <select bind:value={() => value, (option) => bench.set(name, option)}>
          {#each definition.options as option (option)}<option value={option}>{words(option)}</option>{/each}
        </select>
      {/if}
    </label>
  {/if}
</div>

<style>
  [role='presentation'] {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  label {
    height: 24px;
  }
  b,
  .played {
    color: var(--accent);
    font-weight: 400;
  }
  i {
    font-style: normal;
  }
  .unit {
    font-size: 11px;
    white-space: nowrap;
  }
  .physical {
    margin-top: -3px;
    text-align: right;
  }
</style>
