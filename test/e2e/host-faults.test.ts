// What goes wrong on a real machine, done to a real host: nothing is lost, and the user is told.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '../support/cli.ts';
import { connect, type Client } from '../support/client.ts';
import { scratchFolders } from '../support/folders.ts';
import { startHost, type HostOptions } from '../support/host.ts';
import { withFaults, withoutModules } from '../support/isolation.ts';
import { lacks } from '../support/needs.ts';
import { PULSEAUDIO, startSoundCard } from '../support/sound-card.ts';
import { peakOf, readWav } from '../support/wav.ts';

const scratch = scratchFolders();
const SECOND = 48_000;

async function open(options?: HostOptions) {
  const host = await startHost(options);
  onTestFinished(host.stop);
  return { host, client: await connect(host.url) };
}

const windowSounds = (client: Client) => client.next('sound', ({ samples }) => peakOf(samples) > 0.02);

function onlySession(home: string) {
  const ids = readdirSync(join(home, 'sessions'));
  expect(ids).toHaveLength(1);
  return { id: ids[0], folder: join(home, 'sessions', ids[0]) };
}

/** Returns the length of the recording, as an independent reader finds it. */
async function expectExactReplay(folder: string) {
  expect(await run(folder, 'replay .')).toMatchObject({
    code: 0,
    stderr: 'The replay matches the recording sample for sample.\n',
  });
  const { sound } = readWav(join(folder, 'audio.wav'));
  expect(peakOf(sound)).toBeGreaterThan(0.02);
  return sound.length / SECOND;
}

describe('a recording', () => {
  test('and the unsaved patch outlive kill -9', async () => {
    const { host, client } = await open();
    await client.start();
    await client.ask('startRecording');
    await client.recorded(0.3);
    await client.set('exciter.gamma', 0.6);
    await expect.poll(() => existsSync(join(host.home, 'unsaved.json'))).toBe(true);
    await expect.poll(() => existsSync(join(onlySession(host.home).folder, 'probes.wav'))).toBe(true);
    const { status } = await client.recorded(client.status!.recordedSeconds + 1.2);
    await host.kill();

    expect(await expectExactReplay(onlySession(host.home).folder)).toBeGreaterThan(
      status.recordedSeconds - 1,
    );
    const { client: next } = await open({ home: host.home });
    expect(next.hello).toMatchObject({ modified: true, patch: { exciter: { gamma: 0.6 } } });
    expect(next.notices).toContain('Your unsaved changes to "clarinet" have been recovered.');
    const [{ damage, samples }] = await next.ask('sessions');
    expect([damage, samples > 0]).toEqual([undefined, true]);
  });

  test('goes on while its window reloads, and is finished by a quit', async () => {
    const { host, client } = await open({ home: scratch() });
    await client.start();
    await client.ask('startRecording');
    await client.recorded(0.3);
    client.close();
    const again = await connect(host.url);
    expect(again.hello.transport).toMatchObject({ playing: true, recording: true });
    await Promise.all([again.next('frame'), windowSounds(again), again.set('exciter.gamma', 0.6)]);
    const { status } = await again.recorded(1);
    await host.stop();
    expect(await expectExactReplay(onlySession(host.home).folder)).toBeGreaterThanOrEqual(
      status.recordedSeconds,
    );
  });

  test.skipIf(process.platform === 'win32')(
    'stops when the disk takes no more, and keeps what it has',
    async () => {
      const { host, client } = await open({ limits: ['-f 1500'] });
      await client.start();
      await client.ask('startRecording');
      expect(await client.notice(/recording stopped/)).toMatch(
        /largest size allowed\. The first \d\.\d s are kept/,
      );
      await windowSounds(client);
      expect((await client.ask('hello')).transport).toMatchObject({ playing: true, recording: false });
      expect(await expectExactReplay(onlySession(host.home).folder)).toBeGreaterThan(0.5);
    },
  );

  test('is refused by a library that cannot be written, and the sound goes on', async () => {
    const obstacle = join(scratch(), 'a file');
    writeFileSync(obstacle, '');
    const { client } = await open({ home: join(obstacle, 'library') });
    await client.start();
    await expect(client.ask('startRecording')).rejects.toThrow(/^Cannot record to /);
    await client.set('exciter.gamma', 0.6);
    await client.notice(/^Unsaved work cannot be stored: /);
    await windowSounds(client);
    expect(await client.ask('sessions')).toEqual([]);
  });

  test('never holds up the sound for a stalled disk, and says when it must end', async () => {
    const faults = scratch();
    const { host, client } = await open({ env: withFaults(faults), args: ['--set', 'rate=384000'] });
    onTestFinished(() => rmSync(join(faults, 'stall'), { force: true }));
    // The most data a second that can be recorded, so that the backlog fills soon.
    await client.ask('settings', { changes: { recordedProbes: ['q', 'f', 'qo', 'qi', 'out', 'reed'] } });
    await client.set('resonator.roundTrip', 862);
    writeFileSync(join(faults, 'stall'), '');
    await client.start();
    await client.ask('startRecording');
    await client.recorded(1);
    await windowSounds(client);
    await client.advance(2700);
    await client.notice(/^The disk cannot keep up/);
    await windowSounds(client);

    rmSync(join(faults, 'stall'));
    await client.notice(/^The recording stopped because the disk cannot keep up/);
    expect(await expectExactReplay(onlySession(host.home).folder)).toBeGreaterThan(6);
  });
});

