// Finding Electron's binary, which its package fetches only when it is first wanted.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { entryPoint } from '../paths.ts';
import type { DownloadReport } from './electron-download.ts';
import { beginProgress, endProgress, setProgress } from './progress.ts';
import { say } from './terminal.ts';

/** Why the desktop app cannot start. The cause is a clause, and the remedy whole sentences. */
export interface Obstacle {
  cause: string;
  remedy?: string;
}

const MEGABYTE = 1e6;
const PROXIES = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'];
const UNAVAILABLE = 'Electron’s binary is not available';

function installedBinary(folder: string): string | undefined {
  const pathFile = join(folder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

function downloadRemedy(cause: string): string {
  if (/certificate|self.signed/i.test(cause))
    return 'If your network inspects secure connections, name its certificate in NODE_EXTRA_CA_CERTS and start again.';
  if (/ENOSPC|EACCES|EPERM|EROFS/.test(cause))
    return 'It needs about 500 MB in your cache folder and in node_modules, and leave to write there.';
  if (/checksum/i.test(cause))
    return 'The archive arrived damaged or altered. Start again, or set ELECTRON_MIRROR to another source.';
  return 'Check the connection and start again. Behind a proxy, set HTTPS_PROXY; to fetch from a mirror, set ELECTRON_MIRROR.';
}

/** Resolves to the cause of its failure, if it fails. */
async function download(env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const child = fork(entryPoint('electron-download'), { env, stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  let [cause, known] = ['the downloader stopped', false];
  beginProgress('Connecting');
  child.on('message', (report: DownloadReport) => {
    if ('cause' in report) return void (cause = report.cause);
    if (!known) beginProgress('Downloading', Math.round(report.total / MEGABYTE), 'MB');
    known = true;
    setProgress(Math.round(report.received / MEGABYTE));
  });
  const [code] = (await once(child, 'close')) as [number | null];
  return code === 0 ? undefined : cause;
}

async function unpack(folder: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  beginProgress('Unpacking');
  try {
    await promisify(execFile)(process.execPath, [join(folder, 'install.js')], { env });
    return undefined;
  } catch (error) {
    return (error as { stderr?: string }).stderr?.trim().split('\n')[0] || 'it could not be unpacked';
  }
}

export async function findElectron(): Promise<string | Obstacle> {
  let folder: string;
  try {
    folder = dirname(createRequire(import.meta.url).resolve('electron'));
  } catch {
    return { cause: UNAVAILABLE, remedy: 'The package electron is missing; "npm install" brings it.' };
  }
  const binary = installedBinary(folder);
  if (binary || process.env.ELECTRON_OVERRIDE_DIST_PATH) return binary ?? { cause: UNAVAILABLE };

  say('Fetching Electron, which is needed only once…');
  // The downloader ignores the usual proxy variables unless it is told to use them.
  const env = PROXIES.some((name) => process.env[name])
    ? { ELECTRON_GET_USE_PROXY: 'true', ...process.env }
    : process.env;
  const cause = (await download(env)) ?? (await unpack(folder, env));
  endProgress();
  if (cause) return { cause: `Electron could not be fetched (${cause})`, remedy: downloadRemedy(cause) };
  return installedBinary(folder) ?? { cause: UNAVAILABLE };
}
