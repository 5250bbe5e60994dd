// The desktop app: one window, its menu, and a clean quit.
import { join } from 'node:path';
import type * as Electron from 'electron';
import type { Command } from '../../protocol/commands.ts';
import { BRIDGE_CHANNEL, type Notification } from '../../protocol/notifications.ts';
import { builtFile, PACKAGE_ROOT } from '../paths.ts';
import type { Connection, Workbench } from '../workbench/workbench.ts';
import { menuTemplate } from './menu.ts';

/** As much of Electron as the shell uses. */
export interface Platform {
  app: Pick<Electron.App, 'whenReady' | 'on' | 'quit' | 'exit' | 'setName'>;
  BrowserWindow: new (options: Electron.BrowserWindowConstructorOptions) => Electron.BrowserWindow;
  ipcMain: Pick<Electron.IpcMain, 'on'>;
  Menu: Pick<typeof Electron.Menu, 'buildFromTemplate' | 'setApplicationMenu'>;
  /** Its `defaultSession` exists only once the app is ready. */
  session: Pick<typeof Electron.session, 'defaultSession'>;
}

/** Chromium asks for `midiSysex` even when a page wants plain MIDI. */
const PERMISSIONS = ['midi', 'midiSysex'];
/** Of the media, only the microphone. The page asks for it when the user does. */
const isAllowed = (permission: string, media: readonly unknown[] = []): boolean =>
  PERMISSIONS.includes(permission) ||
  (permission === 'media' && media.length > 0 && media.every((type) => type === 'audio'));
/** A page that keeps crashing would otherwise be reloaded for ever. */
const MOST_RELOADS = 5;

function openWindow(
  { BrowserWindow, ipcMain, Menu, session }: Platform,
  workbench: Workbench,
): Electron.BrowserWindow {
  session.defaultSession.setPermissionRequestHandler((_contents, permission, answer, details) =>
    answer(isAllowed(permission, 'mediaTypes' in details ? details.mediaTypes : [])),
  );
  session.defaultSession.setPermissionCheckHandler((_contents, permission, _origin, details) =>
    isAllowed(permission, [details.mediaType]),
  );

  const { width, height, maximized } = workbench.settings.window;
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 1024,
    minHeight: 640,
    title: 'Oscillarium',
    icon: join(PACKAGE_ROOT, 'resources', 'icon.png'),
    backgroundColor: workbench.settings.theme === 'light' ? '#eceef1' : '#0d0f13',
    webPreferences: {
      preload: builtFile('preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => {
    const bounds = window.getNormalBounds();
    workbench.changeSettings({
      window: { width: bounds.width, height: bounds.height, maximized: window.isMaximized() },
    });
  });

  const contents = window.webContents;
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-navigate', (event) => event.preventDefault());
  let reloads = 0;
  contents.on('render-process-gone', (_event, { reason }) => {
    // Deferred, because Chromium is still taking the dead page apart.
    if (reason !== 'clean-exit' && reloads++ < MOST_RELOADS)
      setImmediate(() => window.isDestroyed() || contents.reload());
  });

  const send = (notification: Notification): void => {
    if (!window.isDestroyed()) contents.send(BRIDGE_CHANNEL, notification);
  };
  let connection: Connection | undefined;
  // A new page knows nothing of the previous one's requests. Unlike `did-start-loading`, this event does not
  // come for a link within the page, or for a navigation that was refused.
  contents.on('did-navigate', () => {
    connection?.close();
    connection = undefined;
  });
  ipcMain.on(BRIDGE_CHANNEL, (event, message) => {
    if (event.sender === contents && event.senderFrame === contents.mainFrame)
      (connection ??= workbench.connect(send)).receive(message);
  });
  const run = (command: Command): void => {
    const pass = (): void => send({ type: 'command', command });
    // A click in the native menu does not count as the user's in the page, which could then open no file chooser.
    if (!window.isDestroyed()) contents.executeJavaScript('0', true).then(pass, pass);
  };
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(run, process.platform)));
  return window;
}

export function runShell(platform: Platform, createWorkbench: () => Workbench, onReady: () => void): void {
  const { app } = platform;
  app.setName('Oscillarium');
  const start = async (): Promise<void> => {
    await app.whenReady();
    const workbench = createWorkbench();
    app.on('window-all-closed', () => app.quit());
    let quitting = false;
    app.on('will-quit', (event) => {
      event.preventDefault();
      if (quitting) return;
      quitting = true;
      // A thread that a vanished device has left stuck would hold up any ordinary exit for ever.
      workbench.close().then(
        (closed) => (closed ? app.exit(0) : process.kill(process.pid, 'SIGKILL')),
        () => app.exit(1),
      );
    });
    const window = openWindow(platform, workbench);
    // When Windows shuts down or logs off there is no `will-quit`, unless it is asked to wait.
    window.on('query-session-end', (event) => {
      event.preventDefault();
      app.quit();
    });
    await window.loadFile(builtFile('renderer', 'index.html'));
    onReady();
  };
  // Not awaited: at the top level of a module, waiting for `whenReady` would deadlock.
  start().catch((error: unknown) => {
    console.error(error);
    app.exit(1);
  });
}
