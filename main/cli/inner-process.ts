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

const MARK = 'OSCILLARIUM_INNER';

export const isInnerProcess = (): boolean => process.env[MARK] === '1' && process.send !== undefined;

/** Runs the command line again with these arguments, and resolves to its exit code. */
export async function runInner(args: readonly string[]): Promise<number> {
  const inner = fork(entryPoint('cli'), args, {
    env: { ...process.env, [MARK]: '1' },
    stdio: ['inherit', 'ignore', 'pipe', 'ipc'],
  });
  let noise = '';
  let exitCode: number | undefined;
  inner.stderr?.on('data', (bytes: Buffer) => (noise = (noise + bytes.toString()).slice(-2000)));
  inner.on('message', (message: Speech | Farewell) => {
    if ('text' in message) return void process[message.stream].write(message.text);
    exitCode = message.exitCode;
    inner.kill('SIGKILL');
  });
  // A message, because Windows has no signal that can be caught.
  onInterrupt(() => inner.connected && inner.send('stop'));
  const [code, signal] = (await once(inner, 'close')) as [number | null, string | null];
  if (exitCode === undefined)
    process.stderr.write(`oscillarium: The sound process ended unexpectedly (${signal ?? code}).\n${noise}`);
  return exitCode ?? 1;
}

/** Replaces the usual exit on Ctrl-C, on termination, and on the end of the outer process. */
export function onInterrupt(stop: () => unknown): void {
  const causes = ['SIGINT', 'SIGTERM', 'SIGHUP', ...(isInnerProcess() ? ['disconnect', 'message'] : [])];
  for (const cause of causes) process.removeAllListeners(cause).on(cause, stop);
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
