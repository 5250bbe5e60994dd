// PortAudio and ALSA print to standard output and error from C, where Node cannot stop them. So commands that
// touch them run again in an inner process, whose own words come back over IPC and whose streams are dropped.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { entryPoint } from '../paths.ts';

export interface Speech {
  stream: 'stdout' | 'stderr';
  text: string;
}

/** The inner process's last word, after which it may be unable to exit by itself. */
export interface Farewell {
  exitCode: number;
}

/** It has something to finish from now on, and stops by itself when asked. */
const READY = 'ready';
const MARK = 'OSCILLARIUM_INNER';
/** The outer process's standard error, as the inner one has it. */
const OUTER_ERROR_FILE = 4;

/** As a shell reports Ctrl-C. */
const INTERRUPTED = 130;

export const isInnerProcess = (): boolean => process.env[MARK] === '1' && process.send !== undefined;

export const errorFile = (): number => (isInnerProcess() ? OUTER_ERROR_FILE : process.stderr.fd);

/** Runs the command line again with these arguments, and resolves to its exit code. */
export async function runInner(args: readonly string[]): Promise<number> {
  const inner = fork(entryPoint('cli'), args, {
    env: { ...process.env, [MARK]: '1' },
    stdio: ['inherit', 'ignore', 'pipe', 'ipc', process.stderr.fd],
  });
  let noise = '';
  let exitCode: number | undefined;
  let ready = false;
  inner.stderr?.on('data', (bytes: Buffer) => (noise = (noise + bytes.toString()).slice(-2000)));
  inner.on('message', (message: Speech | Farewell | typeof READY) => {
    if (message === READY) return void (ready = true);
    if ('text' in message) return void process[message.stream].write(message.text);
    exitCode = message.exitCode;
    inner.kill('SIGKILL');
  });
  // A message, because Windows has no signal that can be caught.
  onInterrupt(() => {
    if (ready) return inner.connected && inner.send('stop');
    exitCode = INTERRUPTED;
    return inner.kill('SIGKILL');
  });
  const [code, signal] = (await once(inner, 'close')) as [number | null, string | null];
  if (signal === 'SIGINT') return INTERRUPTED;
  if (exitCode === undefined)
    process.stderr.write(`oscillarium: The sound process ended unexpectedly (${signal ?? code}).\n${noise}`);
  return exitCode ?? 1;
}

/** Replaces the usual exit on Ctrl-C, on termination, and on the end of the outer process. */
export function onInterrupt(stop: () => unknown): void {
  const causes = ['SIGINT', 'SIGTERM', 'SIGHUP', ...(isInnerProcess() ? ['disconnect', 'message'] : [])];
  for (const cause of causes) process.removeAllListeners(cause).on(cause, stop);
  if (isInnerProcess() && process.connected) process.send?.(READY);
}

export function finish(exitCode: number): void {
  process.exitCode = exitCode;
  if (!isInnerProcess()) return;
  // An ordinary exit would wait for ever on a thread that a vanished device has left stuck.
  const end = (): void => void process.kill(process.pid, 'SIGKILL');
  if (process.connected)
    process.send?.({ exitCode } satisfies Farewell, () => process.once('disconnect', end));
  else end();
}
