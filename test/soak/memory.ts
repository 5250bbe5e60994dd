import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Host } from '../support/host.ts';

/** The resident memory of a host's processes, in MB. */
export async function memoryOf({ pid }: Host) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pgid=,rss=']);
  const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  return rows.reduce((total, [group, kilobytes]) => total + (group === pid ? kilobytes / 1000 : 0), 0);
}
