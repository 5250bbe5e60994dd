// Reading the command line: numbers, ranges, and a patch with its imports and settings.
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { Option, type Command } from 'commander';
import type { Axis } from '../../engine/analysis/maps/map.ts';
import { modelNames } from '../../engine/editing/models.ts';
import { parametersOf, parseValue } from '../../engine/editing/parameters.ts';
import { applyChanges } from '../../engine/editing/patches.ts';
import { isPreset, presetPatch } from '../../engine/editing/presets.ts';
import { InputError } from '../../engine/errors.ts';
import { UNITS, type Unit } from '../../engine/formats/bores/lengths.ts';
import { IMPEDANCE_FORMS, type ImpedanceForm } from '../../engine/formats/impedance-table.ts';
import { sheetsIn } from '../../engine/formats/tables/source.ts';
import type { Imported } from '../../engine/importing/imported.ts';
import { TIME_UNITS, type TimeUnit } from '../../engine/importing/imports.ts';
import {
  chooseFingering,
  importBody,
  importBore,
  importChart,
  importCurve,
  importHoles,
  importImpedance,
  importModes,
  importReflection,
} from '../../engine/importing/index.ts';
import { withExciter, withResonator } from '../../engine/importing/join.ts';
import { learnInstrument } from '../../engine/importing/learning.ts';
import { voiced } from '../../engine/importing/voicing.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { importTargets } from '../../engine/workshop/targets.ts';
import { readInput } from '../files.ts';
import { readPatchFile } from '../library/patch-store.ts';
import { beginProgress } from './progress.ts';
import { say } from './terminal.ts';
import { remarksOn } from '../../engine/editing/remarks.ts';

function numberFrom(text: string, what: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InputError(`${what} must be a number, not "${text}".`);
  return Number(text);
}

/** An option whose value is a number in a range. */
export function numeric(flags: string, help: string, min: number, max: number, whole = false): Option {
  const flag = flags.split(' ')[0];
  return new Option(flags, help).argParser((text) => {
    const value = numberFrom(text, flag);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new InputError(
      `${flag} must be a ${whole ? 'whole ' : ''}number from ${min}${max === Infinity ? '' : ` to ${max}`}, not ${text}.`,
    );
  });
}

export function parseRange(text: string, flag: string): { name: string; from: number; to: number } {
  const match = /^([^=]+)=([^:]+):([^:]+)$/.exec(text);
  if (!match) throw new InputError(`${flag} takes NAME=LO:HI, such as exciter.gamma=0.3:0.5, not "${text}".`);
  return {
    name: match[1],
    from: numberFrom(match[2], `LO in ${flag}`),
    to: numberFrom(match[3], `HI in ${flag}`),
  };
}

export function parseAxis(text: string, flag: string): Axis {
  const match = /^([^=]+=[^:]+:[^:]+):0*([1-9]\d*)(:log|:lin)?$/.exec(text);
  if (!match)
    throw new InputError(
      `${flag} takes NAME=LO:HI:N or NAME=LO:HI:N:log, with N from 1, such as exciter.force=0.5:20:64:log, not "${text}".`,
    );
  return { ...parseRange(match[1], flag), count: Number(match[2]), log: match[3] === ':log' };
}

export interface PatchOptions {
  set?: string[];
  curve?: string;
  reflection?: string;
  impedance?: string;
  modes?: string;
  body?: string;
  exciter?: string;
  resonator?: string;
  bore?: string;
  holes?: string;
  chart?: string;
  targets?: string;
  fingering?: string;
  unit?: Unit;
  diameter?: boolean;
  fromBell?: boolean;
  columns?: string[];
  holeColumns?: string[];
  sheet?: string[];
  timeUnit?: TimeUnit;
  impedanceForm?: ImpedanceForm;
  zc?: number;
  note?: string;
  midi?: string;
  /** Only the resonator is wanted, so the player need not learn it. */
  unblown?: boolean;
}

export const fileStem = (path: string): string => parse(path).name.slice(0, 100);
export const repeated = (value: string, all: string[] = []): string[] => [...all, value];
export const listed = (text: string): string[] => text.split(',').map((name) => name.trim());

