import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { formatJson, parsePatch } from '../../engine/editing/patches.ts';
import { safeFileName } from '../../engine/formats/csv.ts';
import { parseJson } from '../../engine/formats/text.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { readInput } from '../files.ts';

type PatchFolder = 'patches' | 'recent';

const MOST_RECENT = 12;

export const readPatchFile = (path: string): Patch =>
  readInput(path, (bytes) => parsePatch(parseJson(bytes)));

export function writeJson(path: string, value: unknown): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic.sync(path, formatJson(value));
}

/** The user's own patches, copies of the recently used ones, and the one with unsaved changes. */
export class PatchStore {
  readonly #library: string;
  readonly #unsaved: string;

  constructor(library: string) {
    this.#library = library;
    this.#unsaved = join(library, 'unsaved.json');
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
  save(patch: Patch, overwrite: boolean): boolean {
    const path = this.#path('patches', safeFileName(patch.name));
    if (!overwrite && existsSync(path)) return false;
    writeJson(path, patch);
    this.remember(patch);
    return true;
  }

  remember(patch: Patch, suffix = ''): void {
    writeJson(this.#path('recent', safeFileName(patch.name) + suffix), patch);
    for (const old of this.names('recent').slice(MOST_RECENT)) rmSync(this.#path('recent', old));
  }

  keepUnsaved(patch: Patch | undefined): void {
    if (patch) writeJson(this.#unsaved, patch);
    else rmSync(this.#unsaved, { force: true });
  }

  /** One that cannot be read is set aside rather than overwritten. */
  recoverUnsaved(): Patch | undefined {
    try {
      return existsSync(this.#unsaved) ? readPatchFile(this.#unsaved) : undefined;
    } catch (error) {
      renameSync(this.#unsaved, join(this.#library, `unreadable-${Date.now()}.json`));
      throw error;
    }
  }

  #path(folder: PatchFolder, name: string): string {
    return join(this.#library, folder, `${name}.json`);
  }
}
