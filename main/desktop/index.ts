// Electron's entry point. It does nothing but hand the real Electron to the shell, which tests give a stand-in.
import { app, BrowserWindow, ipcMain, Menu, session } from 'electron';
import { readPatchFile } from '../library/patch-store.ts';
import { libraryFolder } from '../paths.ts';
import { Workbench } from '../workbench/workbench.ts';
import { PATCH_VARIABLE, READY_LINE } from './handshake.ts';
import { whenLauncherLeaves } from './launcher-line.ts';
import { runShell } from './shell.ts';

const patchFile = process.env[PATCH_VARIABLE];

whenLauncherLeaves(() => app.quit());
runShell(
  { app, BrowserWindow, ipcMain, Menu, session },
  () => new Workbench(libraryFolder(), patchFile ? readPatchFile(patchFile) : undefined),
  () => console.log(READY_LINE),
);
