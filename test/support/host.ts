// The real browser host, started as a user starts it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine, type RunOptions } from './cli.ts';
import { isolated, newFolder } from './isolation.ts';

export interface HostOptions extends RunOptions {
  /** The library folder. One that is given is left in place; the default is removed by `stop`. */
  home?: string;
  args?: string[];
}

export interface Host {
  url: string;
  home: string;
  pid: number;
  /** As Ctrl-C does. It may be called again, or after `kill`, to clear up. */
  stop(): Promise<void>;
  /** As `kill -9` does, to all of its processes. The library is left as it fell. */
  kill(): Promise<void>;
}

export async function startHost({ home, env, limits, args = [] }: HostOptions = {}): Promise<Host> {
  const folder = newFolder();
  const library = home ?? join(folder, 'library');
  const windows = process.platform === 'win32';
  const child = spawn(...commandLine([...args, '--browser', '--no-open'], limits), {
    env: { ...process.env, ...isolated(folder), OSCILLARIUM_HOME: library, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    // A group of its own, so that the inner process can be killed with it.
    detached: !windows,
  });
  const pid = child.pid as number;
  const closed = once(child, 'close');
  const running = () => child.exitCode === null && child.signalCode === null;
  const kill = () => {
    if (!running()) return;
    if (windows) spawn('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  };
  process.once('exit', kill);
  void closed.then(() => process.off('exit', kill));

  let [printed, said] = ['', ''];
  child.stderr.on('data', (bytes) => (said += bytes));
  // A host that falls over would otherwise show only as a test that waits in vain.
  child.once('close', (code) => code && printed && console.error(`The host exited with ${code}:\n${said}`));
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (bytes) => (printed += bytes).includes('\n') && resolve(printed.trim()));
    void closed.then(() => reject(new Error(`The host did not start:\n${said}`)));
  });

  return {
    url,
    home: library,
    pid,
    async stop() {
      if (running()) child.kill('SIGINT');
      await closed;
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
    async kill() {
      kill();
      await closed;
    },
  };
}
