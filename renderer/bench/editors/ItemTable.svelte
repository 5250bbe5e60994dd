<script lang="ts">
  import type { Snippet } from 'svelte';
  import { withUnit } from '../../../engine/editing/labels.ts';
  import { definitionFor } from '../../../engine/editing/parameters.ts';
  import { InputError } from '../../../engine/errors.ts';
  import { accepts, complaint, type NumberDefinition } from '../../../engine/patch/parameter.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import NumberField from '../../controls/NumberField.svelte';
  import { offerTable } from '../../plots/exporting.ts';
  import { bench } from '../../state/bench.svelte.ts';

  interface Props {
    /** Of a list in the patch, which must not be empty. */
    path: string;
    fields: readonly string[];
    noun: string;
    labels: string[];
    chosen?: number;
    /** What ends each row. */
    end?: Snippet<[number]>;
  }

  let { path, fields, noun, labels, chosen = $bindable(), end }: Props = $props();
  const definitions = $derived(
    fields.map((field) => definitionFor(bench.patch, `${path}.0.${field}`) as NumberDefinition),
  );
  const valueOf = (index: number, field: string): number =>
    valueAt(bench.patch, `${path}.${index}.${field}`) as number;

  let element: HTMLElement;
  offerTable(
    () => element,
    () =>
      fields.map((field, i) => [
        withUnit(definitions[i].label, definitions[i].unit),
        labels.map((_, index) => valueOf(index, field)),
      ]),
  );

  function set(index: number, column: number, value: number): void {
    const definition = definitions[column];
    if (!accepts(definition, value))
      throw new InputError(`${noun} ${labels[index]}: ${definition.label} ${complaint(definition, value)}.`);
    bench.set(`${path}.${index}.${fields[column]}`, value);
  }
</script>

<div class="scrolls" bind:this={element}>
  <table>
    <thead>
      <tr>
        <th>{noun}</th>
        {#each definitions as { label, symbol, unit, help } (label)}
          <th title={help}>{withUnit(symbol ?? label, unit)}</th>
        {/each}
        {#if end}<td></td>{/if}
      </tr>
    </thead>
    <tbody>
      {#each labels as label, index (index)}
        <tr class:chosen={index === chosen} onfocusin={() => (chosen = index)}>
          <th scope="row">{label}</th>
          {#each fields as field, i (field)}
            <td class:tight={fields.length > 4}>
              <NumberField
                label="{noun} {label}: {definitions[i].label}"
                value={valueOf(index, field)}
                width={fields.length > 4 ? '70px' : '76px'}
                onchange={(value) => set(index, i, value)}
              />
            </td>
          {/each}
          {#if end}<td>{@render end(index)}</td>{/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  tbody :is(th, td) {
    padding-block: 0;
  }
  .tight {
    padding-inline: 1px;
  }
  thead {
    position: relative;
    z-index: 1;
  }
  .chosen th {
    color: var(--accent);
  }
</style>
