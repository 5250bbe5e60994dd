<script lang="ts">
  import { nearestNote, noteName } from '../../engine/patch/notes.ts';
  import { signed } from '../../engine/plotting/scales.ts';
  import { describeDelay } from '../../protocol/notifications.ts';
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
  <div class="grow lines">
    <div class="row">
      <span class="clip" data-testid="regime">{tone?.regime ?? ''}</span>
      <span class="pitch" data-testid="pitch">{tone?.frequency?.toFixed(1) ?? '–'} Hz</span>
      <span class="pitch note" title="The nearest note of equal temperament">
        {nearest ? `${noteName(nearest.note)} ${signed(nearest.cents)}¢` : ''}
      </span>
      <span
        class="shift"
        data-testid="shift"
        title="How far the exciter pulls the pitch from the resonator’s own frequency"
      >
        {tone?.shift === undefined ? '' : `${signed(tone.shift)}¢ from the resonator`}
      </span>
    </div>
    <div class="row muted small">
      {#if tone?.beats}
        <span class="clip">{tone.beats} beats a second</span>
      {:else if attack}
        <span class="clip" title="What a playability map says of this start from rest" data-testid="attack">
          attack: {attack.regime}{Number.isNaN(attack.transient) ? '' : ` after ${attack.transient} periods`}
        </span>
      {/if}
      {#if status}
        <span class="health" title={describeDelay(status)}>
          load {Math.round(100 * status.load)} % · {Math.round(1000 * status.queuedSeconds)} ms queued{status.system ===
          'MME'
            ? ' + 90 in MME'
            : ''} ·
          {status.underruns}
          {status.underruns === 1 ? 'underrun' : 'underruns'}
        </span>
      {/if}
    </div>
  </div>
</footer>

<style>
  footer {
    gap: 12px;
    padding-right: 6px;
    white-space: nowrap;
  }
  .lines .row {
    justify-content: end;
    gap: 12px;
  }
  .pitch {
    flex: none;
    min-width: 76px;
    font-size: 16px;
    font-weight: 600;
    text-align: right;
  }
  .note {
    color: var(--accent);
    text-align: left;
  }
  .shift {
    flex: none;
    min-width: 146px;
    text-align: right;
  }
  .small {
    height: 15px;
    font-size: 11px;
  }
  .health {
    flex: none;
    min-width: 216px;
    text-align: right;
  }
</style>
