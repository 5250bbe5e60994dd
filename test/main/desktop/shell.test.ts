import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { menuTemplate } from '../../../main/desktop/menu.ts';
import { runShell } from '../../../main/desktop/shell.ts';
import { builtFile } from '../../../main/paths.ts';
import { COMMANDS } from '../../../protocol/commands.ts';
import { BRIDGE_CHANNEL } from '../../../protocol/notifications.ts';
import { Client } from '../../support/client.ts';
import { scratchFolders } from '../../support/folders.ts';
import { silentWorkbench } from '../../support/workbench.ts';
import { standIn } from './stand-in.ts';

const scratch = scratchFolders();
const SOON = { timeout: 30_000 };

/** Opens the shell on a real workbench, and joins a client to it through the preload script as it was built. */
async function openShell(library = scratch()) {
  const electron = standIn();
  const { contents, ipcMain } = electron;
  const workbench = silentWorkbench(library);
  onTestFinished(async () => void (await workbench.close()));
  await new Promise<void>((opened) => {
    runShell(electron.platform, () => workbench, opened);
    expect(electron.options).toEqual([]);
    electron.becomeReady();
  });

  const page = {};
  const sandbox = {
    electron: {
      contextBridge: { exposeInMainWorld: (name, api) => (page[name] = api) },
      ipcRenderer: {
        send: (channel, message) =>
          ipcMain.emit(
            channel,
            { sender: contents, senderFrame: contents.mainFrame },
            structuredClone(message),
          ),
        on: (wanted, listener) =>
          vi
            .mocked(contents.send)
            .mockImplementation(
              (channel, message) =>
                channel === wanted && listener({ sender: 'ipcRenderer' }, structuredClone(message)),
            ),
      },
    },
  };
  runInNewContext(readFileSync(builtFile('preload', 'index.cjs'), 'utf8'), {
    require: (name) => sandbox[name] ?? expect.unreachable(`A sandbox has no ${name}.`),
    exports: {},
  });
  const client = new Client(page.oscillarium.send, () => undefined);
  page.oscillarium.listen((notification) => client.receive(notification));
  return { ...electron, page, client, workbench };
}

function isPrevented(emitter, name: string) {
  const preventDefault = vi.fn();
  emitter.emit(name, { preventDefault });
  return preventDefault.mock.calls.length > 0;
}

test('the window is sandboxed, goes nowhere, and may use MIDI and nothing else', async () => {
  const { options, window, contents, defaultSession, page } = await openShell();
  const [{ webPreferences, icon }] = options;
  expect(webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    backgroundThrottling: false,
  });
  expect([webPreferences.preload, icon].map(existsSync)).toEqual([true, true]);
  expect(readFileSync(window.loadFile.mock.calls[0][0], 'utf8')).toMatch(
    /default-src 'none'; script-src 'self';/,
  );
  expect(Object.keys(page.oscillarium)).toEqual(['send', 'listen']);
  expect(isPrevented(contents, 'will-navigate')).toBe(true);
  expect(contents.setWindowOpenHandler.mock.calls[0][0]({})).toEqual({ action: 'deny' });

  const [[check]] = defaultSession.setPermissionCheckHandler.mock.calls;
  const [[request]] = defaultSession.setPermissionRequestHandler.mock.calls;
  const asked = ['midi', 'media', 'geolocation', 'openExternal', 'fileSystem'];
  const granted: string[] = [];
  for (const permission of asked) request(contents, permission, (yes) => yes && granted.push(permission), {});
  expect([granted, asked.filter((permission) => check(contents, permission, '', {}))]).toEqual([
    ['midi'],
    ['midi'],
  ]);
  const answers: boolean[] = [];
  for (const mediaTypes of [['audio'], ['video'], ['audio', 'video']])
    request(contents, 'media', (yes) => answers.push(yes), { mediaTypes });
  expect([
    ...answers,
    ...['audio', 'video'].map((mediaType) => check(contents, 'media', '', { mediaType })),
  ]).toEqual([true, false, false, true, false]);
});

