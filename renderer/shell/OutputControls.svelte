<script lang="ts">
  import { Volume2 } from '@lucide/svelte';
  import { onMount } from 'svelte';
  import { clamp, decibels } from '../../engine/dsp/math.ts';
  import { describeDelay } from '../../protocol/notifications.ts';
  import type { Device } from '../../protocol/requests.ts';
  import { BUFFER_SIZES, settingsSchema, WINDOW_OUTPUT } from '../../protocol/settings.ts';
  import Popover from '../controls/Popover.svelte';
  import Range from '../controls/Range.svelte';
  import { midi } from '../input/midi.svelte.ts';
  import { ask } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';

  const METER_DB = 60;
  const AUTOMATIC = 'automatic';

  let devices: Device[] = $state.raw([]);
  const { volume, device, bufferFrames, automaticBuffer, room, mpe } = $derived(settings.values);
  const status = $derived(transport.status);
  const level = $derived(clamp(1 + decibels(status?.level ?? 0) / METER_DB, 0, 1));
  // A remembered device stays in the list while it is unplugged, and so does one that is busy with our own sound.
  const names = $derived(
    [...devices.map(({ name }) => name), device, status?.device].filter(
      (name, i, all) => name && name !== WINDOW_OUTPUT && all.indexOf(name) === i,
    ),
  );

  function chooseBuffer(choice: string): void {
    const size = BUFFER_SIZES.find((each) => String(each) === choice);
    settings.change(size ? { automaticBuffer: false, bufferFrames: size } : { automaticBuffer: true });
  }

  const findDevices = reporting(async () => (devices = await ask('devices', {})));
  // The list is also renewed each time that it is opened, since not every browser tells of a new device.
  onMount(() => {
    navigator.mediaDevices?.addEventListener('devicechange', findDevices);
    return () => navigator.mediaDevices?.removeEventListener('devicechange', findDevices);
  });
</script>

<Volume2 size={14} color="var(--muted)" aria-hidden="true" />
<div class="volume" title={status?.limiting ? 'The limiter is at work' : 'Volume and level'}>
  <Range
    label="Volume"
    share={volume}
    steps={100}
    text="{Math.round(100 * volume)} %"
    oninput={(volume) => settings.change({ volume })}
    onreset={() => settings.change({ volume: settingsSchema.parse({}).volume })}
  />
  <div class="meter" class:limiting={status?.limiting} style:scale="{level} 1"></div>
</div>
<Popover
  label="Output"
  text={status?.device?.replace(/^default$/, 'Default output') ?? 'Window audio'}
  onopen={findDevices}
>
  <div class="stack form">
    <label class="field">
      Device
      <select value={device} onchange={(event) => settings.change({ device: event.currentTarget.value })}>
        <option value="">The system's default</option>
        {#each names as name (name)}<option>{name}</option>{/each}
        <option value={WINDOW_OUTPUT}>Window audio</option>
      </select>
    </label>
    <label class="field">
      Buffer
      <select
        value={automaticBuffer ? AUTOMATIC : bufferFrames}
        onchange={(event) => chooseBuffer(event.currentTarget.value)}
      >
        <option value={AUTOMATIC}>
          Automatic{automaticBuffer && status ? ` (now ${status.bufferFrames} frames)` : ''}
        </option>
        {#each BUFFER_SIZES as size (size)}<option value={size}>{size} frames</option>{/each}
      </select>
    </label>
    <label class="row">
      <input type="checkbox" checked={room} onchange={() => settings.change({ room: !room })} />
      A small room, on the monitor only
    </label>
    {#if status}
      <p class="muted">
        {Math.round(1000 * status.queuedSeconds)} ms queued {status.device
          ? `for ${status.driver}`
          : 'in this window'}, at {status.priority} priority.
        {describeDelay(status)}
      </p>
    {/if}
    <p class="muted">
      MIDI: {midi.inputs ? midi.inputs.join(', ') || 'no input is connected' : 'not available here'}
    </p>
    <label class="row" title="Channel 1 is the master, and the others bend by up to 48 semitones">
      <input type="checkbox" checked={mpe} onchange={() => settings.change({ mpe: !mpe })} />
      The keyboard is an MPE controller
    </label>
  </div>
</Popover>

<style>
  .volume {
    position: relative;
    display: flex;
    width: var(--volume, 90px);
    margin-right: 6px;
  }
  .meter {
    position: absolute;
    inset: 16px 0 auto;
    height: 3px;
    background: var(--good);
    transform-origin: left;
  }
  .limiting {
    background: var(--danger);
  }
  .form {
    width: 250px;
  }
</style>
