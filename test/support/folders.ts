import { rmSync } from 'node:fs';
import { afterAll } from 'vitest';
import { newFolder } from './isolation.ts';

/** Call it at the top of a test file. Its function makes folders, which go when the file's tests are done. */
export function scratchFolders() {
  const made: string[] = [];
  afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })));
  return () => made[made.push(newFolder()) - 1];
}
