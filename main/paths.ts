import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** Found by walking up, so that it is the same from the source and from the build. */
function packageRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export const PACKAGE_ROOT = packageRoot();

export const builtFile = (...parts: string[]): string => join(PACKAGE_ROOT, 'out', ...parts);

/** The entry points that electron-vite builds into `out/main`. */
export const entryPoint = (
  name:
    | 'cli'
    | 'desktop'
    | 'device-finder'
    | 'electron-download'
    | `${'engine' | 'recorder' | 'job' | 'tuner' | 'progress'}-thread`,
): string => builtFile('main', `${name}.js`);

/** Where the user's patches, sessions and settings live. */
export const libraryFolder = (): string =>
  resolve(process.env.OSCILLARIUM_HOME || join(homedir(), 'Oscillarium'));

export const VERSION = (
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string }
).version;
