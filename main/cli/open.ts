// The default command: open the workbench, on the desktop if that is possible and in a browser if not.
import type { Command } from 'commander';
import { DEFAULT_PRESET } from '../../engine/editing/presets.ts';
import { InputError } from '../../engine/errors.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { errorCode } from '../files.ts';
import { libraryFolder } from '../paths.ts';
import { onInterrupt, runInner } from './inner-process.ts';
import { launchDesktop } from './launcher.ts';
import { loadPatch, numeric, takesPatch, type PatchOptions } from './options.ts';
import { endProgress } from './progress.ts';
import { print, say } from './terminal.ts';

interface OpenOptions extends PatchOptions {
  browser?: boolean;
  open: boolean;
  port?: number;
}

async function serveInBrowser(patch: Patch | undefined, options: OpenOptions): Promise<void> {
  const [{ Workbench }, { serve }, { default: openPage }] = await Promise.all([
    import('../workbench/workbench.ts'),
    import('../browser/server.ts'),
    import('open'),
  ]);
  const workbench = new Workbench(libraryFolder(), patch);
  try {
    const host = await serve(workbench, options.port).catch((error: unknown) => {
      throw errorCode(error) === 'EADDRINUSE' ? new InputError(`Port ${options.port} is in use.`) : error;
    });
    const stopped = new Promise<void>(onInterrupt);
    print(host.url);
    say('The workbench is at that address. Press Ctrl-C to stop it.');
    if (options.open)
      openPage(host.url).catch(() => say('No browser could be opened; open the address yourself.'));
    await stopped;
    host.close();
  } finally {
    await workbench.close();
  }
}

async function open(source: string | undefined, options: OpenOptions): Promise<void> {
  const changesPatch = Object.keys(options).some((key) => !['browser', 'open', 'port'].includes(key));
  const patch =
    source !== undefined || changesPatch ? loadPatch(source ?? DEFAULT_PRESET, options) : undefined;
  endProgress();
  if (options.browser) return serveInBrowser(patch, options);
  const obstacle = await launchDesktop(patch);
  if (!obstacle) return;
  say(`${obstacle.cause}, so the workbench opens in your browser instead.`);
  if (obstacle.remedy) say(obstacle.remedy);
  process.exitCode = await runInner([...process.argv.slice(2), '--browser']);
}

export function addOpening(program: Command): void {
  takesPatch(
    program.command('open', { isDefault: true }).description('open the workbench (the default command)'),
    true,
  )
    .option('--browser', 'serve it on loopback, and print its address')
    .option('--no-open', 'do not start a browser')
    .addOption(numeric('--port <n>', 'the port to serve on (default: any free one)', 1, 65535, true))
    .action(open);
}
