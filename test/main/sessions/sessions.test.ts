// One long session, recorded by a real workbench in single steps so that it takes no real time.
import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { applyChanges, measurePitch, presetPatch } from '../../../engine/index.ts';
import { Session } from '../../../main/sessions/session.ts';
import { run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { firstDifference, peakOf, readWav } from '../../support/wav.ts';
import { openWorkbench } from '../../support/workbench.ts';
import { ROOT } from '../../support/needs.ts';

const SECOND = 48_000;
const library = scratchFolders()();
const folderOf = (id: string) => join(library, 'sessions', id);
const soundOf = (id: string) => readWav(join(folderOf(id), 'audio.wav')).sound;
/** One step for each sample. */
const patch = applyChanges(presetPatch('clarinet'), [{ path: 'rate', value: SECOND }]);
const client = await openWorkbench(library, patch);
const verify = (id: string) => client.ask('verifySession', { id, job: 1 });
afterAll(() => client.quit());

const [CHANGE, MARKER, LENGTH] = [50 * 1024, 1650 * 1024, 1750 * 1024];
let id: string;
let recent: string;
let sound: Float32Array;

async function record(play: () => Promise<unknown>) {
  await client.ask('startRecording');
  await play();
  await client.ask('stopRecording');
  return (await client.ask('sessions'))[0].id;
}

function copy(name: string) {
  cpSync(folderOf(id), folderOf(name), { recursive: true });
  return folderOf(name);
}

beforeAll(async () => {
  await client.advance(20);
  id = await record(async () => {
    await client.advance(CHANGE / 1024);
    await client.set('exciter.gamma', 0.45);
    await client.advance((MARKER - CHANGE) / 1024);
    await client.ask('play', { event: { type: 'marker', label: 'Here' } });
    await client.set('exciter.zeta', 0.4);
    await client.advance((LENGTH - MARKER) / 1024);
  });
  recent = await client.ask('keepRecent');
  sound = soundOf(id);
});

test('it records the version that wrote it', () => {
  const read = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
  expect(read(folderOf(id), 'session.json')).toMatchObject({
    format: 2,
    version: read(ROOT, 'package.json').version,
  });
});

test('begun in mid-note, it holds the sound, the probes and the events, and replays exactly', async () => {
  expect(sound).toHaveLength(LENGTH);
  expect(peakOf(sound.subarray(0, 500))).toBeGreaterThan(0.02);
  const probes = readWav(join(folderOf(id), 'probes.wav'));
  expect([probes.rate, probes.depth, probes.channels.map(({ length }) => length)]).toEqual([
    SECOND,
    '32f',
    [LENGTH, LENGTH, LENGTH],
  ]);
  const detail = await client.ask('session', { id });
  expect(detail.probeFiles).toMatchObject([{ names: ['q', 'f', 'reed'], frames: LENGTH }]);
  expect(detail.markers).toEqual([{ sample: MARKER, label: 'Here' }]);
  expect(detail.lanes[0]).toEqual({
    name: 'exciter.gamma',
    label: 'Blowing pressure γ',
    samples: [0, CHANGE],
    values: [patch.exciter.gamma, 0.45],
  });
  const frame = await client.ask('readSession', { id, file: 0, from: 777, frames: 1 });
  expect([...frame]).toEqual(probes.channels.map((channel) => channel[777]));
  expect(await verify(id)).toEqual({ notes: [] });
});

test('"keep the last 30 seconds" saves just what the recorder heard', () => {
  const kept = soundOf(recent);
  expect(kept.length / SECOND).toBeCloseTo(30, 1);
  expect(firstDifference(kept, sound.subarray(-kept.length))).toBe(-1);
});

test('the overview has the true extremes, whole and zoomed down to samples', async () => {
  const whole = await client.ask('overview', { id, from: 0, to: LENGTH, columns: 100 });
  const column = sound.subarray(0, LENGTH / 100);
  expect([whole.low[0], whole.high[0]]).toEqual([Math.min(...column), Math.max(...column)]);
  const levels = whole.levels.subarray(50 * whole.bins, 51 * whole.bins);
  const loudest = (levels.indexOf(Math.max(...levels)) * whole.topHz) / whole.bins;
  expect(Math.abs(loudest - measurePitch(sound.subarray(15 * SECOND, 15.2 * SECOND), SECOND)!)).toBeLessThan(
    whole.topHz / whole.bins,
  );
  const close = await client.ask('overview', { id, from: 5000, to: 5010, columns: 100 });
  expect(close.high).toEqual(sound.slice(5000, 5010));
});

test('a replay says from where it differs, and the recording is never overwritten by it', async () => {
  const folder = copy('edited');
  const log = join(folder, 'events.jsonl');
  writeFileSync(log, readFileSync(log, 'utf8').replace('0.45', '0.46'));
  const { differsFrom } = await verify('edited');
  expect(differsFrom).toBeGreaterThanOrEqual(CHANGE);
  expect(differsFrom).toBeLessThan(CHANGE + 256);
  const { code, stderr } = await run(folder, 'replay . -o again.wav');
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(`differs from the recording from sample ${differsFrom} `),
  ]);
  expect(firstDifference(readWav(join(folder, 'again.wav')).sound, sound)).toBe(differsFrom);
  expect(await run(folder, 'replay . -o audio.wav')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('never overwritten'),
  });
});

