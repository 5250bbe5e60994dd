// The real launcher with the real Electron. It needs a display: `npm run test:electron`.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { start } from '../support/cli.ts';
import { readJson, writeJson } from '../support/files.ts';
import { scratchFolders } from '../support/folders.ts';

const folder = scratchFolders()();
const SOON = { timeout: 90_000 };

test('it opens the desktop app, which stores its settings even if the launcher is killed', async () => {
  const settings = join(folder, 'library', 'settings.json');
  writeJson(settings, { device: 'window' });
  const { child, heard } = start(folder, '--no-open', {
    env: { ELECTRON_OVERRIDE_DIST_PATH: '', NODE_OPTIONS: '' },
  });
  onTestFinished(() => void child.kill());
  await expect.poll(() => heard.stderr, SOON).toMatch(/The workbench is/);
  expect(heard.stderr).toMatch(/The workbench is open/);
  child.kill('SIGKILL');
  await expect.poll(() => readJson(settings).window?.width, SOON).toBeGreaterThan(0);
});
