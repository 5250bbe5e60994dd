// Results go to standard output or a file; progress and messages go to standard error.
import { once } from 'node:events';
import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../engine/errors.ts';
import { causeOf, writeAll } from '../files.ts';
import { retrying } from '../saving.ts';
import { isInnerProcess, type Speech } from './inner-process.ts';
import { clearProgress, endProgress } from './progress.ts';

function speak(speech: Speech): void {
  clearProgress();
  if (isInnerProcess() && process.connected) process.send?.(speech);
  else process[speech.stream].write(speech.text);
}

export const print = (text: string): void => speak({ stream: 'stdout', text: `${text}\n` });
export const say = (text: string): void => speak({ stream: 'stderr', text: `${text}\n` });

export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    print(
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
}

export const extensionOf = (path = ''): string => extname(path).toLowerCase();

/** Refuses a name that promises another kind of file. One with no extension, such as a pipe's, will do. */
export function checkExtension(path: string | undefined, command: string, ...kinds: string[]): string {
  const extension = extensionOf(path);
  if (extension === '' || kinds.includes(extension)) return extension;
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(kinds);
  throw new InputError(`${command} writes ${list}, not ${extension}.`);
}

type Pieces = Iterable<string | Uint8Array>;

const BATCH_BYTES = 1 << 16;
/** Between two batches an interrupt is heard, so a slow one is cut short. */
const BATCH_MS = 50;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function* batched(pieces: Pieces): Generator<Uint8Array> {
  let [text, began] = ['', performance.now()];
  for (const piece of pieces) {
    if (
      typeof piece === 'string' &&
      (text += piece).length < BATCH_BYTES &&
      performance.now() - began < BATCH_MS
    )
      continue;
    if (text) yield Buffer.from(text);
    if (typeof piece !== 'string') yield piece;
    [text, began] = ['', performance.now()];
  }
  yield Buffer.from(text);
}

const cannotWrite = (path: string, error: unknown): InputError =>
  new InputError(`Cannot write ${path}: ${causeOf(error)}.`);

/** For commands that compute for a long time before they write. */
export function checkWritable(path: string | undefined): void {
  if (!path || path === '-') return;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    // A file is replaced by renaming, which is a change to its folder.
    accessSync(existing && !existing.isFile() ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** By the file's identity, so that a link or another spelling of its path is no way round. */
export function checkNotInput(path: string | undefined, inputs: readonly string[]): void {
  const identityOf = (each: string): string | undefined => {
    try {
      const found = statSync(each, { bigint: true });
      return found.isFile() ? `${found.dev} ${found.ino}` : undefined;
    } catch {
      return undefined;
    }
  };
  const own = path && identityOf(path);
  if (own && inputs.some((input) => identityOf(input) === own))
    throw new InputError(`${path} is being read, and the result would replace it. Give -o another name.`);
}

/** To standard output if there is no path. An existing file is replaced only by a complete new one. */
export async function writeResult(path: string | undefined, pieces: Pieces): Promise<void> {
  if (!path || path === '-') {
    // On a terminal the result shows its own progress.
    if (process.stdout.isTTY) endProgress();
    for (const bytes of batched(pieces))
      if (!process.stdout.write(bytes)) await once(process.stdout, 'drain');
    return;
  }
  checkWritable(path);
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, only written to.
  const direct = existing && !existing.isFile();
  const target = existing && !direct ? realpathSync(path) : path;
  const draft = direct
    ? path
    : join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  const discard = (): void => void (direct || rmSync(draft, { force: true }));
  const interrupted = (signal: NodeJS.Signals): void => {
    discard();
    endProgress();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupted);
  let file: number | undefined;
  try {
    file = openSync(draft, 'w', existing?.mode);
    for (const bytes of batched(pieces)) {
      writeAll(file, bytes);
      // Lets an interrupt be heard.
      await breathe();
    }
    if (!direct) fsyncSync(file);
    closeSync(file);
    file = undefined;
    if (!direct) await retrying(() => renameSync(draft, target));
  } catch (error) {
    if (file !== undefined) closeSync(file);
    discard();
    throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(path, error) : error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupted);
  }
}
