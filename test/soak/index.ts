// npm run soak [-- --minutes 10 --buffer auto --output portaudio|miniaudio|window]
// Plays into a virtual sound card with the real window open, while it records, drags curves, changes presets and
// computes maps. The control is pacat on a second card, at the same time and the same latency: what that suffers is
// the machine's doing.
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { run } from '../support/cli.ts';
import { connect } from '../support/client.ts';
import { withoutModules } from '../support/isolation.ts';
import { PULSEAUDIO, startSoundCard } from '../support/sound-card.ts';
import { CHROMIUM, launch, openWindow } from '../support/window.ts';
import { computeMaps, dragAndChangePresets } from './chores.ts';
import { countGaps } from './gaps.ts';
import { memoryOf } from './memory.ts';

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '10' },
    buffer: { type: 'string', default: 'auto' },
    output: { type: 'string', default: 'portaudio' },
  },
});
const HIDDEN = { portaudio: [], miniaudio: ['naudiodon'], window: ['naudiodon', 'speaker'] }[values.output];
const minutes = Number(values.minutes);
if (!(minutes > 0)) throw new Error(`--minutes takes a positive number, not "${values.minutes}".`);
if (!HIDDEN) throw new Error(`--output takes portaudio, miniaudio or window, not "${values.output}".`);
if (!PULSEAUDIO || !CHROMIUM)
  throw new Error('The soak needs Chromium, and PulseAudio with its utilities, on Linux.');

const SETTLING_MS = 15_000;
const READINGS = 20;
const TARGET = { moreGapsAMinute: 1, queuedMs: 50 };
const mean = (numbers: number[]) => numbers.reduce((a, b) => a + b) / numbers.length;

const [card, controlCard] = await Promise.all([startSoundCard(true), startSoundCard(true)]);
const browser = await launch(card.env);
const window = await openWindow(browser, {
  env: { ...card.env, ...(HIDDEN.length > 0 && withoutModules(...HIDDEN)) },
});
const { host, page } = window;
// Exiting, unlike the signal's default, also ends the host and the cards.
process.once('SIGINT', () => void host.stop().finally(() => process.exit(130)));
try {
  const client = await connect(host.url);
  // The newest window is the one that plays the sound.
  await page.reload();
  await page.getByRole('main').waitFor();
  if (values.buffer !== 'auto')
    await client.ask('settings', { changes: { bufferFrames: Number(values.buffer) } });
  await page.keyboard.press('Space');
  await client.ask('startRecording');
  const busy = new AbortController();
  const chores = Promise.all([dragAndChangePresets(client, busy.signal), computeMaps(client, busy.signal)]);
  console.error(`Settling for ${SETTLING_MS / 1000} s, then playing for ${minutes} min…`);
  await sleep(SETTLING_MS);

  const queuedMs = () => Math.round(1000 * client.status!.queuedSeconds);
  const [first, controlMs] = [client.status!, queuedMs()];
  const stopControl = controlCard.playControl(controlMs);
  await sleep(2500);
  const [heard, control] = [countGaps(card), countGaps(controlCard)];
  const readings: { memory: number; queued: number; held: number; controlHeld: number }[] = [];
  while (readings.length < READINGS) {
    await sleep((60_000 * minutes) / READINGS);
    const [memory, held, controlHeld] = await Promise.all([
      memoryOf(host),
      card.heldMs(),
      controlCard.heldMs(),
    ]);
    readings.push({ memory, held, controlHeld, queued: queuedMs() });
  }
  for (const stop of [heard.stop, control.stop, stopControl]) stop();
  const { driver, priority, underruns } = client.status!;
  busy.abort();
  const [{ presets, drags }, { pixels }] = await chores;
  await client.ask('stopRecording');
  await client.ask('transport', { playing: false, speed: 1 });

  const column = (name: keyof (typeof readings)[0]) => readings.map((reading) => reading[name]);
  const perMinute = (count: number) => Number((count / minutes).toFixed(2));
  const row = ({ samples, gaps, silent }: typeof heard, held: number[]) => ({
    'captured s': Math.round(samples / SOUND_RATE),
    'gaps/min': perMinute(gaps),
    'silent ms/min': perMinute((1000 * silent) / SOUND_RATE),
    'ms in the server': Math.round(mean(held)),
  });
  const mostQueued = Math.max(controlMs, ...column('queued'));
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${driver} at ${priority} priority`,
  );
  console.table({
    Oscillarium: row(heard, column('held')),
    [`pacat at ${controlMs} ms`]: row(control, column('controlHeld')),
  });
  const quarters = [0, 5, 10, 15].map((i) => mean(column('memory').slice(i, i + 5)).toFixed(0));
  console.log(
    `${controlMs} ms queued at first and ${mostQueued} at most, ${underruns - first.underruns} underruns; MB by quarter: ${quarters.join(', ')}.`,
  );
  console.log(`${presets} presets, ${drags} drags and ${pixels} map pixels. ${client.notices.join(' ')}`);
  const met = perMinute(heard.gaps - control.gaps) <= TARGET.moreGapsAMinute && mostQueued <= TARGET.queuedMs;
  console.log(
    `No more gaps than the control plus ${TARGET.moreGapsAMinute} a minute, within ${TARGET.queuedMs} ms: ${met ? 'met' : 'MISSED'}.`,
  );

  const [{ id }] = await client.ask('sessions');
  const replay = await run((await client.ask('session', { id })).folder, 'replay .');
  console.log(replay.stderr.trim());
  // Gaps depend on the machine, so they are reported and not judged.
  if (driver.toLowerCase() !== values.output || replay.code !== 0 || window.errors.length > 0)
    process.exitCode = 1;
} finally {
  await window.close();
  await Promise.all([browser.close(), card.stop(), controlCard.stop()]);
}