test('the page reaches the workbench, no other frame does, and the sound goes on through a reload', async () => {
  const { client, contents, ipcMain, workbench } = await openShell();
  const start = { id: 1, name: 'transport', args: { playing: true, speed: 1 } };
  ipcMain.emit(BRIDGE_CHANNEL, { sender: contents, senderFrame: null }, start);
  ipcMain.emit(BRIDGE_CHANNEL, { sender: {}, senderFrame: contents.mainFrame }, start);
  expect(workbench.bench.transport.playing).toBe(false);

  await client.ask('hello');
  await client.start();
  // This comes for a link within the page too, and must not cut the line.
  contents.emit('did-start-loading');
  await client.ask('watch', { trail: 8 });
  expect((await client.next('frame', ({ frame }) => frame.trail)).frame.trail.q).toBeInstanceOf(Float32Array);

  contents.emit('did-navigate');
  contents.send.mockClear();
  workbench.bench.setTransport({});
  expect(contents.send).not.toHaveBeenCalled();
  expect((await client.ask('hello')).transport.playing).toBe(true);
  await client.next('frame');
});

test('a crashed page is reloaded, but not for ever', async () => {
  const { contents } = await openShell();
  for (let i = 0; i < 20; i++) contents.emit('render-process-gone', {}, { reason: 'crashed' });
  await new Promise(setImmediate);
  expect(contents.reload).toHaveBeenCalledTimes(5);
});

test('the menu sends every command, and on macOS takes no plain key from a text field', async () => {
  const { menus, client, contents } = await openShell();
  const sent: string[] = [];
  client.on('command', ({ command }) => sent.push(command));
  for (const item of menus.flatMap(({ submenu }) => submenu ?? [])) item.click?.();
  // The page is first given the user's activation, without which it could open no file chooser.
  expect([sent, contents.executeJavaScript.mock.calls[0][1]]).toEqual([[], true]);
  await expect.poll(() => sent.toSorted()).toEqual(Object.keys(COMMANDS).sort());
  const keys = menuTemplate(() => undefined, 'darwin')
    .flatMap(({ submenu }) => submenu ?? [])
    .flatMap(({ accelerator }) => accelerator ?? []);
  expect(new Set(keys.map((key) => key.split('+')[0]))).toEqual(new Set(['CmdOrCtrl']));
});

test('closing the window finishes the recording and remembers the size, and only then exits', async () => {
  const library = scratch();
  const { app, window, client } = await openShell(library);
  await client.ask('startRecording');
  await client.ask('step', { steps: 1024 });
  const [{ id }] = await client.ask('sessions');
  window.emit('close');
  window.isDestroyed.mockReturnValue(true);
  app.emit('window-all-closed');
  expect(app.quit).toHaveBeenCalled();
  expect([isPrevented(app, 'will-quit'), isPrevented(app, 'will-quit')]).toEqual([true, true]);
  expect(app.exit).not.toHaveBeenCalled();
  await expect.poll(() => app.exit.mock.calls, SOON).toEqual([[0]]);
  expect(existsSync(join(library, 'sessions', id, 'probes.wav'))).toBe(true);

  const next = await openShell(library);
  expect(next.options[0]).toMatchObject({ width: 1300, height: 760 });
  expect(next.window.maximize).toHaveBeenCalled();
});

test('when Windows shuts down it is asked to wait for the quit', async () => {
  const { app, window } = await openShell();
  expect(isPrevented(window, 'query-session-end')).toBe(true);
  expect(app.quit).toHaveBeenCalled();
});

test('a failure to start exits with an error, for the launcher to see', async () => {
  const { platform, becomeReady, app } = standIn();
  const [opened, logged] = [vi.fn(), vi.spyOn(console, 'error').mockImplementation(() => undefined)];
  onTestFinished(() => logged.mockRestore());
  runShell(platform, () => expect.unreachable('No workbench.'), opened);
  becomeReady();
  await expect.poll(() => app.exit.mock.calls, SOON).toEqual([[1]]);
  expect(opened).not.toHaveBeenCalled();
});
