import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatJson, parsePatch } from '../../engine/editing/patches.ts';
import { safeFileName } from '../../engine/formats/csv.ts';
import { parseJson } from '../../engine/formats/text.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { readInput } from '../files.ts';
import { saveFile } from '../saving.ts';

type PatchFolder = 'patches' | 'recent';

/** Unsaved work is counted apart, so that opening other patches never pushes it out. */
const MOST = { recent: 12, unsaved: 500 };
const UNSAVED = / \(unsaved( \d+)?\)$/;

export const readPatchFile = (path: string): Patch =>
  readInput(path, (bytes) => parsePatch(parseJson(bytes)));

/** The user's own patches, and copies of the recently used ones. */
export class PatchStore {
  readonly #library: string;

  constructor(library: string) {
    this.#library = library;
  }

  /** Newest first, each with the time at which it was written. */
  #list(folder: PatchFolder): { name: string; time: number }[] {
    const path = join(this.#library, folder);
    const names = existsSync(path)
      ? readdirSync(path).flatMap((file) => /^([^.].*)\.json$/.exec(file)?.[1] ?? [])
      : [];
    const timeOf = (name: string): number =>
      statSync(this.#path(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return names.map((name) => ({ name, time: timeOf(name) })).sort((a, b) => b.time - a.time);
  }

  names(folder: PatchFolder): string[] {
    return this.#list(folder).flatMap(({ name }) => (folder === 'recent' && UNSAVED.test(name) ? [] : name));
  }

  unsaved(): { name: string; time: number }[] {
    return this.#list('recent').filter(({ name }) => UNSAVED.test(name));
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

  async remember(patch: Patch): Promise<void> {
    await saveFile(
      this.#path('recent', safeFileName(patch.name).replace(UNSAVED, ' (unsaved, kept)')),
      formatJson(patch),
    );
    this.#remove(this.names('recent').slice(MOST.recent));
  }

  /** Under a name of its own, unless the library holds the very same patch already. */
  async keepUnsaved(patch: Patch): Promise<void> {
    const [text, stem] = [formatJson(patch), safeFileName(patch.name)];
    const holds = (path: string): boolean => existsSync(path) && readFileSync(path, 'utf8') === text;
    const namesakes = this.unsaved().filter(({ name }) => name.replace(UNSAVED, '') === stem);
    if (holds(this.#path('patches', stem)) || namesakes.some(({ name }) => holds(this.#path('recent', name))))
      return;
    const pathOf = (copy: number): string =>
      this.#path('recent', `${stem} (unsaved${copy > 1 ? ` ${copy}` : ''})`);
    let copy = 1;
    while (existsSync(pathOf(copy))) copy++;
    await saveFile(pathOf(copy), text);
    this.#remove(
      this.unsaved()
        .map(({ name }) => name)
        .slice(MOST.unsaved),
    );
  }

  #remove(names: readonly string[]): void {
    for (const name of names) rmSync(this.#path('recent', name), { force: true });
  }

  #path(folder: PatchFolder, name: string): string {
    return join(this.#library, folder, `${name}.json`);
  }
}
