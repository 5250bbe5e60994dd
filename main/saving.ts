// Replacing a file whole. On Windows a virus scanner or an indexer may hold it for a moment, so that is tried again.
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import writeFileAtomic from 'write-file-atomic';
import { errorCode } from './files.ts';

const PASSING = ['EPERM', 'EBUSY', 'EACCES', 'EAGAIN', 'EMFILE', 'ENFILE'];
const PAUSES_MS = [20, 50, 100, 200, 400, 800];

function pauseAfter(error: unknown, attempt: number): number {
  if (attempt === PAUSES_MS.length || !PASSING.includes(errorCode(error) ?? '')) throw error;
  return PAUSES_MS[attempt];
}

export async function retrying<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await action();
    } catch (error) {
      await sleep(pauseAfter(error, attempt));
    }
  }
}

/** It makes the folder too. */
export async function saveFile(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await retrying(() => writeFileAtomic(path, text));
}

/** For threads that can afford to wait. */
export function saveFileSync(path: string, content: string | Buffer): void {
  for (let attempt = 0; ; attempt++) {
    try {
      return writeFileAtomic.sync(path, content);
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseAfter(error, attempt));
    }
  }
}