/** Adds PATCH and the options that change it. */
export function takesPatch(command: Command, optional = false): Command {
  return command
    .argument(optional ? '[patch]' : '<patch>', 'a preset’s name or a patch file')
    .optionsGroup('Patch options:')
    .option('--set <name=value>', 'set a parameter (repeatable)', repeated)
    .addOption(
      new Option('--exciter <model>', 'join another exciter, at values that sound').choices(
        modelNames('exciter'),
      ),
    )
    .addOption(
      new Option(
        '--resonator <model>',
        'join another resonator; modes and drawn copy the present one',
      ).choices(modelNames('resonator')),
    )
    .option('--curve <file>', 'import F(q) from a table of q and f')
    .addOption(
      new Option('--reflection <file>', 'import r(t) from a table of t and r').conflicts('impedance'),
    )
    .addOption(
      new Option('--time-unit <unit>', 'the unit of t, if it is guessed wrongly').choices(TIME_UNITS),
    )
    .option('--impedance <file>', 'import a measured input impedance as r(t)')
    .addOption(
      new Option('--modes <file>', 'import a table of modes, or fit modes to an input impedance').conflicts([
        'impedance',
        'reflection',
      ]),
    )
    .addOption(
      new Option('--impedance-form <form>', 'what its columns are, if that is guessed wrongly').choices(
        IMPEDANCE_FORMS,
      ),
    )
    .addOption(numeric('--zc <value>', 'its wave impedance, if it is not normalised', 1e-9, 1e15))
    .addOption(
      new Option(
        '--bore <file>',
        'import a bore: a table, a workbook, or an OpenWInD or WIDesigner file',
      ).conflicts(['impedance', 'reflection', 'modes']),
    )
    .addOption(
      new Option('--body <file>', 'fit a body to a measured bridge admittance').conflicts([
        'bore',
        'impedance',
        'modes',
        'reflection',
      ]),
    )
    .option('--holes <file>', 'import a table of holes')
    .addOption(new Option('--unit <unit>', 'overrule the unit of the bore table').choices(UNITS))
    .option('--diameter', 'its sizes are diameters')
    .option('--no-diameter', 'its sizes are radii')
    .option('--from-bell', 'its positions are distances from the bell')
    .option('--no-from-bell', 'its positions are distances from the entrance')
    .option('--columns <names>', 'name its columns, such as "position mm,skip,diameter in"', listed)
    .option('--hole-columns <names>', 'likewise for the holes', listed)
    .option('--chart <file>', 'import a fingering chart, or a WIDesigner tuning')
    .option('--targets <file>', 'import the pitch that each fingering is meant to give')
    .option('--fingering <label>', 'choose a fingering from the chart')
    .option(
      '--sheet <name>',
      'the sheet of a workbook; repeat it for bore, holes and chart in turn',
      repeated,
    )
    .optionsGroup('Options:');
}

function withSettings(patch: Patch, settings: readonly string[]): Patch {
  const changes = settings.map((setting) => {
    const [, path, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!path) throw new InputError(`--set takes NAME=VALUE, such as exciter.gamma=0.5, not "${setting}".`);
    return { path: path.trim(), value: parseValue(patch, path.trim(), text) };
  });
  return applyChanges(patch, changes);
}

