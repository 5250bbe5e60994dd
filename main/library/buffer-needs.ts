import { join } from 'node:path';
import { BUFFER_SIZES, FIRST_BUFFER } from '../../protocol/settings.ts';
import { SharedFile } from './shared-file.ts';

/** The size that the automatic buffer has grown to on each output. It is no loss if this cannot be stored. */
export class BufferNeeds {
  readonly values: Record<string, number>;
  readonly #file: SharedFile;

  constructor(library: string) {
    this.#file = new SharedFile(join(library, 'buffers.json'), 'The buffer', () => undefined);
    const sizes = Object.entries(this.#file.read().fields);
    this.values = Object.fromEntries(
      sizes.filter((entry): entry is [string, number] => BUFFER_SIZES.some((size) => size === entry[1])),
    );
  }

  set(output: string, frames: number): void {
    if ((this.values[output] ?? FIRST_BUFFER) === frames) return;
    this.values[output] = frames;
    this.#file.change({ [output]: frames });
  }

  close(): Promise<void> {
    return this.#file.close();
  }
}
