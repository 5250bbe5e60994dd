import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatJson, parsePatch } from '../../engine/editing/patches.ts';
import { safeFileName } from '../../engine/formats/csv.ts';
import { parseJson } from '../../engine/formats/text.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { readInput } from '../files.ts';
import { saveFile } from '../saving.ts';

type PatchFolder = 'patches' | 'recent';

const MOST_RECENT = 12;

export const readPatchFile = (path: string): Patch =>
  readInput(path, (bytes) => parsePatch(parseJson(bytes)));

/** The user's own patches, and copies of the recently used ones. */
export class PatchStore {
  readonly #library: string;

  constructor(library: string) {
    this.#library = library;
  }

  /** Newest first. */
  names(folder: PatchFolder): string[] {
    const path = join(this.#library, folder);
    const names = existsSync(path)
      ? readdirSync(path).flatMap((file) => /^([^.].*)\.json$/.exec(file)?.[1] ?? [])
      : [];
    const changed = new Map(
      names.map((name) => [
        name,
        statSync(this.#path(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0,
      ]),
    );
    return names.sort((a, b) => (changed.get(b) ?? 0) - (changed.get(a) ?? 0));
  }

  read(folder: PatchFolder, name: string): Patch {
    return readPatchFile(this.#path(folder, name));
  }

  /** False if one of that name exists and may not be replaced. */
  async save(patch: Patch, overwrite: boolean): Promise<boolean> {
    const path = this.#path('patches', safeFileName(patch.name));
    if (!overwrite && existsSync(path)) return false;
    await saveFile(path, formatJson(patch));
    await this.remember(patch);
    return true;
  }

  async remember(patch: Patch, suffix = ''): Promise<void> {
    await saveFile(this.#path('recent', safeFileName(patch.name) + suffix), formatJson(patch));
    for (const old of this.names('recent').slice(MOST_RECENT))
      rmSync(this.#path('recent', old), { force: true });
  }

  #path(folder: PatchFolder, name: string): string {
    return join(this.#library, folder, `${name}.json`);
  }
}
