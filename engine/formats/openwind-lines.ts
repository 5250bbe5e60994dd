// The rules that OpenWInD's bore, holes and chart files share: fields, comments, options and blocks.
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { excerpt, linesOf } from './text.ts';

export const UNITS = ['m', 'cm', 'mm'] as const;
export type Unit = (typeof UNITS)[number];
export const MILLIMETRES: Record<Unit, number> = { m: 1000, cm: 10, mm: 1 };

export interface Line {
  number: number;
  fields: string[];
}

export interface Block {
  lines: Line[];
  /** The block's own lines in their places, and every other line blank, so that line numbers hold. */
  text: string;
  /** Undefined if the file does not say. */
  unit?: Unit;
  diameter: boolean;
}

const UNIT_NAMES: Record<string, Unit> = {
  m: 'm',
  meter: 'm',
  metre: 'm',
  mm: 'mm',
  millimeter: 'mm',
  millimetre: 'mm',
};

/** `~v`, `lo<~v<hi` and `~v%` mark a value as adjustable; it is v. */
const withoutMarks = (line: string): string =>
  line.includes('~') ? line.replace(/(?<![^\s,;])(?:[^\s<~,;]+<)?~([^\s<%;]+)%?(?:<[^\s,;]+)?/g, '$1') : line;

export function fault(line: Line, message: string): InputError {
  return new InputError(`Line ${line.number}: ${message}.`);
}

export function numberIn(line: Line, index: number, what: string): number {
  const field = line.fields.at(index);
  if (field === undefined) throw fault(line, `${what} is missing`);
  const value = /\p{Nd}/u.test(field)
    ? Number(field.normalize('NFKC').replace(',', '.').replace('−', '-'))
    : NaN;
  if (!Number.isFinite(value)) throw fault(line, `${what} must be a number, not ${excerpt(field)}`);
  return value;
}

/** Unlike OpenWInD, we take the # of a note's name for a sharp. */
const withoutComment = (line: string): string => line.replace(/(?<!\b[A-G])#.*/, '').trim();

function cellsOf(line: string, separator: string): string[] {
  const cells = (dsvFormat(separator).parseRows(line).at(0) ?? []).map((cell) =>
    cell.replace(/^\s*"|"$/g, '').trim(),
  );
  return cells.slice(Math.max(0, cells.findIndex(Boolean)), cells.findLastIndex(Boolean) + 1);
}

/** Fields are words, except in a spreadsheet of holes or fingerings, whose cells may hold spaces. */
function fieldsOf(lines: readonly string[]): string[][] {
  // Spreadsheets separate with commas, unless commas are their decimal marks.
  const byComma =
    lines.every((line) => !/[;\t]/.test(line)) && lines.some((line) => /[a-z]"?,|,"?[a-df-z]/i.test(line));
  const words = lines.map((line) =>
    line
      .replaceAll('"', '')
      .split(byComma ? /[\s,]+/ : /[\s;]+/)
      .filter(Boolean),
  );
  const header = lines.findIndex((line) => /(^|[,;\t])[ "]*label[ "]*($|[,;\t])/i.test(line));
  const separator = header < 0 ? undefined : [';', ',', '\t'].find((mark) => lines[header].includes(mark));
  if (!separator) return words;
  const cells = lines.map((line) => cellsOf(line, separator));
  const ragged = (rows: string[][]): boolean =>
    rows.slice(header).some(({ length }) => length > 0 && length !== rows[header].length);
  // OpenWInD's own files mix tabs with spaces.
  return separator === '\t' && (!ragged(words) || ragged(cells)) ? words : cells;
}

/** A file with `*` lines holds up to three blocks: bore, holes and chart. Any other holds one. */
export function readBlocks(text: string): Block[] {
  const raw = linesOf(text, LIMITS.points, (line) => /^[^#]*?\d/.test(line)).map((line) =>
    line.replace(/^"(?=[!#*])/, ''),
  );
  const options: Pick<Block, 'unit' | 'diameter'> = { diameter: false };
  raw.forEach((line, i) => {
    const [, name, value] = /^\s*!\s*(\w+)[\s,;]*=[\s,;]*([^\s#,;"]*)/.exec(line.toLowerCase()) ?? [];
    const here = { number: i + 1, fields: [] };
    if (name === 'unit' && !Object.hasOwn(UNIT_NAMES, value))
      throw fault(here, `the unit must be m or mm, not ${excerpt(value)}`);
    if (name === 'unit') options.unit = UNIT_NAMES[value];
    if (name === 'diameter' && !['true', 'false'].includes(value))
      throw fault(here, `diameter must be True or False, not ${excerpt(value)}`);
    if (name === 'diameter') options.diameter = value === 'true';
  });

  const starts = raw.flatMap((line, i) => (line.startsWith('*') ? [i] : []));
  if (starts.length > 3)
    throw new InputError(`Line ${starts[3] + 1}: a file has at most three blocks: bore, holes and chart.`);
  return (starts.length > 0 ? starts : [-1]).map((start, block) => {
    const own = raw.map((line, i) =>
      i > start && i < (starts[block + 1] ?? Infinity) && !/^\s*!/.test(line) ? withoutMarks(line) : '',
    );
    const lines = fieldsOf(own.map(withoutComment))
      .map((fields, i) => ({ number: i + 1, fields }))
      .filter(({ fields }) => fields.length > 0);
    return { ...options, lines, text: own.join('\n') };
  });
}
