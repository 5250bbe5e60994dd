// The real desktop app. It needs Electron's binary and a display: `npm run test:electron`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { entryPoint } from '../../main/paths.ts';
import { writeJson } from '../support/files.ts';
import { scratchFolders } from '../support/folders.ts';
import { isolated } from '../support/isolation.ts';

const folder = scratchFolders()();

test('the desktop app opens, plays, computes and quits', async () => {
  const env = { ...process.env, ...isolated(folder) } as Record<string, string>;
  for (const name of ['ELECTRON_RUN_AS_NODE', 'NODE_OPTIONS']) delete env[name];
  // Only on Linux can PortAudio be kept from the loudspeakers.
  if (process.platform !== 'linux') writeJson(join(folder, 'library', 'settings.json'), { device: 'window' });
  const app = await _electron.launch({ args: [entryPoint('desktop'), '--mute-audio'], env });
  onTestFinished(() => app.close());
  const page = await app.firstWindow();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));

  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await page.getByRole('button', { name: 'Pause', exact: true }).waitFor();
  expect(await page.title()).toBe('Oscillarium');
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);

  // Both the engine thread and the job pool have to run inside Electron for this to resolve.
  const checks = await page.evaluate(`new Promise((resolve) => {
    let sounding = false, answer;
    oscillarium.listen((notification) => {
      sounding ||= notification.type === 'status' && notification.status.level > 0.01;
      if (notification.id === -7) answer = notification;
      if (sounding && answer) resolve(answer.error ?? answer.value.checks.map(({ passed }) => passed));
    });
    oscillarium.send({ id: -7, name: 'figure', args: { job: -7, preset: 'mcintyre-fig5a' } });
  })`);
  expect(new Set(checks as boolean[])).toEqual(new Set([true]));
  expect(errors).toEqual([]);

  await app.close();
  expect(
    JSON.parse(readFileSync(join(folder, 'library', 'settings.json'), 'utf8')).window.width,
  ).toBeGreaterThan(0);
});
