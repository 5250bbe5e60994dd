<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { rounded } from '../../../engine/dsp/math.ts';
  import { continuousParameters } from '../../../engine/editing/parameters.ts';
  import { rampFromZero, type Gesture } from '../../../engine/patch/gestures.ts';
  import Field from '../../controls/Field.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import ParameterSelect from '../../controls/ParameterSelect.svelte';
  import { bench } from '../../state/bench.svelte.ts';
  import EnvelopeDialog from './EnvelopeDialog.svelte';

  let drawing: number | undefined = $state();
  const gestures = $derived(bench.patch.gestures);
  const drawn = $derived(gestures[drawing ?? -1] as Gesture | undefined);

  function change(index: number, fields: object): void {
    bench.set('gestures', gestures.with(index, { ...gestures[index], ...fields }));
  }

  function add(type: Gesture['type']): void {
    const parameters = continuousParameters(bench.patch);
    const { name, value } = parameters.find(({ definition }) => definition.played) ?? parameters[0];
    const lfo = { type, target: name, frequency: 2, depth: rounded(Math.abs(value) / 10, 2) };
    if (type === 'envelope') drawing = gestures.length;
    bench.set('gestures', [...gestures, type === 'lfo' ? lfo : rampFromZero(name, 1)]);
  }
</script>

{#each gestures as gesture, i (i)}
  <ParameterSelect
    label={gesture.type === 'lfo' ? 'LFO on' : 'Envelope on'}
    patch={bench.patch}
    bind:value={() => gesture.target, (target) => change(i, { target })}
  />
  <div class="row">
    {#if gesture.type === 'lfo'}
      <Field
        label="Rate (Hz)"
        bind:value={() => gesture.frequency, (frequency) => change(i, { frequency })}
      />
      <Field label="Depth" bind:value={() => gesture.depth, (depth) => change(i, { depth })} />
    {:else}
      <button class="grow" onclick={() => (drawing = i)}>Draw…</button>
    {/if}
    <IconButton
      label="Remove this gesture"
      icon={Trash2}
      onclick={() => bench.set('gestures', gestures.toSpliced(i, 1))}
    />
  </div>
{/each}
<div class="row">
  <button class="grow" onclick={() => add('envelope')}>Add envelope</button>
  <button class="grow" onclick={() => add('lfo')}>Add LFO</button>
</div>

{#if drawing !== undefined && drawn?.type === 'envelope'}
  <EnvelopeDialog envelope={drawn} index={drawing} onclose={() => (drawing = undefined)} />
{/if}

<style>
  .row {
    align-items: end;
    margin-bottom: 4px;
  }
  button {
    flex: 1;
  }
</style>
