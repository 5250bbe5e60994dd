// The commands that sweep parameters: map, merge and orbit.
import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import { formatSavedMap, mapCsv } from '../../engine/analysis/maps/map-file.ts';
import {
  axisValue,
  checkPlan,
  DEFAULT_PERIODS,
  emptyMap,
  MEASURES,
  playableFraction,
  storePixels,
  columnOf,
} from '../../engine/analysis/maps/map.ts';
import { checkOrbitPlan, ORBIT_POINTS } from '../../engine/analysis/maps/orbit-diagram.ts';
import { rounded } from '../../engine/dsp/math.ts';
import { titleOf } from '../../engine/editing/labels.ts';
import { InputError } from '../../engine/errors.ts';
import { csvLine } from '../../engine/formats/csv.ts';
import { mapPlot, orbitPlot } from '../../engine/plotting/results.ts';
import { stackedItems } from '../../engine/plotting/sheet.ts';
import { Pool } from '../jobs/pool.ts';
import type { TaskInput } from '../jobs/tasks.ts';
import { FIGURE_KINDS, takesFigure, wantsFigure, writeFigure, type FigureOptions } from './figure-file.ts';
import { MapJournal } from './map-journal.ts';
import { loadPatch, numeric, parseAxis, takesPatch, type PatchOptions } from './options.ts';
import { addProgress, beginProgress } from './progress.ts';
import { fingerprint, mergedCsv, parseShard, pixelsOf, shardCsv } from './shards.ts';
import { checkExtension, say, writeResult } from './terminal.ts';
import { COLOURINGS, type Colouring } from '../../engine/analysis/maps/colours.ts';
import { terrainOf, terrainShares } from '../../engine/analysis/maps/terrain.ts';

interface SweepOptions extends PatchOptions, FigureOptions {
  x: string;
  periods: number;
  jobs: number;
}

type Receive = (indices: Uint32Array, values: Float32Array) => void;

async function sweep<Name extends 'pixels' | 'columns'>(
  name: Name,
  plan: TaskInput<Name>['plan'],
  indices: Uint32Array,
  done: number,
  jobs: number,
  receive: Receive,
): Promise<void> {
  const pool = new Pool(jobs, false);
  beginProgress('Computing', done + indices.length, name, done);
  try {
    await pool.spread(name, plan, indices, (batch, values) => {
      receive(batch, values);
      addProgress(batch.length);
    });
  } finally {
    await pool.close();
  }
}

async function map(
  source: string,
  options: SweepOptions & { y: string; shard?: string; colour: Colouring; contours?: boolean },
): Promise<void> {
  const { output, periods } = options;
  const extension = checkExtension(output, 'map', '.csv', ...FIGURE_KINDS, '.json');
  const drawn = wantsFigure(options);
  if (options.shard && (drawn || extension === '.json'))
    throw new InputError('A shard is part of a map, and can only be written as CSV.');
  const plan = checkPlan({
    x: parseAxis(options.x, '--x'),
    y: parseAxis(options.y, '--y'),
    patch: loadPatch(source, options),
    periods,
  });
  const shard = parseShard(options.shard ?? '1/1', plan);

  const values = emptyMap(plan);
  const journal = extension
    ? new MapJournal(output as string, `${fingerprint(plan)} ${shard.index}/${shard.count}`, values)
    : undefined;
  const own = pixelsOf(plan, shard);
  const remaining = own.filter((pixel) => Number.isNaN(values[pixel * MEASURES.length + 1]));
  if (remaining.length < own.length)
    say(`Resuming an interrupted run, with ${own.length - remaining.length} of ${own.length} pixels done.`);
  await sweep('pixels', plan, remaining, own.length - remaining.length, options.jobs, (pixels, computed) => {
    storePixels(values, pixels, computed);
    journal?.add(pixels, computed);
  });

  beginProgress('Writing');
  const title = `${titleOf(plan.patch)}: ${Math.round(100 * playableFraction(values))} % playable within ${plan.periods} periods`;
  if (drawn)
    await writeFigure(options, {
      title,
      items: stackedItems([mapPlot(plan, values, options.colour, options.contours)]),
    });
  else if (extension === '.json') await writeResult(output, [formatSavedMap(plan, values)]);
  else await writeResult(output, options.shard ? shardCsv(plan, values, shard) : mapCsv(plan, values));
  journal?.discard();
  if (!options.shard) say(`Playable fraction: ${playableFraction(values).toFixed(3)}`);
  if (options.shard || options.colour !== 'terrain') return;
  const shares = Object.entries(terrainShares(terrainOf(columnOf(values, 'transient'), plan.x.count)));
  say(`Terrain: ${shares.map(([name, share]) => `${name} ${share.toFixed(3)}`).join(', ')}`);
}

async function orbit(source: string, options: SweepOptions): Promise<void> {
  checkExtension(options.output, 'orbit', '.csv', ...FIGURE_KINDS);
  const drawn = wantsFigure(options);
  const plan = checkOrbitPlan({
    axis: parseAxis(options.x, '--x'),
    patch: loadPatch(source, options),
    periods: options.periods,
  });
  const troughs = new Float32Array(plan.axis.count * ORBIT_POINTS);
  await sweep(
    'columns',
    plan,
    Uint32Array.from(Array(plan.axis.count).keys()),
    0,
    options.jobs,
    ([first], values) => troughs.set(values, first * ORBIT_POINTS),
  );
  if (drawn)
    return writeFigure(options, {
      title: `Orbit diagram of ${titleOf(plan.patch)}`,
      items: stackedItems([orbitPlot(plan, troughs)]),
    });
  const rows = Array.from(troughs, (trough, i) =>
    csvLine([axisValue(plan.axis, Math.floor(i / ORBIT_POINTS)), rounded(trough, 6)]),
  );
  await writeResult(options.output, [csvLine([plan.axis.name, 'trough']), ...rows]);
}

export function addMaps(program: Command): void {
  const sweeping = (command: Command, periods: number, outputs: string): Command =>
    takesFigure(takesPatch(command), outputs)
      .requiredOption(
        '--x <name=lo:hi:n[:log]>',
        'the horizontal parameter, its range and its number of values',
      )
      .addOption(numeric('--periods <n>', 'the length of each run', 1, Infinity, true).default(periods))
      .addOption(
        numeric('--jobs <n>', 'threads to use', 1, 256, true).default(availableParallelism(), 'one a core'),
      );
  sweeping(
    program.command('map').description('run from rest at each point of a grid, and judge each run'),
    DEFAULT_PERIODS,
    'a .csv file, a .json file for the window',
  )
    .requiredOption('--y <name=lo:hi:n[:log]>', 'the vertical parameter, likewise')
    .addOption(
      new Option('--colour <measure>', 'what a figure shows')
        .choices(COLOURINGS.map(({ name }) => name))
        .default('transient'),
    )
    .option('--contours', 'draw lines of equal force at t = 0 on a figure of force against its initial ratio')
    .option('--shard <i/n>', 'compute only part I of N, from 1, for "merge"')
    .action(map);
  program
    .command('merge')
    .description('join a map’s shards into the file that one run would write')
    .argument('<shards...>', 'every shard’s CSV file')
    .option('-o, --output <file>', 'write to this file instead of standard output')
    .action((paths: string[], { output }: SweepOptions) => {
      checkExtension(output, 'merge', '.csv');
      beginProgress('Merging');
      return writeResult(output, mergedCsv(paths));
    });
  sweeping(
    program
      .command('orbit')
      .description('an orbit diagram: the lowest q in each settled period, against one parameter'),
    300,
    'a .csv file',
  ).action(orbit);
}
