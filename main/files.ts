import { closeSync, fstatSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { InputError, messageOf } from '../engine/errors.ts';
import { checkFileSize, LIMITS } from '../engine/limits.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the largest size allowed',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EEXIST: 'something of that name already exists',
};

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** The cause of a failure in plain words. */
export const causeOf = (error: unknown): string =>
  CAUSES[errorCode(error) ?? ''] ?? messageOf(error).replace(/\.$/, '');

/** A failure as a sentence. One from the file system names its file. */
export function explain(error: unknown): string {
  const { path, syscall } = error as NodeJS.ErrnoException;
  return syscall ? `Cannot use ${path ?? 'the file'}: ${causeOf(error)}.` : messageOf(error);
}

export function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

/** A pipe has no size to ask for, so it is read only as far as the limit. */
function readStream(file: number): Uint8Array {
  const parts: Buffer[] = [];
  for (let total = 0, count = 1; count > 0 && total <= LIMITS.fileBytes; total += count) {
    const part = Buffer.allocUnsafe(65536);
    count = readSync(file, part);
    parts.push(part.subarray(0, count));
  }
  return Buffer.concat(parts);
}

/** Reads a user's file and parses it. Any complaint is put under the file's name. */
export function readInput<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  try {
    const bytes = withFile(path, 'r', (file) => {
      const stats = fstatSync(file);
      checkFileSize(stats.size);
      return stats.isFile() ? readFileSync(file) : readStream(file);
    });
    return parse(bytes);
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
    throw errorCode(error)?.match(/^E[A-Z]+$/)
      ? new InputError(`Cannot read ${path}: ${causeOf(error)}.`)
      : error;
  }
}

/** A single write may stop short, as it does when a disk fills up. */
export function writeAll(file: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(file, bytes, done, bytes.length - done, position === null ? null : position + done);
}

/** The lines of a file of any size. The last is what follows the final line end, so it is empty for a whole file. */
export function* readLines(path: string): Generator<string> {
  const file = openSync(path, 'r');
  try {
    const decoder = new StringDecoder('utf8');
    const buffer = Buffer.allocUnsafe(1 << 18);
    let rest = '';
    for (let count = readSync(file, buffer); count > 0; count = readSync(file, buffer)) {
      const lines = (rest + decoder.write(buffer.subarray(0, count))).split(/\r?\n/);
      rest = lines.pop() as string;
      yield* lines;
    }
    yield rest;
  } finally {
    closeSync(file);
  }
}
