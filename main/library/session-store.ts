import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../engine/errors.ts';
import { safeFileName } from '../../engine/formats/csv.ts';
import type { SessionSummary } from '../../protocol/requests.ts';
import { retrying } from '../saving.ts';
import { readManifest, writeManifest } from '../sessions/format.ts';
import { Session } from '../sessions/session.ts';
import { claimFolder } from '../sessions/writer.ts';

const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** The sessions in the user's library. A deleted one moves to a folder beside them, from which it can return. */
export class SessionStore {
  readonly #kept: string;
  readonly #deleted: string;

  constructor(library: string) {
    this.#kept = join(library, 'sessions');
    this.#deleted = join(library, 'deleted sessions');
  }

  folderOf(id: string): string {
    return join(this.#kept, id);
  }

  open(id: string): Session {
    return new Session(this.folderOf(id));
  }

  /** Claims a folder named for the time and the title, and returns its id. */
  create(title: string): string {
    const now = new Date();
    const stamp = `${now.getFullYear()}-${[now.getMonth() + 1, now.getDate()].map(twoDigits).join('-')} ${[now.getHours(), now.getMinutes(), now.getSeconds()].map(twoDigits).join('')}`;
    const base = `${stamp} ${safeFileName(title)}`;
    let id = base;
    for (let copy = 2; existsSync(this.folderOf(id)) || existsSync(join(this.#deleted, id)); copy++)
      id = `${base} (${copy})`;
    claimFolder(this.folderOf(id));
    return id;
  }

  summary(id: string, deleted = false): SessionSummary {
    try {
      const { manifest, audio } = new Session(join(deleted ? this.#deleted : this.#kept, id));
      return {
        id,
        deleted,
        title: manifest.title,
        notes: manifest.notes,
        created: manifest.created,
        samples: audio.frames,
      };
    } catch (error) {
      return { id, deleted, title: id, notes: '', created: '', samples: 0, damage: messageOf(error) };
    }
  }

  /** Newest first. */
  list(): SessionSummary[] {
    const within = (folder: string): string[] =>
      existsSync(folder)
        ? readdirSync(folder, { withFileTypes: true })
            .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
            .map(({ name }) => name)
        : [];
    const all = [
      ...within(this.#kept).map((id) => this.summary(id)),
      ...within(this.#deleted).map((id) => this.summary(id, true)),
    ];
    return all.sort((a, b) => b.created.localeCompare(a.created));
  }

  edit(id: string, title: string, notes: string): void {
    writeManifest(this.folderOf(id), { ...readManifest(this.folderOf(id)), title, notes });
  }

  async move(id: string, where: 'deleted' | 'kept'): Promise<void> {
    const [from, to] = where === 'deleted' ? [this.#kept, this.#deleted] : [this.#deleted, this.#kept];
    if (existsSync(join(to, id))) throw new InputError(`There is already a session called "${id}" in ${to}.`);
    mkdirSync(to, { recursive: true });
    await retrying(() => renameSync(join(from, id), join(to, id)));
  }
}
