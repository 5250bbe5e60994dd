// The command verify: the papers' figures, recomputed, with each kind of evidence counted apart.
import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { rounded } from '../../engine/dsp/math.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { ComputationError } from '../../engine/errors.ts';
import { outcomeOf, tally } from '../../engine/figures/evidence.ts';
import type { Check, Figure } from '../../engine/figures/figure.ts';
import { figureOf, FIGURES } from '../../engine/figures/index.ts';
import { Pool } from '../jobs/pool.ts';
import { addProgress, beginProgress } from './progress.ts';
import { print, printTable } from './terminal.ts';

interface Result {
  figure: Figure;
  checks: Check[];
}

const shown = ({ computed }: Check): string => String(rounded(computed, 7));

function printFigure({ figure, checks }: Result): void {
  print(`\n${figure.preset}: ${figure.title}`);
  printTable([
    ['', 'quantity', 'published', 'computed', 'expected', 'evidence'],
    ...checks.map((check) => [
      check.passed && !check.differs ? outcomeOf(check) : outcomeOf(check).toUpperCase(),
      check.quantity,
      check.published || '–',
      shown(check),
      check.expected,
      check.evidence,
    ]),
  ]);
  if (figure.caveat) print(`Note: ${figure.caveat}`);
}

function printSummary(results: readonly Result[]): void {
  const differences = results.flatMap(({ figure, checks }) =>
    checks
      .filter(({ differs }) => differs)
      .map((check) => [figure.preset, check.quantity, check.published, shown(check)]),
  );
  if (differences.length > 0) {
    print('\nWhere we differ from a paper:');
    printTable([['preset', 'quantity', 'published', 'computed'], ...differences]);
  }
  print('');
  for (const { kind, text } of tally(results.flatMap(({ checks }) => checks))) print(`${kind}: ${text}.`);
}

async function verify(preset: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const figures = preset ? [figureOf(preset)] : FIGURES;
  const pool = new Pool(availableParallelism(), false);
  beginProgress('Verifying', figures.length, 'figures');
  const running = figures.map(async (figure): Promise<Result> => ({
    figure,
    checks: await pool.run('checks', figure.preset).finally(addProgress),
  }));
  const all = Promise.all(running).finally(() => pool.close());
  all.catch(() => undefined);
  for (const next of json ? [] : running) printFigure(await next);
  const results = await all;
  if (json) {
    const listed = results.map(({ figure, checks }) => ({
      preset: figure.preset,
      title: figure.title,
      checks,
    }));
    print(formatJson(listed).trimEnd());
  } else printSummary(results);
  const failed = results.flatMap(({ checks }) => checks).filter(({ passed }) => !passed).length;
  if (failed > 0) throw new ComputationError(`${failed} of the checks failed.`);
}

export function addVerification(program: Command): void {
  program
    .command('verify')
    .description('recompute the papers’ figures beside the published values')
    .argument('[preset]', 'one figure preset')
    .option('--json', 'as JSON')
    .action(verify);
}
