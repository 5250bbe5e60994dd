// Builds and runs the yardsticks in native/.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../support/needs.ts';

export type Native = (args: (string | number)[], input?: Uint8Array) => Buffer;

const folder = mkdtempSync(join(tmpdir(), 'oscillarium-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** Undefined if there is no compiler, or the program's library is not installed. */
export function compiled(source: string, library: string): Native | undefined {
  const compiler = source.endsWith('.c')
    ? findProgram('cc', 'gcc', 'clang')
    : findProgram('c++', 'g++', 'clang++');
  const program = join(folder, `${source}.out`);
  const options = ['-O3', join(import.meta.dirname, 'native', source), '-o', program, `-l${library}`];
  if (!compiler || spawnSync(compiler, options).status !== 0) return undefined;
  return (args, input) => execFileSync(program, args.map(String), { input });
}

export const NO_COMPILER = 'needs a C compiler';
export const NO_STK = 'needs a C++ compiler and STK (libstk-dev)';

/** A timed run prints its seconds, then a value of its result that shows it did the same work. */
export function timed(
  native: Native,
  args: (string | number)[],
  expected?: number,
  input?: Uint8Array,
): number {
  const [seconds, result] = native(args, input).toString().split(' ').map(Number);
  if (expected !== undefined && !(Math.abs(result / expected - 1) < 1e-3))
    throw new Error(`The yardstick computed ${result}, but the engine ${expected}.`);
  return seconds;
}
