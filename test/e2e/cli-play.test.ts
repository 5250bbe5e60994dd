import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { measurePitch, noteFrequency } from '../../engine/index.ts';
import { output, run, start } from '../support/cli.ts';
import { scratchFolders } from '../support/folders.ts';
import { lacks } from '../support/needs.ts';
import { CARD_RATE, PULSEAUDIO, startSoundCard } from '../support/sound-card.ts';
import { firstDifference, peakOf, readWav } from '../support/wav.ts';

const here = scratchFolders()();
const soundIn = (...path: string[]) => readWav(join(here, ...path)).sound;

async function soundCard() {
  const card = await startSoundCard();
  onTestFinished(card.stop);
  return card;
}

describe.skipIf(lacks('PulseAudio', PULSEAUDIO))('play', () => {
  test('records the same samples whatever the buffer, which replay gives again, and never over a session', async () => {
    const { env } = await soundCard();
    expect(await output(here, 'devices', { env })).toMatch(/^default +\d+ Hz +default\n$/);
    const playing = (buffer: number) =>
      `play violin --note A4 --seconds 0.6 --buffer ${buffer} --record take-${buffer}`;
    for (const report of await Promise.all(
      [128, 2048].map((buffer) => output(here, playing(buffer), { env })),
    ))
      expect(report).toMatch(/^\d+ underruns, load \d+ %, latency \d+ ms at 48000 Hz\n$/);
    const sound = soundIn('take-128', 'audio.wav');
    expect([sound.length, peakOf(sound) > 0.02]).toEqual([0.6 * CARD_RATE, true]);
    expect(firstDifference(soundIn('take-2048', 'audio.wav'), sound)).toBe(-1);
    await output(here, 'replay take-2048 -o again.wav');
    expect(firstDifference(soundIn('again.wav'), sound)).toBe(-1);

    const before = readFileSync(join(here, 'take-128', 'session.json'));
    expect(await run(here, playing(128), { env })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('never overwritten'),
    });
    expect(readFileSync(join(here, 'take-128', 'session.json'))).toEqual(before);
  });

  test('sounds the note on the card, and finishes its recording on Ctrl-C', async () => {
    const card = await soundCard();
    const { child, done } = start(here, 'play clarinet --note A4 --buffer 2048 --record held', card);
    onTestFinished(() => void child.kill());
    const cents = async () =>
      1200 * Math.log2((measurePitch(await card.capture(0.2), CARD_RATE) ?? 1) / noteFrequency(69));
    await expect.poll(async () => Math.abs(await cents())).toBeLessThan(5);
    child.kill('SIGINT');
    expect(await done).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Recorded \d+\.\d s in held\.\n$/),
    });
  });

  test('says so and ends when the sound server dies, keeping its recording', async () => {
    const card = await soundCard();
    const { child, done } = start(here, 'play clarinet --record cut', card);
    onTestFinished(() => void child.kill());
    await expect.poll(async () => peakOf(await card.capture(0.1))).toBeGreaterThan(0.02);
    await card.stop();
    expect(await done).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Cannot play, because the output "default" failed'),
    });
    expect(peakOf(soundIn('cut', 'audio.wav'))).toBeGreaterThan(0.02);
  });
});
