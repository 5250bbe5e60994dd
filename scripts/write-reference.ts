// Writes docs/parameters.md from the parameter definitions. A test fails when the page is out of date.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { presetPatch, PRESETS } from '../engine/editing/presets.ts';
import { EXCITERS, RESONATORS, SELF_CONTAINED, typeOf } from '../engine/instruments/registry.ts';
import { definitionOf, type Definition } from '../engine/patch/parameter.ts';
import { commonSchema, type PartSchema } from '../engine/patch/schema.ts';

export const REFERENCE_PATH = fileURLToPath(new URL('../docs/parameters.md', import.meta.url));

const INTRODUCTION = `# Parameters

<!-- Written by \`npm run docs\` from the parameter definitions. Edit those, not this page. -->

A parameter's name is its path in the patch, as used by \`--set\`, map axes, branches and gestures. Those
last three take any number that need not be whole. The defaults apply where a patch leaves a parameter out;
\`oscillarium params PATCH\` lists a preset's own values. \`N\` counts from 0. The unit T is the round trip.`;

function* definitionsIn(schema: z.ZodType, name: string): Generator<[string, Definition]> {
  const definition = definitionOf(schema);
  if (definition) yield [name, definition];
  else if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault)
    yield* definitionsIn(schema.unwrap() as z.ZodType, name);
  else if (schema instanceof z.ZodArray) yield* definitionsIn(schema.element as z.ZodType, `${name}.N`);
  else if (schema instanceof z.ZodObject)
    for (const [key, child] of Object.entries<z.ZodType>(schema.shape))
      yield* definitionsIn(child, name ? `${name}.${key}` : key);
}

const code = (text: string | boolean): string => `\`${text}\``;
const shown = (value: number | string | boolean): string =>
  typeof value === 'number' ? String(Number(value.toPrecision(6))) : code(value);

function rangeIn(definition: Definition): string {
  if (definition.kind === 'switch') return '`true`, `false`';
  if (definition.kind === 'choice') return definition.options.map(code).join(', ');
  const { min, max, unit, integer } = definition;
  return `${shown(min)} to ${shown(max)}${unit ? ` ${unit}` : ''}${integer ? ', whole' : ''}`;
}

function meaningOf({ label, symbol, help, when = {}, replacedBy }: Definition): string {
  const conditions = Object.entries(when).map(
    ([name, values]) => ` Only while ${code(name)} is ${values.map(code).join(' or ')}.`,
  );
  const replaced = replacedBy ? ` A drawn ${code(replacedBy)} replaces it.` : '';
  return `**${label}${symbol ? ` ${symbol}` : ''}.** ${help}${conditions.join('')}${replaced}`.replaceAll(
    '|',
    '\\|',
  );
}

const rowsOf = (schema: z.ZodType, section: string): string[] =>
  [...definitionsIn(schema, section)].map(
    ([name, definition]) =>
      `| ${code(name)} | ${rangeIn(definition)} | ${shown(definition.default)} | ${meaningOf(definition)} |`,
  );

const table = (rows: readonly string[]): string =>
  ['| Name | Range | Default | Meaning |', '|---|---|---|---|', ...rows].join('\n');

/** The rows that all the ways of stating a part share are given once. */
function partSections(section: 'exciter' | 'resonator', parts: readonly PartSchema[]): string[] {
  const rows = parts.map((part) => rowsOf(part, section));
  const shared = parts.length > 1 ? rows[0].filter((row) => rows.every((own) => own.includes(row))) : [];
  const sections = parts.flatMap((part, i) => {
    const preset = PRESETS.find(({ name }) => presetPatch(name)[section].type === typeOf(part));
    return [
      `### The ${section} ${code(typeOf(part))}`,
      ...(preset ? [`As in the preset ${code(preset.name)}.`] : []),
      table(rows[i].filter((row) => !shared.includes(row))),
    ];
  });
  return shared.length > 0
    ? [...sections, `### Shared by ${parts.map(typeOf).map(code).join(', ')}`, table(shared)]
    : sections;
}

export function referencePage(): string {
  const instruments = [
    '## Exciters',
    'Each of these joins each of the resonators below.',
    ...EXCITERS.flatMap(({ schemas }) => partSections('exciter', schemas)),
    '## Resonators',
    ...RESONATORS.flatMap(({ schemas }) => partSections('resonator', schemas)),
    '## Struck and swept instruments',
    ...SELF_CONTAINED.flatMap(({ exciters, resonators }) => [
      ...partSections('exciter', exciters),
      ...partSections('resonator', resonators),
    ]),
  ];
  return `${[INTRODUCTION, '## Every patch', table(rowsOf(commonSchema, '')), ...instruments].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE_PATH, referencePage());
