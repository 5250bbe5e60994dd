// Two copies of the program on one library, and a disk that fails for a moment.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { presetPatch } from '../../../engine/index.ts';
import { readJson } from '../../support/files.ts';
import { scratchFolders } from '../../support/folders.ts';
import { openWorkbench } from '../../support/workbench.ts';

const scratch = scratchFolders();
const SOON = { timeout: 30_000 };

async function open(library, patch?) {
  const client = await openWorkbench(library, patch);
  onTestFinished(async () => void (await client.quit()));
  return client;
}

test('a second start neither takes nor overwrites the first one’s unsaved work, and both are recovered', async () => {
  const library = scratch();
  const first = await open(library);
  await first.set('exciter.gamma', 0.6);
  await expect.poll(() => fs.existsSync(join(library, 'unsaved.json')), SOON).toBe(true);
  const [second, third] = [await open(library), await open(library, presetPatch('flute'))];
  expect(second.hello).toMatchObject({ modified: false, notices: [] });
  await second.set('exciter.gamma', 0.5);
  await third.ask('play', { event: { type: 'load', patch: presetPatch('violin') } });
  for (const client of [third, second, first]) await client.quit();

  const recovered = [await open(library), await open(library)];
  expect(recovered.map(({ hello }) => hello.patch.exciter.gamma)).toEqual([0.6, 0.5]);
});

test('each keeps the settings that the other has changed', async () => {
  const library = scratch();
  const [first, second] = [await open(library), await open(library)];
  await first.ask('settings', { changes: { theme: 'light' } });
  await second.ask('settings', { changes: { volume: 0.25 } });
  await first.quit();
  await second.quit();
  expect(readJson(join(library, 'settings.json'))).toMatchObject({ format: 1, theme: 'light', volume: 0.25 });
});

/** As a virus scanner does on Windows, to the renaming that ends a save. */
function holdFiles(code: string) {
  const busy = vi
    .spyOn(fs, 'rename')
    .mockImplementation((_from, _to, done) =>
      done(Object.assign(new Error(code), { code, syscall: 'rename' })),
    );
  onTestFinished(() => busy.mockRestore());
  return busy;
}

test('a save that fails for a moment is tried again, unnoticed', async () => {
  const library = scratch();
  const client = await open(library);
  const busy = holdFiles('EPERM');
  const saved = client.ask('savePatch', { name: 'Mine', overwrite: false });
  await vi.waitUntil(() => busy.mock.calls.length >= 2, { ...SOON, interval: 5 });
  busy.mockRestore();
  expect([await saved, readJson(join(library, 'patches', 'Mine.json')).name, client.notices]).toEqual([
    true,
    'Mine',
    [],
  ]);
});

test('unsaved work that could not be stored is stored once the disk has room, with no further edit', async () => {
  const library = scratch();
  const client = await open(library);
  const full = holdFiles('ENOSPC');
  await client.set('exciter.gamma', 0.6);
  await client.notice(/^Unsaved work cannot be stored: the disk is full/);
  full.mockRestore();
  await expect.poll(() => readJson(join(library, 'unsaved.json')).exciter.gamma, SOON).toBe(0.6);
});
