// The command line's entry.
import { finish, isInnerProcess, runInner } from './inner-process.ts';

/** The commands take most of a second to load, so a process that only starts the inner one goes without them. */
async function main(args: string[]): Promise<number> {
  if ((args[0] === 'play' || args.includes('--browser')) && !isInnerProcess()) return runInner(args);
  const { runCommand } = await import('./program.ts');
  return runCommand(args);
}

// A reader such as `head` may stop listening early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
// Nor is the loss of a message a reason to lose the result.
process.stderr.on('error', () => undefined);
void main(process.argv.slice(2)).then(finish);
