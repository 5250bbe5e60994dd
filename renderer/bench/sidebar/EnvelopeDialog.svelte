<script lang="ts">
  import type { Handle } from '../../../engine/curves/spline.ts';
  import { definitionFor } from '../../../engine/editing/parameters.ts';
  import type { Envelope } from '../../../engine/patch/gestures.ts';
  import { valueAt } from '../../../engine/patch/paths.ts';
  import { lineThrough } from '../../../engine/plotting/drawing.ts';
  import Dialog from '../../controls/Dialog.svelte';
  import { run } from '../../input/commands.ts';
  import { bench } from '../../state/bench.svelte.ts';
  import CurveEditor from '../editors/CurveEditor.svelte';

  const { envelope, index, onclose }: { envelope: Envelope; index: number; onclose: () => void } = $props();
  const { points, target, mode, loop } = $derived(envelope);
  const label = $derived(definitionFor(bench.patch, target).label);

  function edit(fields: Partial<Envelope>): void {
    bench.edit([{ path: 'gestures', value: bench.patch.gestures.with(index, { ...envelope, ...fields }) }]);
  }

  /** The gesture itself stays the same. */
  function changeMode(mode: Envelope['mode']): void {
    const value = Number(valueAt(bench.patch, target)) || 1;
    edit({ mode, points: points.map(([t, y]) => [t, mode === 'set' ? y * value : y / value]) });
    bench.commit();
  }
</script>

<Dialog title="Envelope on {label.toLowerCase()}" width={680} {onclose}>
  <div class="down editor">
    <CurveEditor
      name="Envelope"
      symbols={['t', 'y']}
      x={{ label: 'Time from the start (s)', about: [0, 1.3 * (points.at(-1)?.[0] || 1)] }}
      y={{ label: mode === 'set' ? label : `Factor on ${label.toLowerCase()}` }}
      line={lineThrough('', points, { colour: 'accent' })}
      handles={points}
      straight
      constrain={([t, y]) => [Math.max(0, t), y]}
      onedit={(handles: Handle[]) => edit({ points: handles.map(([t, y]) => [t, y]) })}
    />
  </div>
  <div class="row">
    <select aria-label="What the envelope does" bind:value={() => mode, changeMode}>
      <option value="scale">Multiplies the slider's value</option>
      <option value="set">Replaces the slider's value</option>
    </select>
    <label class="row grow">
      <input type="checkbox" bind:checked={() => loop, (loop) => (edit({ loop }), bench.commit())} />Repeat
    </label>
    <button onclick={() => run('restart')}>Play from the start</button>
    <button class="primary" onclick={onclose}>Done</button>
  </div>
</Dialog>

<style>
  .editor {
    flex: none;
    height: 300px;
  }
  .row {
    gap: 8px;
  }
</style>
