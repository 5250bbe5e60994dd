// The real command line, run in a folder of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { isolated } from './isolation.ts';
import { ROOT } from './needs.ts';

export const PROGRAM = join(ROOT, 'bin', 'oscillarium.js');

export interface RunOptions {
  env?: Record<string, string>;
  /** Options for the shell's `ulimit`, such as `-f 100`. Windows has none. */
  limits?: string[];
}

/** The program to spawn and its arguments. */
export function commandLine(args: string[], limits: string[] = []): [string, string[]] {
  if (limits.length === 0) return [process.execPath, [PROGRAM, ...args]];
  const script = [...limits.map((limit) => `ulimit ${limit}`), 'exec "$@"'].join(' && ');
  return ['sh', ['-c', script, 'sh', process.execPath, PROGRAM, ...args]];
}

/** The arguments are the words of `line`, and `done` resolves when it has ended. */
export function start(folder: string, line: string, { env, limits }: RunOptions = {}) {
  const child = spawn(...commandLine(line.split(' ').filter(Boolean), limits), {
    cwd: folder,
    env: { ...process.env, ...isolated(folder), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const heard = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (heard[name] += text));
  // Whether a command lasts long enough to show its progress depends on the machine.
  const done = once(child, 'close').then(([code]) => ({
    code: code as number | null,
    stdout: heard.stdout,
    stderr: heard.stderr.replace(/^[A-Z][a-z ]+… .*\n/gm, ''),
  }));
  return { child, heard, done };
}

export const run = (folder: string, line: string, options?: RunOptions) => start(folder, line, options).done;

/** Standard output, from a command that must succeed. */
export async function output(folder: string, line: string, options?: RunOptions) {
  const { code, stdout, stderr } = await run(folder, line, options);
  if (code !== 0) throw new Error(`"${line}" exited with ${code}:\n${stderr}`);
  return stdout;
}

export const rowsOf = (csv: string) =>
  csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