test('a checkpoint gives the state that replaying from the start does, and a damaged one is passed over', () => {
  const folder = copy('unchecked');
  const [checkpoint] = readdirSync(join(folder, 'checkpoints'));
  writeFileSync(join(folder, 'checkpoints', checkpoint), 'damaged');
  for (const each of [folderOf(id), folder]) {
    const synthesiser = new Session(each).synthesiserAt(MARKER + 5000, []);
    const count = synthesiser.advance(100);
    expect(Float32Array.from(synthesiser.sound.subarray(0, count))).toEqual(
      sound.slice(MARKER + 5000, MARKER + 5100),
    );
  }
});

test('a line that a crash cut short is left out, but damage within the log is named', async () => {
  const log = join(copy('torn'), 'events.jsonl');
  appendFileSync(log, '{"step":99999999,"sam');
  expect((await client.ask('session', { id: 'torn' })).markers).toHaveLength(1);
  writeFileSync(log, `oops\n${readFileSync(log, 'utf8')}`);
  await expect(verify('torn')).rejects.toThrow(/events\.jsonl, line 1: this is not valid JSON/);
});

test('damaged sessions do not break the list, and the rest can be renamed, deleted and restored', async () => {
  mkdirSync(folderOf('empty'));
  rmSync(join(copy('mute'), 'audio.wav'));
  writeFileSync(join(copy('newer'), 'session.json'), '{"format": 99}');
  const listed = async (wanted: string) => (await client.ask('sessions')).find((each) => each.id === wanted);
  expect((await listed('empty'))?.damage).toMatch(/session\.json/);
  expect((await listed('mute'))?.damage).toMatch(/audio\.wav/);
  expect((await listed('newer'))?.damage).toMatch(/newer version/);

  await client.ask('editSession', { id, title: 'Softer', notes: 'γ lowered' });
  await client.ask('deleteSession', { id });
  expect(await listed(id)).toMatchObject({ deleted: true });
  await client.ask('restoreSession', { id });
  expect(await listed(id)).toMatchObject({
    deleted: false,
    title: 'Softer',
    notes: 'γ lowered',
    samples: LENGTH,
  });
});

test('listening plays a stretch, and then stops', async () => {
  const heard = client.next('sound', ({ samples }) => peakOf(samples) > 0.02);
  await client.ask('listen', { id, from: SECOND, to: 1.5 * SECOND, loop: false });
  const [{ transport }] = await Promise.all([
    client.next('transport', (each) => !each.transport.listening),
    heard,
  ]);
  expect(transport.playing).toBe(false);
});

test('"continue from here" takes up that moment’s patch, and goes on with the very same signals', async () => {
  const from = CHANGE + 12_345;
  const first = client.next('frame', ({ frame }) => frame.end > 0 && frame.end < LENGTH);
  await client.ask('continueSession', { id, sample: from });
  await first;
  await client.ask('transport', { playing: false, speed: 1 });
  expect((await client.ask('hello')).patch.exciter).toEqual({ ...patch.exciter, gamma: 0.45 });
  const excerpt = await client.ask('excerpt', { names: ['q'], from: 20 * 1024 + from, steps: 500 });
  expect(excerpt.start).toBe(20 * 1024 + from);
  const [q] = readWav(join(folderOf(id), 'probes.wav')).channels;
  expect(excerpt.signals.q).toEqual(q.slice(from, from + 500));
});

test('a change of preset starts a new probe file, and the gesture can be played on another patch', async () => {
  await client.ask('play', { event: { type: 'load', patch } });
  const gesture = await record(async () => {
    await client.advance(20);
    await client.set('resonator.roundTrip', 150);
    await client.advance(20);
    await client.ask('play', { event: { type: 'load', patch: presetPatch('flute') } });
    await client.set('exciter.delay', 0.2);
    await client.advance(5);
  });
  expect((await client.ask('session', { id: gesture })).probeFiles.map(({ file }) => file)).toEqual([
    'probes.wav',
    'probes-2.wav',
  ]);
  expect(await verify(gesture)).toEqual({ notes: [] });

  await client.ask('play', {
    event: { type: 'load', patch: applyChanges(patch, [{ path: 'resonator.roundTrip', value: 100 }]) },
  });
  const made = await client.ask('replayWithPatch', { id: gesture, job: 2 });
  expect(made.notes).toEqual([expect.stringContaining('exciter.delay')]);
  const pitchAt = (each: string, block: number) =>
    measurePitch(soundOf(each).subarray((block - 5) * 1024, block * 1024), SECOND)!;
  expect(pitchAt(made.id, 20) / pitchAt(gesture, 20)).toBeGreaterThan(1.5);
  expect(pitchAt(made.id, 40) / pitchAt(gesture, 40)).toBeCloseTo(1, 2);
  expect(await verify(made.id)).toEqual({ notes: [] });
});
