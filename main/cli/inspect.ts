// The commands that describe: presets, show, params and export.
import { Option, type Command } from 'commander';
import { rounded } from '../../engine/dsp/math.ts';
import { parametersOf } from '../../engine/editing/parameters.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { PRESETS } from '../../engine/editing/presets.ts';
import { InputError } from '../../engine/errors.ts';
import { writeOpenWind } from '../../engine/formats/bores/openwind-writer.ts';
import { hasBore } from '../../engine/parts/bore/geometry.ts';
import { rangeOf } from '../../engine/patch/parameter.ts';
import { addImpedance } from './impedance.ts';
import { loadPatch, takesPatch, type PatchOptions } from './options.ts';
import { print, printTable, writeResult } from './terminal.ts';
import { addVerification } from './verify.ts';

interface Common extends PatchOptions {
  json?: boolean;
  output?: string;
}

function presets({ json }: Common): void {
  const listed = PRESETS.map(({ name, summary, playable = false }) => ({ name, summary, playable }));
  if (json) print(formatJson(listed).trimEnd());
  else printTable(listed.map(({ name, summary }) => [name, summary]));
}

function params(source: string, options: Common): void {
  const parameters = parametersOf(loadPatch(source, options));
  if (options.json)
    return print(
      formatJson(parameters.map(({ definition, ...rest }) => ({ ...rest, ...definition }))).trimEnd(),
    );
  const rows = parameters.map(({ name, value, definition, active }) => [
    name,
    String(typeof value === 'number' ? rounded(value, 7) : value),
    rangeOf(definition).replace(/^a number from /, ''),
    `${definition.label}${active ? '' : ' (not in effect)'}`,
  ]);
  printTable([['NAME', 'VALUE', 'RANGE', 'MEANING'], ...rows]);
}

function exportBore(
  source: string,
  options: Common & { part: keyof ReturnType<typeof writeOpenWind> },
): Promise<void> {
  const patch = loadPatch(source, { ...options, unblown: true });
  if (!hasBore(patch)) throw new InputError(`"${patch.name}" has no bore to export.`);
  return writeResult(options.output, [writeOpenWind(patch.resonator)[options.part]]);
}

export function addInspection(program: Command): void {
  const output = ['-o, --output <file>', 'write to this file instead of standard output'] as const;
  program.command('presets').description('list the presets').option('--json', 'as JSON').action(presets);
  takesPatch(program.command('show').description('print a patch as JSON'))
    .option(...output)
    .action((source: string, options: Common) =>
      writeResult(options.output, [formatJson(loadPatch(source, options))]),
    );
  takesPatch(program.command('params').description('list a patch’s parameters'))
    .option('--json', 'as JSON')
    .action(params);
  addImpedance(program);
  takesPatch(program.command('export').description('write a bore in OpenWInD’s format'))
    .addOption(
      new Option('--part <part>', 'one of its files, or the single .ow file')
        .choices(['single', 'bore', 'holes', 'chart'])
        .default('single'),
    )
    .option(...output)
    .action(exportBore);
  addVerification(program);
}