/** Imports come first and `--set` last, so that a setting slides or stretches what was imported. */
export function loadPatch(source: string, options: PatchOptions): Patch {
  if (!isPreset(source) && !existsSync(source))
    throw new InputError(
      `"${source}" is not a command, a preset or a file. List the presets with "oscillarium presets".`,
    );
  beginProgress('Preparing the patch');
  const settings = options.set ?? [];
  // Imported times are placed on the simulation's steps, so its rate must be known first.
  let patch = withSettings(
    isPreset(source) ? presetPatch(source) : readPatchFile(source),
    settings.filter((setting) => /^(rate|oversampling)=/.test(setting)),
  );
  const notes: string[] = [];
  let unlearnt = false;
  const { lowestNote, highestNote } = patch.player;
  const sheets = [...(options.sheet ?? [])];
  const take = (path: string | undefined, read: (bytes: Uint8Array, sheet?: string) => Imported): void => {
    if (path === undefined) return;
    const imported = readInput(path, (bytes) =>
      read(bytes, sheetsIn(bytes).length > 0 ? sheets.shift() : undefined),
    );
    patch = imported.patch;
    unlearnt = imported.voicing === 'player';
    notes.push(...imported.notes.map((note) => `${path}: ${note}`));
  };
  const join = (name: string | undefined, joinTo: (patch: Patch, name: string) => Imported): void => {
    if (name === undefined) return;
    const joined = joinTo(patch, name);
    patch = joined.patch;
    notes.push(...joined.notes);
  };
  const reading = { form: options.impedanceForm, zc: options.zc };
  const resonatorIsRead = [options.bore, options.impedance, options.modes].some((path) => path !== undefined);
  // How a measurement is read depends on whether a jet is to play it.
  const exciterFirst =
    resonatorIsRead && options.exciter !== undefined && instrumentOf(patch).parts !== undefined;
  if (exciterFirst) patch = withExciter(patch, options.exciter as string).patch;
  const curveFirst = options.bore !== undefined && options.exciter === undefined;
  // A drawn reed keeps its place on a bore, so it must be drawn by then.
  if (curveFirst) take(options.curve, (bytes, sheet) => importCurve(patch, bytes, { sheet }));
  take(options.bore, (bytes, sheet) => importBore(patch, bytes, { ...options, sheet }));
  // Beside a bore, the options are about that, and only fill in what the holes' table does not say.
  const forHoles = { ...options, columns: options.holeColumns, onlyUnstated: options.bore !== undefined };
  take(options.holes, (bytes, sheet) => importHoles(patch, bytes, { ...forHoles, sheet }));
  take(options.chart, (bytes, sheet) => importChart(patch, bytes, { sheet }));
  const learns = unlearnt && !options.unblown;
  take(options.targets, (bytes, sheet) =>
    importTargets(
      withSettings(
        patch,
        settings.filter((setting) => /^player\.(referencePitch|temperament|tonic)=/.test(setting)),
      ),
      bytes,
      { sheet },
    ),
  );
  if (learns) {
    join('', learnInstrument);
    // A script that played a note on an import may go on doing so, beyond the bore's own range.
    const range = {
      lowestNote: Math.min(lowestNote, patch.player.lowestNote),
      highestNote: Math.max(highestNote, patch.player.highestNote),
    };
    if (options.note ?? options.midi) patch = { ...patch, player: { ...patch.player, ...range } };
  }
  if (options.fingering !== undefined) patch = chooseFingering(patch, options.fingering);
  take(options.impedance, (bytes, sheet) => importImpedance(patch, bytes, { ...reading, sheet }));
  take(options.modes, (bytes, sheet) => importModes(patch, bytes, { ...reading, sheet }));
  take(options.reflection, (bytes, sheet) => importReflection(patch, bytes, { ...options, sheet }));
  join(options.resonator, withResonator);
  join(options.exciter, withExciter);
  take(options.body, (bytes, sheet) => importBody(patch, bytes, { sheet }));
  if (exciterFirst) join(options.exciter, (each) => voiced({ patch: each, notes: [], voicing: 'exciter' }));
  if (!curveFirst) take(options.curve, (bytes, sheet) => importCurve(patch, bytes, { sheet }));
  if (sheets.length > 0)
    throw new InputError(`--sheet ${sheets[0]} is left over: each --sheet belongs to one workbook.`);
  patch = withSettings(patch, settings);

  const idle = parametersOf(patch).filter(
    ({ name, active }) => !active && settings.some((setting) => setting.startsWith(`${name}=`)),
  );
  for (const note of [
    ...notes,
    ...remarksOn(patch),
    ...idle.map(
      ({ name }) => `${name} has no effect on this patch, because a drawing or another setting replaces it.`,
    ),
  ])
    say(note);
  return patch;
}
