// As much of Electron as the shell uses. Every member is checked against Electron's own types.
import { EventEmitter } from 'node:events';
import type * as Electron from 'electron';
import { vi } from 'vitest';
import type { Platform } from '../../../main/desktop/shell.ts';

/** An emitter with these members of the real thing. */
const part = <Real>(members: Partial<Real>) => Object.assign(new EventEmitter(), members) as unknown as Real;

export function standIn() {
  let becomeReady = (): void => undefined;
  const ready = new Promise<void>((resolve) => (becomeReady = resolve));
  const app = part<Electron.App>({ whenReady: () => ready, quit: vi.fn(), exit: vi.fn(), setName: vi.fn() });
  const contents = part<Electron.WebContents>({
    mainFrame: part<Electron.WebFrameMain>({}),
    send: vi.fn(),
    reload: vi.fn(),
    executeJavaScript: vi.fn(() => Promise.resolve()),
    setWindowOpenHandler: vi.fn(),
  });
  const window = part<Electron.BrowserWindow>({
    webContents: contents,
    loadFile: vi.fn(() => Promise.resolve()),
    maximize: vi.fn(),
    isMaximized: () => true,
    isDestroyed: vi.fn(() => false),
    getNormalBounds: () => ({ x: 0, y: 0, width: 1300, height: 760 }),
  });
  const defaultSession = part<Electron.Session>({
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
  });
  const ipcMain = part<Electron.IpcMain>({});
  const options: Electron.BrowserWindowConstructorOptions[] = [];
  const menus: Electron.MenuItemConstructorOptions[] = [];
  const platform: Platform = {
    app,
    ipcMain,
    session: { defaultSession },
    BrowserWindow: function (given: Electron.BrowserWindowConstructorOptions) {
      options.push(given);
      return window;
    } as unknown as Platform['BrowserWindow'],
    Menu: {
      buildFromTemplate: (template) => {
        menus.push(...(template as Electron.MenuItemConstructorOptions[]));
        return part<Electron.Menu>({});
      },
      setApplicationMenu: vi.fn(),
    },
  };
  return { platform, becomeReady, app, window, contents, defaultSession, ipcMain, options, menus };
}
