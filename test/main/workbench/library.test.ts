import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { presetPatch, withParameters, type Patch } from '../../../engine/index.ts';
import { scratchFolders } from '../../support/folders.ts';
import { openWorkbench } from '../../support/workbench.ts';

const scratch = scratchFolders();
const harder = withParameters(presetPatch('clarinet'), { 'exciter.gamma': 0.6 });

async function open(library: string, patch?: Patch) {
  const client = await openWorkbench(library, patch);
  onTestFinished(async () => void (await client.quit()));
  return client;
}

test('a saved patch is there after a restart, and is replaced only on request, by a new file', async () => {
  const library = scratch();
  const file = join(library, 'patches', 'Mine.json');
  const first = await open(library);
  expect(await first.ask('savePatch', { name: 'Mine', overwrite: false })).toBe(true);
  const [text, { ino }] = [readFileSync(file, 'utf8'), statSync(file, { bigint: true })];
  await first.set('exciter.gamma', 0.6);
  expect(await first.ask('savePatch', { name: 'Mine', overwrite: false })).toBe(false);
  expect(readFileSync(file, 'utf8')).toBe(text);
  await first.ask('savePatch', { name: 'Mine', overwrite: true });
  // Writing in place would keep the inode, and a crash could leave half a patch.
  expect(statSync(file, { bigint: true }).ino).not.toBe(ino);
  expect(readdirSync(join(library, 'patches'))).toEqual(['Mine.json']);
  await first.quit();

  const second = await open(library);
  expect(second.hello).toMatchObject({ modified: false, notices: [] });
  expect(await second.ask('patches')).toEqual({ patches: ['Mine'], recent: ['Mine'], unsaved: [] });
  expect(await second.ask('readPatch', { folder: 'patches', name: 'Mine' })).toEqual({
    ...harder,
    name: 'Mine',
  });
});

test('unsaved work goes to the recent patches when another is opened, then or at the next start', async () => {
  const library = scratch();
  const first = await open(library);
  await first.set('exciter.gamma', 0.6);
  await first.ask('play', { event: { type: 'load', patch: presetPatch('flute') } });
  await first.set('output.gain', -3);
  await first.quit();

  const second = await open(library, presetPatch('violin'));
  expect(second.hello.patch.name).toBe('violin');
  expect(await second.ask('readPatch', { folder: 'recent', name: 'clarinet (unsaved)' })).toEqual(harder);
  expect((await second.ask('readPatch', { folder: 'recent', name: 'flute (unsaved)' })).output.gain).toBe(-3);
});

test('unsaved work outlasts its namesakes, an import, and any number of other patches', async () => {
  const bench = await open(scratch());
  const load = (patch) => bench.ask('play', { event: { type: 'load', patch } });
  for (const gamma of [0.6, 0.7, 0.6]) {
    await load(presetPatch('clarinet'));
    await bench.set('exciter.gamma', gamma);
  }
  await bench.set('exciter.gamma', 0.8);
  const changes = [
    { path: 'name', value: 'imported' },
    { path: 'resonator.roundTrip', value: 100 },
  ];
  await bench.ask('play', { event: { type: 'change', changes } });
  for (let i = 0; i < 14; i++) {
    await load({ ...presetPatch('flute'), name: `flute ${i}` });
    await bench.ask('rememberPatch');
  }
  const { unsaved } = await bench.ask('patches');
  const kept = await Promise.all(
    unsaved.map(({ name }) => bench.ask('readPatch', { folder: 'recent', name })),
  );
  expect(kept.map(({ name, exciter }) => `${name} ${exciter.gamma}`).sort()).toEqual([
    'clarinet 0.6',
    'clarinet 0.7',
    'clarinet 0.8',
    'imported 0.8',
  ]);
});

test('unsaved work that cannot be read is set aside, not overwritten', async () => {
  const library = scratch();
  writeFileSync(join(library, 'unsaved.json'), '{"format": 1, "na');
  const { hello } = await open(library);
  expect(hello.notices).toEqual([expect.stringMatching(/^Unsaved work could not be recovered/)]);
  const aside = readdirSync(library).find((name) => name.startsWith('unreadable'))!;
  expect(readFileSync(join(library, aside), 'utf8')).toBe('{"format": 1, "na');
});

test('settings are remembered; a damaged one takes its default, and an unknown one is kept', async () => {
  const library = scratch();
  writeFileSync(join(library, 'settings.json'), '{"device": "window", "volume": "loud", "fromTheFuture": 1}');
  const first = await open(library);
  await first.ask('settings', { changes: { theme: 'light', bufferFrames: 512 } });
  await first.quit();
  expect((await open(library)).hello.settings).toMatchObject({
    theme: 'light',
    bufferFrames: 512,
    device: 'window',
    volume: 0.7,
    fromTheFuture: 1,
  });
});