describe('without a sound card', () => {
  test('the window plays the sound when no driver can be loaded', async () => {
    const { client } = await open({ env: withoutModules('naudiodon', 'speaker') });
    await client.notice(
      /^The sound plays through this window, because .*naudiodon cannot be loaded: hidden from this test\)\.$/,
    );
    await client.start();
    await windowSounds(client);
    expect(await client.ask('devices')).toEqual([]);
  });

  test('a crashed engine restarts with the patch, and its recording is kept', async () => {
    const faults = scratch();
    const { host, client } = await open({ env: withFaults(faults) });
    await client.set('rate', 48_000);
    await client.start();
    await client.ask('startRecording');
    await client.recorded(0.5);
    writeFileSync(join(faults, 'crash'), '');
    await client.notice(/^The sound engine crashed: a test asked it to\. It has been restarted/);
    await client.notice(/^The recording stopped because the sound engine stopped/);
    await windowSounds(client);
    expect((await client.next('frame')).frame.rate).toBe(48_000);
    expect(await expectExactReplay(onlySession(host.home).folder)).toBeGreaterThan(0.3);
  });
});

describe.skipIf(lacks('PulseAudio', PULSEAUDIO))('with a sound card', () => {
  async function playing(env = {}) {
    const card = await startSoundCard();
    onTestFinished(card.stop);
    const { host, client } = await open({ env: { ...card.env, ...env } });
    const cardSounds = () => expect.poll(async () => peakOf(await card.capture(0.1))).toBeGreaterThan(0.02);
    await client.start();
    await cardSounds();
    return { card, host, client, cardSounds };
  }

  test('the window takes over when the sound server dies in mid-note, and the recording has no gap', async () => {
    const { card, host, client } = await playing();
    await client.ask('startRecording');
    await client.recorded(0.3);
    await card.stop();
    await client.notice(/^The sound plays through this window, because the output "default" failed/);
    await windowSounds(client);
    await client.recorded(1);
    await client.ask('stopRecording');
    expect(await expectExactReplay(onlySession(host.home).folder)).toBeGreaterThanOrEqual(1);
  });

  test('a crashed engine comes back on the same card', async () => {
    const faults = scratch();
    const { client, cardSounds } = await playing(withFaults(faults));
    writeFileSync(join(faults, 'crash'), '');
    await client.notice(/It has been restarted/);
    expect((await client.next('status')).status.device).toBe('default');
    await cardSounds();
  });

  test('the output can be changed while it plays, and a device that is gone gives way to the default', async () => {
    const { host, client, cardSounds } = await playing();
    await client.ask('settings', { changes: { device: 'window' } });
    await windowSounds(client);
    await client.ask('settings', { changes: { device: 'Unplugged', bufferFrames: 1024 } });
    await client.notice(
      /^The sound plays through "default", because there is no output device "Unplugged"\.$/,
    );
    await cardSounds();
    await expect
      .poll(() => JSON.parse(readFileSync(join(host.home, 'settings.json'), 'utf8')))
      .toMatchObject({ device: 'Unplugged', bufferFrames: 1024 });
  });
});
