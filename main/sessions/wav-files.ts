// Float WAV files that are written and read piece by piece.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../engine/errors.ts';
import {
  encodeSamples,
  frameBytes,
  readWavHeader,
  wavHeader,
  type WavLayout,
} from '../../engine/formats/wav.ts';
import { causeOf, withFile, writeAll } from '../files.ts';

/** Its header is brought up to date after every write, so that any program can open it after a crash. */
export class GrowingWav {
  frames = 0;
  readonly #file: number;
  readonly #layout: WavLayout;

  constructor(path: string, rate: number, channels: number) {
    this.#layout = { rate, channels, format: 'float' };
    this.#file = openSync(path, 'wx');
    this.append(new Float32Array(0));
  }

  append(samples: Float32Array): void {
    const frames = this.frames + samples.length / this.#layout.channels;
    const header = wavHeader(this.#layout, frames, true);
    writeAll(
      this.#file,
      encodeSamples(samples, 'float'),
      header.length + this.frames * frameBytes(this.#layout),
    );
    writeAll(this.#file, header, 0);
    this.frames = frames;
  }

  close(): void {
    closeSync(this.#file);
  }
}

/** Holds no file open, so that a session can be moved or deleted at any time. */
export class StoredWav {
  readonly frames: number;
  readonly channels: number;
  readonly #path: string;
  readonly #dataOffset: number;

  constructor(path: string) {
    this.#path = path;
    try {
      const [start, size] = withFile(path, 'r', (file) => {
        const bytes = new Uint8Array(4096);
        return [bytes.subarray(0, readSync(file, bytes)), fstatSync(file).size] as const;
      });
      const layout = readWavHeader(start);
      [this.channels, this.#dataOffset] = [layout.channels, layout.dataOffset];
      this.frames = Math.floor((size - layout.dataOffset) / frameBytes(layout));
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
    }
  }

  /** Interleaved frames, as many as there are. */
  read(from: number, frames: number): Float32Array {
    const samples = new Float32Array(Math.max(0, Math.min(frames, this.frames - from)) * this.channels);
    withFile(this.#path, 'r', (file) =>
      readSync(file, samples, 0, samples.byteLength, this.#dataOffset + 4 * this.channels * from),
    );
    return samples;
  }
}
