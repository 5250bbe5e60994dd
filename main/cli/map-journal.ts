import { closeSync, existsSync, openSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { MEASURES, storePixels } from '../../engine/analysis/maps/map.ts';
import { writeAll } from '../files.ts';

/** A pixel's number, which single precision holds exactly, then its measures. */
const RECORD = 1 + MEASURES.length;

/** The pixels computed so far, kept beside the output so that an interrupted map can go on from there. */
export class MapJournal {
  readonly #path: string;
  readonly #file: number;

  /** Fills `map` with what an earlier run of the same `study` left. A journal of any other is replaced. */
  constructor(output: string, study: string, map: Float32Array) {
    this.#path = `${output}.partial`;
    const header = Buffer.from(study.padEnd(64));
    const old = existsSync(this.#path) ? readFileSync(this.#path) : Buffer.alloc(0);
    const resumes = old.subarray(0, header.length).equals(header);
    const count = resumes ? Math.floor((old.length - header.length) / (4 * RECORD)) : 0;
    const records = new Float32Array(
      new Uint8Array(old.subarray(header.length, header.length + 4 * RECORD * count)).buffer,
    );
    for (let at = 0; at < records.length; at += RECORD)
      storePixels(map, [records[at]], records.subarray(at + 1, at + RECORD));
    if (resumes) truncateSync(this.#path, header.length + records.byteLength);
    this.#file = openSync(this.#path, resumes ? 'a' : 'w');
    if (!resumes) writeAll(this.#file, header);
  }

  add(pixels: Uint32Array, values: Float32Array): void {
    const records = new Float32Array(pixels.length * RECORD);
    pixels.forEach((pixel, i) =>
      records.set([pixel, ...values.subarray(i * MEASURES.length, (i + 1) * MEASURES.length)], i * RECORD),
    );
    writeAll(this.#file, new Uint8Array(records.buffer));
  }

  discard(): void {
    closeSync(this.#file);
    rmSync(this.#path);
  }
}
