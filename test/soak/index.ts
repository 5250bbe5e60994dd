// npm run soak [-- --minutes 10 --buffer 256]
// Plays into a virtual sound card while it records, drags curves, changes presets and computes maps. An idle
// tone before and after is the control: what it suffers is the machine's doing.
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { presetPatch } from '../../engine/index.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { run } from '../support/cli.ts';
import { connect } from '../support/client.ts';
import { startHost } from '../support/host.ts';
import { PULSEAUDIO, startSoundCard } from '../support/sound-card.ts';
import { computeMaps, dragAndChangePresets } from './chores.ts';
import { memoryOf } from './memory.ts';

const { values } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, buffer: { type: 'string', default: '256' } },
});
const seconds = 60 * Number(values.minutes);
if (!(seconds > 0)) throw new Error(`--minutes takes a positive number, not "${values.minutes}".`);
if (!PULSEAUDIO) throw new Error('The soak needs PulseAudio and its utilities, on Linux.');

/** A card that has run dry plays exact zeros, which an instrument never does for a millisecond. */
const GAP_SAMPLES = 48;
const MEMORY_READINGS = 20;
const mean = (numbers: number[]) => numbers.reduce((a, b) => a + b) / numbers.length;

const card = await startSoundCard();
const host = await startHost({ env: card.env });
// Exiting, unlike the signal's default, also ends the host and the card.
process.once('SIGINT', () => void host.stop().finally(() => process.exit(130)));
try {
  const client = await connect(host.url);
  await client.ask('settings', { changes: { bufferFrames: Number(values.buffer) } });
  await client.start();
  await sleep(3000);
  if (!client.status?.device) throw new Error(`PortAudio is not playing. ${client.notices.join(' ')}`);

  const heard = { samples: 0, gaps: 0, silent: 0 };
  let zeros = 0;
  const stopListening = card.listen((samples) => {
    heard.samples += samples.length;
    for (const sample of samples) {
      zeros = sample === 0 ? zeros + 1 : 0;
      if (zeros === GAP_SAMPLES) heard.gaps++;
      if (zeros >= GAP_SAMPLES) heard.silent += zeros === GAP_SAMPLES ? GAP_SAMPLES : 1;
    }
  });

  const table: Record<string, object> = {};
  async function watch(name: string, length: number) {
    console.error(`${name}, for ${length.toFixed(0)} s…`);
    const before = { ...heard, underruns: client.status!.underruns, at: performance.now() };
    const memory: number[] = [];
    while (memory.length < MEMORY_READINGS) {
      await sleep((1000 * length) / MEMORY_READINGS);
      memory.push(await memoryOf(host));
    }
    const minutes = (performance.now() - before.at) / 60_000;
    const perMinute = (count: number) => Number((count / minutes).toFixed(1));
    table[name] = {
      'captured s': Math.round((heard.samples - before.samples) / SOUND_RATE),
      'underruns/min': perMinute(client.status!.underruns - before.underruns),
      'gaps/min': perMinute(heard.gaps - before.gaps),
      'silent ms/min': perMinute((1000 * (heard.silent - before.silent)) / SOUND_RATE),
      'MB, by quarter': [0, 5, 10, 15].map((i) => mean(memory.slice(i, i + 5)).toFixed(0)).join(' '),
    };
  }

  await watch('Idle tone, before', seconds / 5);
  await client.ask('startRecording');
  const busy = new AbortController();
  const [{ presets, drags }, { pixels }] = await Promise.all([
    dragAndChangePresets(client, busy.signal),
    computeMaps(client, busy.signal),
    watch('Under load', seconds).then(() => busy.abort()),
  ]);
  await client.ask('stopRecording');
  await client.ask('play', { event: { type: 'load', patch: presetPatch('clarinet') } });
  await watch('Idle tone, after', seconds / 5);
  stopListening();
  await client.ask('transport', { playing: false, speed: 1 });

  const { device, latencySeconds } = client.status;
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${(1000 * latencySeconds).toFixed(0)} ms queued`,
  );
  console.table(table);
  console.log(`${presets} presets, ${drags} drags and ${pixels} map pixels. ${client.notices.join(' ')}`);
  const [{ id }] = await client.ask('sessions');
  const replay = await run((await client.ask('session', { id })).folder, 'replay .');
  console.log(replay.stderr.trim());
  // Underruns depend on the machine, so they are reported and not judged.
  if (!device || replay.code !== 0 || client.notices.length !== 1) process.exitCode = 1;
} finally {
  await host.stop();
  await card.stop();
}
