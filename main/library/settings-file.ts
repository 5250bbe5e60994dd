import { join } from 'node:path';
import { SETTINGS_FORMAT, settingsSchema, type Settings } from '../../protocol/settings.ts';
import { SharedFile } from './shared-file.ts';

/** Fields that this version does not know are kept as they are. */
export class SettingsFile {
  values: Settings;
  readonly problem?: string;
  readonly #file: SharedFile;

  constructor(library: string, complain: (text: string) => void) {
    this.#file = new SharedFile(join(library, 'settings.json'), 'The settings', complain, {
      format: SETTINGS_FORMAT,
    });
    const { fields, problem } = this.#file.read();
    this.values = settingsSchema.parse(fields);
    this.problem = problem && `The settings could not be read, so the defaults are in use. ${problem}`;
  }

  /** To choose a buffer is to fix it. */
  change(given: Partial<Settings>): void {
    const changes = 'bufferFrames' in given ? { automaticBuffer: false, ...given } : given;
    const values: Record<string, unknown> = (this.values = settingsSchema.parse({
      ...this.values,
      ...changes,
    }));
    this.#file.change(Object.fromEntries(Object.keys(changes).map((name) => [name, values[name]])));
  }

  close(): Promise<void> {
    return this.#file.close();
  }
}
