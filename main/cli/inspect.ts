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
import { blueprint, holeTable } from '../../engine/workshop/blueprint.ts';
import { addImpedance } from './impedance.ts';
import { loadPatch, takesPatch, type PatchOptions } from './options.ts';
import { extensionOf, print, printTable, writeResult } from './terminal.ts';
import { addVerification } from './verify.ts';
import { writeAdmittance } from '../../engine/formats/admittance-table.ts';
import { bodyAdmittance } from '../../engine/parts/fiddle/body.ts';
import { hasBody } from '../../engine/parts/fiddle/schema.ts';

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

function exportPart(
  source: string,
  options: Common & {
    part: keyof ReturnType<typeof writeOpenWind> | 'drawing' | 'table' | 'body';
    inches?: boolean;
  },
): Promise<void> {
  const patch = loadPatch(source, { ...options, unblown: true });
  const { part, inches, output } = options;
  if (part === 'body') {
    if (!hasBody(patch))
      throw new InputError(
        `"${patch.name}" has no fitted body to export. Add --body, or start from violin-measured.`,
      );
    return writeResult(output, [writeAdmittance(bodyAdmittance(patch.resonator))]);
  }
  if (!hasBore(patch)) throw new InputError(`"${patch.name}" has no bore to export.`);
  const unit = inches ? 'in' : 'mm';
  if (part === 'drawing' || (part === 'single' && extensionOf(output) === '.svg'))
    return writeResult(output, [blueprint(patch, unit)]);
  return writeResult(output, [
    part === 'table' ? holeTable(patch, unit) : writeOpenWind(patch.resonator)[part],
  ]);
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
  takesPatch(
    program
      .command('export')
      .description('write a bore for OpenWInD or for the workshop, or a violin’s body'),
  )
    .addOption(
      new Option(
        '--part <part>',
        'OpenWInD’s single .ow file or one of its three, a drawing at true scale, a table of holes, or a body’s admittance',
      )
        .choices(['single', 'bore', 'holes', 'chart', 'drawing', 'table', 'body'])
        .default('single'),
    )
    .option('--inches', 'give the drawing or the table in inches')
    .option(...output)
    .action(exportPart);
  addVerification(program);
}
