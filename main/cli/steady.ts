// The commands of harmonic balance: balance and branch.
import type { Command } from 'commander';
import { branchCsv } from '../../engine/analysis/steady/branch-file.ts';
import { BRANCH_HARMONICS, traceBranch } from '../../engine/analysis/steady/branch.ts';
import { balance } from '../../engine/analysis/steady/solve.ts';
import { titleOf } from '../../engine/editing/labels.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { parseJson } from '../../engine/formats/text.ts';
import { LIMITS } from '../../engine/limits.ts';
import { orbitSchema, type Orbit } from '../../engine/patch/events.ts';
import { branchPlot } from '../../engine/plotting/results.ts';
import { stackedItems } from '../../engine/plotting/sheet.ts';
import { readInput } from '../files.ts';
import { takesFigure, wantsFigure, writeFigure, type FigureOptions } from './figure-file.ts';
import { loadPatch, numeric, parseRange, takesPatch, type PatchOptions } from './options.ts';
import { beginProgress, setProgress } from './progress.ts';
import { checkWritable, extensionOf, say, writeResult } from './terminal.ts';

interface SteadyOptions extends PatchOptions {
  harmonics?: number;
  samples?: number;
  start?: string;
  json?: boolean;
  output?: string;
}

const LISTED_HARMONICS = 12;

function savedSolution(path: string | undefined): Orbit | undefined {
  if (path === undefined) return undefined;
  return readInput(path, (bytes) => {
    const result = orbitSchema.safeParse(parseJson(bytes));
    if (!result.success)
      throw new InputError(
        'This is not a solution from "balance --json": it needs a frequency and at least two harmonics.',
      );
    return result.data;
  });
}

function runBalance(source: string, options: SteadyOptions): Promise<void> {
  checkWritable(options.output);
  const patch = loadPatch(source, options);
  beginProgress('Balancing');
  const solution = balance(patch, { ...options, start: savedSolution(options.start) });
  solution.warnings.forEach(say);
  if (options.json || extensionOf(options.output) === '.json')
    return writeResult(options.output, [formatJson(solution)]);
  const { frequency, harmonics, stable, start } = solution;
  const verdict = stable === null ? 'of undecided stability' : stable ? 'stable' : 'unstable';
  const rows = harmonics
    .slice(0, LISTED_HARMONICS + 1)
    .map(
      ([re, im], k) =>
        `${String(k).padStart(3)}${[re, im, Math.hypot(re, im)].map((value) => value.toPrecision(6).padStart(15)).join('')}\n`,
    );
  return writeResult(options.output, [
    `${frequency.toFixed(4)} Hz, ${verdict}, with ${harmonics.length - 1} harmonics, from ${start}\n`,
    `  k${['Re P', 'Im P', '|P|'].map((name) => name.padStart(15)).join('')}\n`,
    ...rows,
  ]);
}

function runBranch(
  source: string,
  options: SteadyOptions &
    FigureOptions & { vary: string; budget?: number; stability: boolean; snaking?: boolean },
): Promise<void> {
  const drawn = wantsFigure(options);
  const range = parseRange(options.vary, '--vary');
  const { harmonics, samples, budget, stability, snaking } = options;
  const patch = loadPatch(source, options);
  beginProgress('Tracing', 0, 'points');
  const { points, notes } = traceBranch(
    {
      patch,
      ...range,
      harmonics,
      samples,
      budget,
      stability,
      snaking,
      start: savedSolution(options.start),
    },
    ({ length }) => setProgress(length),
  );
  for (const { landmark, value } of points)
    if (landmark) say(`${landmark} at ${range.name} = ${value.toPrecision(6)}`);
  notes.forEach(say);
  if (!drawn) return writeResult(options.output, [branchCsv(range.name, points)]);
  const [amplitude, frequency] = (['amplitude', 'frequency'] as const).map((measure) =>
    branchPlot({ patch, axis: range, points }, measure),
  );
  return writeFigure(options, {
    title: `Steady states of ${titleOf(patch)}`,
    items: stackedItems([amplitude, { ...frequency, legend: false }]),
  });
}

export function addSteadyStates(program: Command): void {
  const solving = (command: Command, usual: string): Command =>
    takesPatch(command)
      .addOption(
        numeric(
          '--harmonics <n>',
          `how many, up to ${LIMITS.harmonics} (default: ${usual})`,
          1,
          Infinity,
          true,
        ),
      )
      .addOption(numeric('--samples <n>', 'the fewest points in one period (default: 512)', 8, 65536, true))
      .option('--start <file>', 'start from a solution that "balance --json" wrote');
  solving(
    program.command('balance').description('find a steady state by harmonic balance'),
    'until it converges',
  )
    .option('--json', 'as JSON')
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .action(runBalance);
  solving(
    takesFigure(
      program.command('branch').description('follow a branch of steady states'),
      'a CSV file in place of standard output',
    ),
    String(BRANCH_HARMONICS),
  )
    .requiredOption('--vary <name=lo:hi>', 'the parameter and its range')
    .addOption(numeric('--budget <n>', 'the most steps each way (default: 400)', 1, 100_000, true))
    .option('--no-stability', 'leave stability out, which is faster')
    .option('--snaking', 'keep the zigzag of folds that too few harmonics cause')
    .action(runBranch);
}
