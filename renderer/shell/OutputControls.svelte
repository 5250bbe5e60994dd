<script lang="ts">
  import { Volume2 } from '@lucide/svelte';
  import { clamp, decibels } from '../../engine/dsp/math.ts';
  import type { Device } from '../../protocol/requests.ts';
  import { BUFFER_SIZES, settingsSchema, WINDOW_OUTPUT, type Settings } from '../../protocol/settings.ts';
  import Popover from '../controls/Popover.svelte';
  import Range from '../controls/Range.svelte';
  import { midi } from '../input/midi.svelte.ts';
  import { ask } from '../state/link.ts';
  import { reporting } from '../state/notices.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import { transport } from '../state/transport.svelte.ts';

  const METER_DB = 60;

  let devices: Device[] = $state.raw([]);
  const { volume, device, bufferFrames, room } = $derived(settings.values);
  const level = $derived(clamp(1 + decibels(transport.status?.level ?? 0) / METER_DB, 0, 1));
  // A remembered device stays in the list while it is unplugged.
  const names = $derived(
    [...devices.map(({ name }) => name), device].filter(
      (name, i, all) => name && name !== WINDOW_OUTPUT && all.indexOf(name) === i,
    ),
  );
</script>

<Volume2 size={14} color="var(--muted)" aria-hidden="true" />
<div class="volume" title={transport.status?.limiting ? 'The limiter is at work' : 'Volume and level'}>
  <Range
    label="Volume"
    share={volume}
    steps={100}
    text="{Math.round(100 * volume)} %"
    oninput={(volume) => settings.change({ volume })}
    onreset={() => settings.change({ volume: settingsSchema.parse({}).volume })}
  />
  <div class="meter" class:limiting={transport.status?.limiting} style:scale="{level} 1"></div>
</div>
<Popover
  label="Output"
  text={transport.status?.device?.replace(/^default$/, 'Default output') ?? 'Window audio'}
  onopen={reporting(async () => (devices = await ask('devices', {})))}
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
        value={bufferFrames}
        onchange={({ currentTarget }) =>
          settings.change({ bufferFrames: Number(currentTarget.value) as Settings['bufferFrames'] })}
      >
        {#each BUFFER_SIZES as size (size)}<option value={size}>{size} frames</option>{/each}
      </select>
    </label>
    <label class="row">
      <input type="checkbox" checked={room} onchange={() => settings.change({ room: !room })} />
      A small room, on the monitor only
    </label>
    <p class="muted">
      MIDI: {midi.inputs ? midi.inputs.join(', ') || 'no input is connected' : 'not available here'}
    </p>
  </div>
</Popover>

<style>
  .volume {
    position: relative;
    display: flex;
    width: 90px;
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
