<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { rounded } from '../../../engine/dsp/math.ts';
  import { withUnit } from '../../../engine/editing/labels.ts';
  import { definitionFor } from '../../../engine/editing/parameters.ts';
  import { withoutItem } from '../../../engine/editing/patches.ts';
  import { InputError } from '../../../engine/errors.ts';
  import { MOST_MODES, type Modes } from '../../../engine/parts/modes/schema.ts';
  import { accepts, complaint, type NumberDefinition } from '../../../engine/patch/parameter.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import { offerTable } from '../../plots/exporting.ts';
  import { bench } from '../../state/bench.svelte.ts';

  const FIELDS = ['frequency', 'quality', 'height', 'phase'] as const;

  let { spec, chosen = $bindable() }: { spec: Modes; chosen?: number } = $props();
  const { modes } = $derived(spec);
  const definitions = $derived(
    FIELDS.map((field) => definitionFor(bench.patch, `resonator.modes.0.${field}`) as NumberDefinition),
  );

  let element: HTMLElement;
  offerTable(
    () => element,
    () =>
      FIELDS.map((field, i) => [
        withUnit(definitions[i].label, definitions[i].unit),
        modes.map((mode) => mode[field]),
      ]),
  );

  function set(index: number, column: number, value: number): void {
    const definition = definitions[column];
    if (!accepts(definition, value))
      throw new InputError(`Mode ${index + 1}: ${definition.label} ${complaint(definition, value)}.`);
    bench.set(`resonator.modes.${index}.${FIELDS[column]}`, value);
  }

  function remove(index: number): void {
    chosen = undefined;
    bench.become(withoutItem(bench.patch, 'resonator.modes', index));
  }

  /** The series goes on as it was going. */
  function add(): void {
    const last = modes[modes.length - 1];
    const frequency = rounded(last.frequency + Math.abs(last.frequency - (modes.at(-2)?.frequency ?? 0)), 6);
    chosen = modes.length;
    bench.set('resonator.modes', [...modes, { ...last, frequency }]);
  }
</script>

<div class="scrolls" bind:this={element}>
  <table>
    <thead>
      <tr>
        <th>Mode</th>
        {#each definitions as { label, symbol, unit, help } (label)}
          <th title={help}>{withUnit(symbol ?? label, unit)}</th>
        {/each}
        <td></td>
      </tr>
    </thead>
    <tbody>
      {#each modes as mode, index (index)}
        <tr class:chosen={index === chosen} onfocusin={() => (chosen = index)}>
          <th scope="row">{index + 1}</th>
          {#each FIELDS as field, i (field)}
            <td>
              <NumberField
                label="Mode {index + 1}: {definitions[i].label}"
                value={mode[field]}
                width="76px"
                onchange={(value) => set(index, i, value)}
              />
            </td>
          {/each}
          <td>
            <IconButton
              label="Remove mode {index + 1}"
              icon={Trash2}
              disabled={modes.length === 1}
              onclick={() => remove(index)}
            />
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>
<button class="add" disabled={modes.length >= MOST_MODES} onclick={add}>Add a mode</button>

<style>
  tbody :is(th, td) {
    padding-block: 0;
  }
  thead {
    position: relative;
    z-index: 1;
  }
  .chosen th {
    color: var(--accent);
  }
  .add {
    align-self: start;
    margin: 4px 8px;
  }
</style>
