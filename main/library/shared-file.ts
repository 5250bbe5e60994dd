import { existsSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { formatJson } from '../../engine/editing/patches.ts';
import { InputError, messageOf } from '../../engine/errors.ts';
import { parseJson } from '../../engine/formats/text.ts';
import { readInput } from '../files.ts';
import { saveFile } from '../saving.ts';
import { Autosave } from './autosave.ts';

type Fields = Record<string, unknown>;

/** A JSON object that several running copies of the program may change. Each writes only the fields that it changed. */
export class SharedFile {
  #changes: Fields = {};
  readonly #path: string;
  readonly #defaults: Fields;
  readonly #autosave: Autosave;

  constructor(path: string, what: string, complain: (text: string) => void, defaults: Fields = {}) {
    this.#path = path;
    this.#defaults = defaults;
    this.#autosave = new Autosave(what, () => this.#save(), complain);
  }

  read(): { fields: Fields; problem?: string } {
    try {
      const fields = existsSync(this.#path) ? readInput(this.#path, parseJson) : {};
      if (typeof fields !== 'object' || fields === null || Array.isArray(fields))
        throw new InputError(`${this.#path} does not hold a JSON object.`);
      return { fields: fields as Fields };
    } catch (error) {
      return { fields: {}, problem: messageOf(error) };
    }
  }

  change(changes: Fields): void {
    this.#changes = { ...this.#changes, ...changes };
    this.#autosave.soon();
  }

  close(): Promise<void> {
    return this.#autosave.close();
  }

  /** One that cannot be read is copied aside first. */
  async #save(): Promise<void> {
    const changes = this.#changes;
    const { fields, problem } = this.read();
    const backup = `${this.#path}.unreadable`;
    if (problem && !existsSync(backup)) await copyFile(this.#path, backup);
    await saveFile(this.#path, formatJson({ ...this.#defaults, ...fields, ...changes }));
    if (this.#changes === changes) this.#changes = {};
  }
}
