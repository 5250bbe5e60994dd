// The command that computes an input impedance.
import type { Command } from 'commander';
import { impedanceOfPatch } from '../../engine/analysis/impedance.ts';
import type { Complex } from '../../engine/dsp/complex.ts';
import { decibels, rounded } from '../../engine/dsp/math.ts';
import { titleOf } from '../../engine/editing/labels.ts';
import { InputError } from '../../engine/errors.ts';
import { csvLine } from '../../engine/formats/csv.ts';
import { checkCount } from '../../engine/limits.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { impedanceAxis } from '../../engine/plotting/results.ts';
import { stackedItems, type Sheet } from '../../engine/plotting/sheet.ts';
import { takesFigure, wantsFigure, writeFigure, type FigureOptions } from './figure-file.ts';
import { loadPatch, numeric, takesPatch, type PatchOptions } from './options.ts';
import { addProgress, beginProgress } from './progress.ts';
import { writeResult } from './terminal.ts';

interface ImpedanceOptions extends PatchOptions, FigureOptions {
  from: number;
  to: number;
  step: number;
}

const MOST_FREQUENCIES = { table: 10_000_000, figure: 200_000 };
/** A lossless peak is infinite, and would flatten everything else. */
const HIGHEST_DB = 80;

function sheetOf(patch: Patch, rows: readonly [number, Complex][], range: [number, number]): Sheet {
  const x = rows.map(([hz]) => hz);
  const axis = { label: 'Frequency (Hz)', range: range[1] > range[0] ? range : undefined };
  const levels = rows.map(([, { magnitude }]) =>
    Math.max(-HIGHEST_DB, Math.min(HIGHEST_DB, decibels(magnitude))),
  );
  const phases = rows.map(([, { re, im }]) => (180 * Math.atan2(im, re)) / Math.PI);
  const y = impedanceAxis(patch);
  const items = stackedItems([
    { x: axis, y, lines: [{ label: '', x, y: levels, colour: 'q', width: 1.2 }] },
    { x: axis, y: { label: 'Phase (°)' }, lines: [{ label: '', x, y: phases, colour: 'q', width: 1.2 }] },
  ]);
  return {
    title: `${y.label.startsWith('Admittance') ? 'Admittance' : 'Input impedance'} of ${titleOf(patch)}`,
    items,
  };
}

function impedance(source: string, options: ImpedanceOptions): Promise<void> {
  const { from, to, step } = options;
  if (to < from) throw new InputError(`--to (${to}) must not be below --from (${from}).`);
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  const drawn = wantsFigure(options);
  checkCount(count, MOST_FREQUENCIES[drawn ? 'figure' : 'table'], 'frequencies');
  const patch = loadPatch(source, { ...options, unblown: true });
  const impedanceAt = impedanceOfPatch(patch);
  beginProgress('Computing', count, 'frequencies');
  function* rows(): Generator<[number, Complex]> {
    for (let i = 0; i < count; i++) {
      const hz = rounded(from + i * step, 14);
      addProgress();
      yield [hz, impedanceAt(hz)];
    }
  }
  function* lines(): Generator<string> {
    yield csvLine(['frequency', 're', 'im']);
    for (const [hz, { re, im }] of rows()) yield csvLine([hz, re, im]);
  }
  return drawn
    ? writeFigure(options, sheetOf(patch, [...rows()], [from, to]))
    : writeResult(options.output, lines());
}

export function addImpedance(program: Command): void {
  const command = takesPatch(program.command('impedance').description('compute Z/Zc at the entrance'))
    .addOption(numeric('--from <hz>', 'first frequency', 0, 1e6).default(20))
    .addOption(numeric('--to <hz>', 'last frequency', 0, 1e6).default(3000))
    .addOption(numeric('--step <hz>', 'spacing', 1e-6, 1e6).default(1));
  takesFigure(command, 'a CSV file in place of standard output').action(impedance);
}
