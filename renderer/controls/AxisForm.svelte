<script lang="ts">
  import type { Axis } from '../../engine/analysis/maps/map.ts';
  import type { Patch } from '../../engine/patch/schema.ts';
  import { axisOver } from '../shared/axis-defaults.ts';
  import Field from './Field.svelte';
  import ParameterSelect from './ParameterSelect.svelte';

  interface Props {
    label: string;
    patch: Patch;
    axis: Axis;
    /** It is cut into a number of points, evenly or logarithmically. */
    gridded?: boolean;
  }

  let { label, patch, axis = $bindable(), gridded = false }: Props = $props();
</script>

<div class="stack" role="group" aria-label="{label}: parameter and range">
  <ParameterSelect
    {label}
    {patch}
    bind:value={() => axis.name, (name) => (axis = axisOver(patch, name, axis.count))}
  />
  <div class="row">
    <Field label="From" bind:value={() => axis.from, (from) => (axis = { ...axis, from })} />
    <Field label="To" bind:value={() => axis.to, (to) => (axis = { ...axis, to })} />
    {#if gridded}
      <Field label="Points" bind:value={() => axis.count, (count) => (axis = { ...axis, count })} />
      <label class="row log">
        <input type="checkbox" bind:checked={() => axis.log, (log) => (axis = { ...axis, log })} />log
      </label>
    {/if}
  </div>
</div>

<style>
  .stack {
    gap: 4px;
  }
  .log {
    flex: none;
    align-self: end;
    height: 22px;
    margin-left: 2px;
  }
</style>
