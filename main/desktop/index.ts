// Electron's entry point. It does nothing but hand the real Electron to the shell, which tests give a stand-in.
import { connect } from 'node:net';
import { app, BrowserWindow, ipcMain, Menu, session } from 'electron';
import { readPatchFile } from '../library/patch-store.ts';
import { libraryFolder } from '../paths.ts';
import { Workbench } from '../workbench/workbench.ts';
import { LINE_VARIABLE, PATCH_VARIABLE, READY_LINE } from './handshake.ts';
import { runShell } from './shell.ts';

const patchFile = process.env[PATCH_VARIABLE];
const line = process.env[LINE_VARIABLE];

// The launcher may have gone, and its pipes with it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
if (line) {
  const socket = connect(line, () => socket.on('close', () => app.quit()));
  socket.on('error', () => undefined).resume();
}

runShell(
  { app, BrowserWindow, ipcMain, Menu, session },
  () => new Workbench(libraryFolder(), patchFile ? readPatchFile(patchFile) : undefined),
  () => console.log(READY_LINE),
);
