<script lang="ts">
  import { nearestNote, noteName } from '../../engine/patch/notes.ts';
  import { describeDelay } from '../../protocol/notifications.ts';
  import { signed } from '../plots/frame.ts';
  import { bench } from '../state/bench.svelte.ts';
  import { readout } from '../state/readout.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';
  import Piano from './Piano.svelte';

  const { tone, attack } = $derived(readout);
  const status = $derived(transport.status);
  const nearest = $derived(tone?.frequency && nearestNote(tone.frequency, bench.patch.player.referencePitch));
</script>

<footer class="row">
  <Piano />
  <span class="grow"></span>
  {#if attack}
    <span class="muted" title="What a playability map says of this start from rest" data-testid="attack">
      attack: {attack.regime}{Number.isNaN(attack.transient) ? '' : ` after ${attack.transient} periods`}
    </span>
  {/if}
  <span data-testid="regime">{tone?.regime ?? ''}</span>
  <span class="pitch" data-testid="pitch">{tone?.frequency?.toFixed(1) ?? '–'} Hz</span>
  <span class="pitch note">{nearest ? `${noteName(nearest.note)} ${signed(nearest.cents)}¢` : ''}</span>
  {#if status}
    <span class="muted health" title={describeDelay(status)}>
      load {Math.round(100 * status.load)} % · {Math.round(1000 * status.queuedSeconds)} ms queued{status.system ===
      'MME'
        ? ' + 90 in MME'
        : ''} ·
      {status.underruns}
      {status.underruns === 1 ? 'underrun' : 'underruns'}
    </span>
  {/if}
</footer>

<style>
  footer {
    gap: 12px;
    padding-right: 6px;
    white-space: nowrap;
  }
  .pitch {
    min-width: 80px;
    font-size: 16px;
    font-weight: 600;
    text-align: right;
  }
  .note {
    color: var(--accent);
    text-align: left;
  }
  .health {
    min-width: 236px;
    text-align: right;
  }
</style>
