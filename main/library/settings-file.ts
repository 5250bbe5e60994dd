import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../engine/errors.ts';
import { parseJson } from '../../engine/formats/text.ts';
import { settingsSchema, type Settings } from '../../protocol/settings.ts';
import { readInput } from '../files.ts';
import { writeJson } from './patch-store.ts';

/** Fields that this version does not know are kept as they are. */
export class SettingsFile {
  values: Settings = settingsSchema.parse({});
  readonly problem?: string;
  readonly #path: string;

  constructor(library: string) {
    this.#path = join(library, 'settings.json');
    try {
      if (existsSync(this.#path)) this.values = settingsSchema.parse(readInput(this.#path, parseJson));
    } catch (error) {
      this.problem = `The settings could not be read, so the defaults are in use. ${messageOf(error)}`;
    }
  }

  change(changes: Partial<Settings>): void {
    this.values = settingsSchema.parse({ ...this.values, ...changes });
  }

  save(): void {
    const backup = `${this.#path}.unreadable`;
    if (this.problem && !existsSync(backup)) copyFileSync(this.#path, backup);
    writeJson(this.#path, this.values);
  }
}
