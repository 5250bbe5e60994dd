// The drivers, the buffer and the list of devices, on a real host and a virtual sound card.
import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '../support/cli.ts';
import { connect } from '../support/client.ts';
import { readJson } from '../support/files.ts';
import { scratchFolders } from '../support/folders.ts';
import { startHost } from '../support/host.ts';
import { withoutModules } from '../support/isolation.ts';
import { findProgram, lacks } from '../support/needs.ts';
import { PULSEAUDIO, startSoundCard } from '../support/sound-card.ts';
import { peakOf } from '../support/wav.ts';

const scratch = scratchFolders();

async function soundCard() {
  const card = await startSoundCard();
  onTestFinished(card.stop);
  return card;
}

async function playing(card, env = {}, home?) {
  const host = await startHost({ env: { ...card.env, ...env }, home });
  onTestFinished(host.stop);
  const client = await connect(host.url);
  const { status: first } = await client.next('status');
  await client.start();
  await sounds(card);
  return { host, client, first };
}

const sounds = (card) => expect.poll(async () => peakOf(await card.capture(0.1))).toBeGreaterThan(0.02);

/** Holds every thread of the host still, as a busy machine does. */
async function stall({ pid }, client) {
  const { underruns } = client.status;
  await sleep(500);
  process.kill(-pid, 'SIGSTOP');
  await sleep(300);
  process.kill(-pid, 'SIGCONT');
  await client.next('status', ({ status }) => status.underruns > underruns);
}

describe.skipIf(lacks('PulseAudio', PULSEAUDIO))('the output', () => {
  test.for([
    ['PortAudio', {}],
    ['miniaudio', withoutModules('naudiodon')],
  ])(
    'through %s starts low, grows after a stall to under 50 ms, and starts there the next time',
    async ([driver, env]) => {
      const [card, home] = [await soundCard(), scratch()];
      const { host, client, first } = await playing(card, env, home);
      expect(first).toMatchObject({ driver, device: 'default', bufferFrames: 256 });
      await stall(host, client);
      const { status } = await client.next('status', (each) => each.status.bufferFrames === 512);
      expect(status.queuedSeconds).toBeLessThan(0.05);
      await sounds(card);
      expect(client.notices).toEqual([]);
      await host.stop();
      const remembered = readJson(join(home, 'buffers.json'))[`${driver}: default`];
      expect(remembered).toBeGreaterThanOrEqual(512);
      expect((await playing(card, env, home)).first.bufferFrames).toBe(remembered);
    },
  );

  test('keeps a buffer that the user has fixed', async () => {
    const { host, client } = await playing(await soundCard());
    await client.ask('settings', { changes: { bufferFrames: 128 } });
    await client.next('status', ({ status }) => status.bufferFrames === 128);
    await stall(host, client);
    for (let i = 0; i < 12; i++) expect((await client.next('status')).status.bufferFrames).toBe(128);
  });

  test('has the priority that it claims, and the rest of the host has not', async () => {
    const { host, first } = await playing(await soundCard());
    const threads = String(execFileSync('ps', ['-eL', '-o', 'pgid=,pid=,tid=,cls=,ni=']))
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter(([group]) => Number(group) === host.pid);
    const classes = threads.map(([, , , kind, nice]) =>
      kind === 'RR' ? 'real-time' : Number(nice) < 0 ? 'raised' : 'normal',
    );
    expect(classes).toContain(first.priority);
    expect(classes.filter((_, i) => threads[i][1] === threads[i][2])).toEqual(['normal', 'normal']);
  });

  test('can be a device that is plugged in while another plays', async () => {
    const [card, second] = [await soundCard(), await soundCard()];
    const config = join(scratch(), 'alsa.conf');
    copyFileSync(card.env.ALSA_CONFIG_PATH, config);
    const { client } = await playing(card, { ALSA_CONFIG_PATH: config });
    const names = async () => (await client.ask('devices')).map(({ name }) => name);
    expect(await names()).toEqual(['default']);
    appendFileSync(config, `pcm.headphones { type pulse server "${second.env.PULSE_SERVER}" }\n`);
    expect(await names()).toEqual(['default', 'headphones']);
    await client.ask('settings', { changes: { device: 'headphones' } });
    await sounds(second);
  });

  // On Apple Silicon an Intel library leaves the module's functions unbound, as this empty one does.
  test.skipIf(lacks('a C compiler', findProgram('cc')))(
    'survives a PortAudio that lacks its functions',
    async () => {
      const [card, folder] = [await soundCard(), scratch()];
      writeFileSync(join(folder, 'empty.c'), 'int nothing;\n');
      execFileSync('cc', ['-shared', '-Wl,-soname,libportaudio.so.2', '-o', 'empty.so', 'empty.c'], {
        cwd: folder,
      });
      const env = { LD_PRELOAD: join(folder, 'empty.so') };
      expect((await playing(card, env)).first.driver).toBe('miniaudio');
      expect(await run(folder, 'devices', { env: { ...card.env, ...env } })).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(/^default +48000 Hz/),
        stderr: expect.stringMatching(/naudiodon cannot be loaded: undefined symbol: Pa_/),
      });
    },
  );

  test('is refused to "play" when there is no device, although miniaudio would pretend', async () => {
    const folder = scratch();
    const env = withoutModules('naudiodon');
    expect(await run(folder, 'play clarinet --seconds 0.2', { env })).toMatchObject({ code: 2 });
    const card = await soundCard();
    expect(
      await run(folder, 'play clarinet --seconds 0.2 --record take', { env: { ...card.env, ...env } }),
    ).toMatchObject({ code: 0 });
    expect(readFileSync(join(folder, 'take', 'audio.wav')).length).toBeGreaterThan(4 * 0.2 * 48_000);
  });
});
