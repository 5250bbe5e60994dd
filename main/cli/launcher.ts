import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { Patch } from '../../engine/patch/schema.ts';
import { PATCH_VARIABLE, READY_LINE } from '../desktop/handshake.ts';
import { entryPoint } from '../paths.ts';
import { onInterrupt } from './inner-process.ts';
import { say } from './terminal.ts';

/** The electron package fetches its binary when first asked for it, noisily, so it is asked in another process. */
async function findElectron(): Promise<string | undefined> {
  try {
    const module = createRequire(import.meta.url).resolve('electron');
    if (!process.env.ELECTRON_OVERRIDE_DIST_PATH && !existsSync(join(dirname(module), 'path.txt')))
      say('Fetching Electron, which is needed only once…');
    const { stdout } = await promisify(execFile)(process.execPath, [
      '-p',
      'require(process.argv[1])',
      module,
    ]);
    const binary = stdout.trim().split('\n').at(-1) ?? '';
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

/** Runs the desktop app until it quits. If it cannot start, this resolves to the reason. */
export async function launchDesktop(patch: Patch | undefined): Promise<string | undefined> {
  const binary = await findElectron();
  if (!binary) return 'Electron’s binary is not available';
  const folder = mkdtempSync(join(tmpdir(), 'oscillarium-'));
  const env: NodeJS.ProcessEnv = { ...process.env, [PATCH_VARIABLE]: patch && join(folder, 'patch.json') };
  // Editors built on Electron set this in their terminals, where it would turn the app into plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  try {
    if (patch) writeFileSync(join(folder, 'patch.json'), JSON.stringify(patch));
    const app = spawn(binary, [entryPoint('desktop')], { env, stdio: ['ignore', 'pipe', 'pipe'] });
    let [opened, interrupted, complaint] = [false, false, ''];
    app.stdout.on('data', (bytes: Buffer) => (opened ||= bytes.includes(READY_LINE)));
    app.stderr.on(
      'data',
      (bytes: Buffer) => (complaint ||= bytes.toString().trim().split('\n')[0].slice(0, 200)),
    );
    onInterrupt(() => {
      interrupted = true;
      app.kill();
    });
    const [code, signal] = (await once(app, 'close')) as [number | null, string | null];
    if (interrupted) return undefined;
    if (!opened) return `Electron stopped as it started${complaint && ` (${complaint})`}`;
    // The app ends itself with SIGKILL when a vanished device has left a thread stuck.
    if (code !== 0 && signal !== 'SIGKILL') {
      say(
        `oscillarium: Electron ended unexpectedly (${signal ?? code}). Unsaved work is recovered at the next start.`,
      );
      process.exitCode = 1;
    }
    return undefined;
  } catch {
    return 'Electron could not be started';
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
