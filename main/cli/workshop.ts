// The maker's commands: tuning, compare, fit and optimise.
import { basename } from 'node:path';
import type { Command } from 'commander';
import { rounded } from '../../engine/dsp/math.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { GROUPS } from '../../engine/workshop/freedoms.ts';
import {
  attachMeasurement,
  compareImpedances,
  fitBore,
  optimise,
  sensitivityOf,
  tuningTable,
} from '../../engine/workshop/index.ts';
import { USUAL_REACH, type Moved } from '../../engine/workshop/optimise.ts';
import { REAMED_MM } from '../../engine/workshop/sensitivity.ts';
import { readInput } from '../files.ts';
import { listed, loadPatch, numeric, repeated, takesPatch } from './options.ts';
import { showingProgress } from './progress.ts';
import { writeRows } from './rows.ts';
import { checkNotInput, checkWritable, say, writeResult } from './terminal.ts';
import {
  compareRecordings,
  fitToRecordings,
  takesRecordings,
  takesSearch,
  type RecordingOptions,
} from './recordings.ts';
import { RECORDING_GROUPS } from '../../engine/recordings/knobs.ts';

interface WorkshopOptions extends RecordingOptions {
  measured?: string[];
  enlargeOnly?: boolean;
  reach?: number;
  sensitivity?: boolean;
}

/** A path may have an = of its own, but not before its first folder. */
function measurementIn(item: string): { label?: string; path: string } {
  const [, label, path = item] = /^([^=/\\]+)=(.+)$/s.exec(item) ?? [];
  return { label, path };
}

function checkOutput(command: Command): void {
  const { output, recording = [], measured = [] } = command.opts<WorkshopOptions>();
  checkWritable(output);
  checkNotInput(output, [...recording, ...measured.map((item) => measurementIn(item).path)]);
}

function withMeasurements(source: string, options: WorkshopOptions): Patch {
  const loaded = loadPatch(source, { ...options, unblown: true });
  return (options.measured ?? []).reduce(
    (patch: Patch, item) => {
      const { label, path } = measurementIn(item);
      const attached = readInput(path, (bytes) =>
        attachMeasurement(patch, bytes, basename(path), label, {
          form: options.impedanceForm,
          zc: options.zc,
        }),
      );
      for (const note of attached.notes) say(`${path}: ${note}`);
      return attached.patch;
    },
    options.measured ? { ...loaded, measurements: [] } : loaded,
  );
}

function tuning(source: string, options: WorkshopOptions): Promise<void> {
  checkWritable(options.output);
  const patch = loadPatch(source, options);
  if (!options.sensitivity)
    return writeRows(tuningTable(patch, showingProgress('Playing each fingering')), options);
  const { fingerings, holes, positions, diameters, places, reaming } = sensitivityOf(patch);
  const changes: (readonly [string, number[]])[] = [
    ...holes.flatMap((hole, i) => [
      [`${hole}: position`, positions[i]] as const,
      [`${hole}: diameter`, diameters[i]] as const,
    ]),
    ...places.map((place, i) => [`ream ${REAMED_MM} mm at ${rounded(place)}`, reaming[i]] as const),
  ];
  return writeRows(
    changes.flatMap(([change, slopes]) =>
      slopes.map((centsPerMm, row) => ({ change, fingering: fingerings[row], centsPerMm })),
    ),
    options,
  );
}

function freeOf({ free }: WorkshopOptions): string[] {
  if (!free)
    throw new InputError(`Say what may move with --free: any of ${GROUPS.join(', ')}, or parameters’ names.`);
  return free;
}

const moveLine = ({ label, before, after, unit }: Moved): string =>
  `${label}: ${rounded(before, 5)} → ${rounded(after, 5)}${unit && ` ${unit}`}`;

function fitGeometry(source: string, options: WorkshopOptions): Promise<void> {
  const free = freeOf(options);
  const { patch, values, notes } = fitBore(
    { patch: withMeasurements(source, options), free },
    showingProgress('Fitting'),
  );
  for (const value of values)
    say(`${moveLine(value)} ± ${value.uncertainty}${value.decided ? '' : ' (undecided)'}`);
  notes.forEach(say);
  return writeResult(options.output, [formatJson(patch)]);
}

const compareMeasured = (source: string, options: WorkshopOptions): Promise<void> =>
  writeRows(compareImpedances(withMeasurements(source, options)), options);

function design(source: string, options: WorkshopOptions): Promise<void> {
  checkWritable(options.output);
  const free = freeOf(options);
  const { patch, moved, notes } = optimise(
    { ...options, patch: loadPatch(source, options), free },
    showingProgress('Optimising'),
  );
  [...moved.map(moveLine), ...notes].forEach(say);
  return writeResult(options.output, [formatJson(patch)]);
}

export function addWorkshop(program: Command): void {
  const command = (name: string, description: string, result: string): Command =>
    takesPatch(program.command(name).description(description)).option(
      '-o, --output <file>',
      `write ${result} to this file instead of standard output`,
    );
  const measured = [
    '--measured <[label=]file>',
    'a measured impedance, and its fingering (repeatable)',
    repeated,
  ] as const;
  const free = [
    '--free <list>',
    `what may move: ${GROUPS.join(', ')} or parameters, each with optional =LO:HI`,
    listed,
  ] as const;
  command('tuning', 'list each fingering’s target, resonance and played pitch', 'the table')
    .option(
      '--sensitivity',
      'list the cents for a millimetre at each hole and each place of the bore instead',
    )
    .option('--json', 'as JSON')
    .action(tuning);
  takesRecordings(
    command('compare', 'set the model beside measured impedances or recorded notes', 'the table'),
  )
    .addOption(
      numeric('--velocity <n>', 'play a recording’s note with its key at this velocity', 1, 127, true),
    )
    .option(...measured)
    .option('--json', 'as JSON')
    .hook('preAction', checkOutput)
    .action((source: string, options: WorkshopOptions) =>
      (options.recording ? compareRecordings : compareMeasured)(source, options),
    );
  takesSearch(
    takesRecordings(
      command(
        'fit',
        'find the geometry that explains measured impedances, or the playing that gives recorded notes',
        'the patch',
      ),
    ),
  )
    .option(...measured)
    .option(free[0], `${free[1]}; for a recording, ${RECORDING_GROUPS.join(', ')} or parameters`, listed)
    .hook('preAction', checkOutput)
    .action((source: string, options: WorkshopOptions) =>
      (options.recording ? fitToRecordings : fitGeometry)(source, options),
    );
  command('optimise', 'find the geometry that plays in tune', 'the patch')
    .option(...free)
    .option('--enlarge-only', 'only take wood away')
    .addOption(
      numeric('--reach <mm>', 'how far apart neighbouring holes may lie', 1, 25000).default(USUAL_REACH),
    )
    .action(design);
}
