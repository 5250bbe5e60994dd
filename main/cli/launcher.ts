import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Patch } from '../../engine/patch/schema.ts';
import { LINE_VARIABLE, PATCH_VARIABLE, READY_LINE } from '../desktop/handshake.ts';
import { causeOf } from '../files.ts';
import { entryPoint } from '../paths.ts';
import { findElectron, type Obstacle } from './electron-binary.ts';
import { onInterrupt } from './inner-process.ts';
import { say } from './terminal.ts';

const WINDOWS = process.platform === 'win32';

/** From what Electron printed as it gave up. The telling line is often not the first. */
function obstacleIn(printed: string, binary: string): Obstacle {
  const stopped = 'Electron stopped as it started';
  if (/as root without --no-sandbox/.test(printed))
    return {
      cause: `${stopped}, since its sandbox does not run as root`,
      remedy: 'Start it as an ordinary user.',
    };
  if (/SUID sandbox|No usable sandbox|setuid sandbox|apparmor/i.test(printed)) {
    const helper = `'${join(dirname(binary), 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
    return {
      cause: `${stopped}, since this system refuses its sandbox`,
      remedy: `Ubuntu 24.04 does so through AppArmor. To allow it, run this once:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
    };
  }
  const library = /error while loading shared libraries: ([^:]+)/.exec(printed)?.[1];
  if (library)
    return {
      cause: `${stopped}, since ${library} is missing`,
      remedy: 'Install the system’s package that holds it.',
    };
  if (/Missing X server|\$DISPLAY|cannot open display/i.test(printed))
    return { cause: `${stopped}, since there is no display` };
  const lines = printed.trim().split('\n');
  const line = (lines.find((each) => /FATAL/.test(each)) ?? lines[0]).slice(0, 300);
  return { cause: `${stopped}${line && ` (${line})`}` };
}

async function runApp(
  binary: string,
  folder: string,
  patch: Patch | undefined,
): Promise<Obstacle | undefined> {
  const line = WINDOWS ? `\\\\.\\pipe\\${basename(folder)}` : join(folder, 'line');
  const patchFile = patch && join(folder, 'patch.json');
  const env: NodeJS.ProcessEnv = { ...process.env, [PATCH_VARIABLE]: patchFile, [LINE_VARIABLE]: line };
  // Editors built on Electron set this in their terminals, where it would turn the app into plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  if (patchFile) writeFileSync(patchFile, JSON.stringify(patch));
  let socket: Socket | undefined;
  const server = createServer((joined) => (socket = joined.on('error', () => undefined).resume())).listen(
    line,
  );
  server.on('error', () => undefined).unref();
  // On Windows a child that is not detached is killed together with its console or its parent.
  const app = spawn(binary, [entryPoint('desktop')], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: WINDOWS,
  });
  let [opened, interrupted, printed] = [false, false, ''];
  app.stdout.on('data', (bytes: Buffer) => {
    if (opened || !bytes.includes(READY_LINE)) return;
    opened = true;
    say('The workbench is open. Close its window, or press Ctrl-C here, to quit.');
  });
  app.stderr.on('data', (bytes: Buffer) => (printed = (printed + bytes.toString()).slice(0, 20_000)));
  onInterrupt(() => {
    // A second Ctrl-C does not wait.
    if (socket && !interrupted) socket.end();
    else app.kill(interrupted ? 'SIGKILL' : 'SIGTERM');
    interrupted = true;
  });
  const [code, signal] = (await once(app, 'close').finally(() => server.close())) as [
    number | null,
    string | null,
  ];
  if (interrupted) return undefined;
  if (!opened) return obstacleIn(printed, binary);
  // The app ends itself with SIGKILL when a vanished device has left a thread stuck.
  if (code !== 0 && signal !== 'SIGKILL') {
    say(
      `oscillarium: Electron ended unexpectedly (${signal ?? code}). Unsaved work is recovered at the next start.`,
    );
    process.exitCode = 1;
  }
  return undefined;
}

/** Runs the desktop app until it quits. If it cannot start, this resolves to the reason. */
export async function launchDesktop(patch: Patch | undefined): Promise<Obstacle | undefined> {
  const binary = await findElectron();
  if (typeof binary !== 'string') return binary;
  const folder = mkdtempSync(join(tmpdir(), 'oscillarium-'));
  try {
    return await runApp(binary, folder, patch);
  } catch (error) {
    return { cause: `Electron could not be started (${causeOf(error)})` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
