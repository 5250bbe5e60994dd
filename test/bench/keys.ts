// From a key to its sound, on the real host and a virtual sound card.
import { setTimeout as sleep } from 'node:timers/promises';
import { cents, median } from '../../engine/dsp/math.ts';
import { measurePitch, noteFrequency, presetPatch } from '../../engine/index.ts';
import { valueAt } from '../../engine/patch/paths.ts';
import { connect, type Client } from '../support/client.ts';
import { startHost } from '../support/host.ts';
import { CARD_RATE, PULSEAUDIO, startSoundCard, type SoundCard } from '../support/sound-card.ts';
import { report, skipped } from './report.ts';

/** Each with a slider that moves its pitch, and its limit in cents. */
const PLAYED = [
  ['clarinet', 'exciter.zeta', 2],
  ['violin', 'exciter.force', 2],
  ['flute', 'exciter.delay', 2],
  ['saxophone', 'exciter.mouthPressure', 5],
  ['trumpet', 'exciter.mouthPressure', 5],
] as const;
const BUFFER = 512;
const [SETTLED_SECONDS, MEASURED_SECONDS] = [0.3, 0.15];
/** A hand needs at least this long to get from the patch menu to a key. */
const HAND_MS = 150;
const AUDIBLE = 1e-4;

async function strike(client: Client, card: SoundCard, note: number, before: () => Promise<unknown>) {
  const sound: number[] = [];
  let heardAt = NaN;
  await client.ask('play', { event: { type: 'restart', idle: true } });
  await sleep(1000);
  const stop = card.listen((samples) => {
    const first = sound.length > 0 ? 0 : samples.findIndex((sample) => Math.abs(sample) > AUDIBLE);
    if (first < 0) return;
    if (sound.length === 0) heardAt = performance.now();
    sound.push(...samples.subarray(first));
  }, 5);
  await sleep(200);
  await before();
  const pressed = performance.now();
  await client.press(note);
  const passedOn = performance.now() - pressed;
  await sleep(700);
  stop();
  const from = Math.round(SETTLED_SECONDS * CARD_RATE);
  const pitch = measurePitch(
    Float32Array.from(sound.slice(from, from + MEASURED_SECONDS * CARD_RATE)),
    CARD_RATE,
  );
  return { passedOn, heard: heardAt - pressed, error: Math.abs(cents(pitch ?? NaN, noteFrequency(note))) };
}

export async function keys() {
  if (!PULSEAUDIO) return skipped('key to sound', 'no PulseAudio');
  const card = await startSoundCard();
  const host = await startHost({ env: card.env });
  const client = await connect(host.url);
  await client.ask('settings', { changes: { bufferFrames: BUFFER } });
  await client.start();
  await client.next('status', ({ status }) => status.bufferFrames === BUFFER);
  const [bufferMs, queuedMs] = [(1000 * BUFFER) / CARD_RATE, 1000 * client.status!.queuedSeconds];
  for (const [name, slider, limit] of PLAYED) {
    const patch = presetPatch(name);
    const { lowestNote, highestNote } = patch.player;
    const load = () =>
      client.ask('play', { event: { type: 'load', patch, idle: true } }).then(() => sleep(HAND_MS));
    const trials = [];
    for (const share of [0.2, 0.5, 0.8]) {
      const note = Math.round(lowestNote + share * (highestNote - lowestNote));
      trials.push(await strike(client, card, note, load));
      trials.push(
        await strike(client, card, note + 1, () => client.set(slider, 1.04 * Number(valueAt(patch, slider)))),
      );
    }
    const [passedOn, heard, error] = (['passedOn', 'heard', 'error'] as const).map((key) =>
      trials.map((trial) => trial[key]),
    );
    report(`${name}, key to engine over one buffer, slowest`, Math.max(...passedOn) / bufferMs, '×', {
      most: 1,
    });
    const detail = `${median(heard).toFixed(0)} ms, slowest ${Math.max(...heard).toFixed(0)}`;
    report(
      `${name}, key to sound over the ${queuedMs.toFixed(0)} ms queued`,
      median(heard) / queuedMs,
      '×',
      {},
      detail,
    );
    report(`${name}, worst error after ${1000 * SETTLED_SECONDS} ms`, Math.max(...error), 'cents', {
      most: limit,
    });
  }
  client.close();
  await host.stop();
  await card.stop();
}
