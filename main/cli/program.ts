// The commands. Bad input exits 2, and a computation that has no answer exits 1.
import { Command, CommanderError } from 'commander';
import { ComputationError, InputError } from '../../engine/errors.ts';
import { explain } from '../files.ts';
import { VERSION } from '../paths.ts';
import { addInspection } from './inspect.ts';
import { addMaps } from './maps.ts';
import { addOpening } from './open.ts';
import { addPlaying } from './play.ts';
import { endProgress } from './progress.ts';
import { addRendering } from './render.ts';
import { addSteadyStates } from './steady.ts';
import { print, say } from './terminal.ts';
import { addWorkshop } from './workshop.ts';
import { addBowing } from './bowing.ts';

export async function runCommand(args: string[]): Promise<number> {
  const program = new Command('oscillarium')
    .description('A lab workbench for the physics of musical instruments.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => print(text.trimEnd()),
      writeErr: (text) => say(text.trimEnd().replace(/^error: /, 'oscillarium: ')),
    });
  for (const add of [
    addOpening,
    addRendering,
    addPlaying,
    addMaps,
    addBowing,
    addSteadyStates,
    addWorkshop,
    addInspection,
  ])
    add(program);
  try {
    await program.parseAsync(args, { from: 'user' }).finally(endProgress);
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const foreseen =
      error instanceof InputError ||
      error instanceof ComputationError ||
      (error as NodeJS.ErrnoException).syscall;
    say(`oscillarium: ${foreseen ? explain(error) : ((error as Error).stack ?? String(error))}`);
    return error instanceof InputError ? 2 : 1;
  }
}
