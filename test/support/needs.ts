import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** The first of these programs that is on the PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find(existsSync);
}

/** For `describe.skipIf`: a missing tool skips its tests on a developer’s machine, but fails them in CI on Linux, which has them all. */
export function lacks(tool: string, found: unknown): boolean {
  if (!found && process.env.CI === 'true' && process.platform === 'linux')
    throw new Error(`${tool} is needed in CI but was not found.`);
  return !found;
}

/** Measured instruments are not ours to ship. Tests that compare with them run where they are at hand. */
export const MEASURED = process.env.OSCILLARIUM_DATA ?? resolve(ROOT, '../shared/data');
export const hasMeasurements = existsSync(MEASURED);
