// The one reader for tables of numbers, as people, instruments and spreadsheets save them.
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../errors.ts';
import { checkCount } from '../limits.ts';
import { excerpt, linesOf } from './text.ts';

export interface Table {
  /** One name for each column, or none at all. */
  header: string[];
  columns: number[][];
  /** The line of the file that each row came from. */
  lines: number[];
  /** What was assumed or left out. */
  notes: string[];
}

export interface TableRules {
  /** The fewest columns that will do. */
  columns: number;
  mostRows?: number;
  /** Rows with NaN are left out instead of refused. */
  dropMissing?: boolean;
}

interface Dialect {
  separator: string;
  decimal: '.' | ',';
  /** Thousands may be grouped. */
  grouped: boolean;
}

/** Plainer readings come first, and win a tie: 1.234 and 1,234 are both a little over one unless the rest says otherwise. */
const DIALECTS: Dialect[] = [false, true].flatMap((grouped) =>
  ['\t', ';', ',', '|', ' '].flatMap((separator) =>
    (['.', ','] as const).map((decimal) => ({ separator, decimal, grouped })),
  ),
);
const SAMPLED_LINES = 400;
/** A spreadsheet's error values also start with #, and must not pass for comments. */
const COMMENT = /^"?\s*(#(?!n\/a|name\?|(div\/0|value|ref|num|null)!)|%|\/\/|!|sep=.$)/i;
const MISSING = /^([+-]?nan|n\/?a|#n\/a|null)$/i;
const NUMBER_LIKE = /\p{Nd}|^#|^([+-]?(nan|inf|infinity)|n\/?a|null)$/iu;
const SUMMARY = /^(total|sum|mean|average|count|end|source|note)/i;

function parseNumber(cell: string, { decimal, grouped, separator }: Dialect): number {
  let text = cell.replace(/[−–]/g, '-').replace(/[\uff01-\uff5e]+/g, (wide) => wide.normalize('NFKC'));
  if (grouped) {
    const mark = `[${decimal === '.' ? ',' : '.'}'’\u00a0\u202f${separator === ',' ? '' : ' '}]`;
    if (new RegExp(`^[+-]?[1-9]\\d{0,2}(${mark}\\d{3})+(\\${decimal}|$)`).test(text))
      text = text.replace(new RegExp(mark, 'g'), '');
  }
  if (decimal === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  const value = /^[+-]?(\d+|\d+\.\d+|\.\d+)([ed][+-]?\d+)?$/i.test(
    decimal === '.' ? text.replace(/(\d)\.(?!\d)/, '$1') : text,
  )
    ? Number(text.replace(/d/i, 'e'))
    : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function cellsOf(line: string, { separator }: Dialect): string[] {
  const text = line.replace(/\s(#|\/\/)(?!n\/a).*/i, '');
  const split =
    separator === ' '
      ? text.trim().split(/[ \t]+/)
      : text.includes('"')
        ? dsvFormat(separator).parseRows(text.replace(/(?<! ) +"/g, '"'))[0]
        : text.split(separator);
  const cells = split.map((cell) =>
    cell
      .trim()
      .replace(/^=?["']|["']$/g, '')
      .trim(),
  );
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** The numbers at the start of a row, after any empty margin. */
function leadingNumbers(cells: readonly string[], dialect: Dialect): { margin: number; values: number[] } {
  const margin = Math.max(
    0,
    cells.findIndex((cell) => cell !== ''),
  );
  const values: number[] = [];
  for (let i = margin; i < cells.length; i++) {
    const value = parseNumber(cells[i], dialect);
    if (Number.isNaN(value)) break;
    values.push(value);
  }
  return { margin, values };
}

function detectDialect(lines: readonly string[], columns: number): Dialect {
  const stride = Math.ceil(lines.length / SAMPLED_LINES);
  const sample = lines.filter(
    (line, i) => (i % stride === 0 || i < 20 || i >= lines.length - 5) && line.length < 10_000,
  );
  const scores = DIALECTS.map(
    (dialect) =>
      sample.filter((line) => leadingNumbers(cellsOf(line, dialect), dialect).values.length >= columns)
        .length,
  );
  return DIALECTS[scores.indexOf(Math.max(...scores))];
}

/** Names with a unit after a space, such as "time (ms)", are one name even in a table separated by spaces. */
function headerOf(line: string, dialect: Dialect): string[] {
  const text = line.replace(/^\s*(#+|%+|\/\/)/, '');
  const cells = cellsOf(
    dialect.separator === ' ' ? text.replace(/(?<!\s)\s+(?=[([])/g, '\u00a0') : text,
    dialect,
  );
  return cells.map((cell) => cell.replaceAll('\u00a0', ' '));
}

const blank = (line: string): boolean => /^[\s,;|"]*$/.test(line);
const holdsData = (line: string): boolean => !blank(line) && !COMMENT.test(line);

/** Whether the line above the first good row is a damaged row, which must not pass for a header. */
function isDamagedRow(line: string, dialect: Dialect, width: number): boolean {
  const cells = cellsOf(line, dialect);
  if (COMMENT.test(line) || cells.length > width) return false;
  const { margin, values } = leadingNumbers(cells, dialect);
  const endsInNumber = cells.length === width && !Number.isNaN(parseNumber(cells[width - 1], dialect));
  return values.length > 0 || (endsInNumber && NUMBER_LIKE.test(cells[margin]));
}

export function readTable(text: string, rules: TableRules): Table {
  const lines = linesOf(text, rules.mostRows ?? Infinity, holdsData);
  const dialect = detectDialect(lines.filter(holdsData), rules.columns);
  const numbersOn = (line: string): ReturnType<typeof leadingNumbers> =>
    leadingNumbers(cellsOf(line, dialect), dialect);
  const isRow = (line: string): boolean =>
    !COMMENT.test(line) && numbersOn(line).values.length >= rules.columns;
  const first = lines.findIndex(isRow);
  if (first < 0) {
    const suspect = Math.max(
      0,
      lines.findIndex((line) => /^\s*[-+.\d]/.test(line)),
    );
    throw new InputError(
      `No line has ${rules.columns} numbers. Line ${suspect + 1} is ${excerpt(lines[suspect])}.`,
    );
  }
  const last = lines.findLastIndex(isRow);
  const { margin, values: firstValues } = numbersOn(lines[first]);
  const width = firstValues.length;
  const table: Table = { header: [], columns: firstValues.map(() => []), lines: [], notes: [] };

  const above = lines.slice(0, first).flatMap((line, index) => (blank(line) ? [] : [index]));
  const damaged = above.length > 0 && isDamagedRow(lines[above[above.length - 1]], dialect, margin + width);
  const repeatable = new Set(above.map((index) => lines[index]));
  const titles = above
    .slice(-2)
    .map((index) => headerOf(lines[index], dialect))
    .filter((names) => names.length >= margin + width);
  if (titles.length > 0)
    table.header = firstValues.map((_, i) =>
      titles
        .filter((names) => names.length === titles[titles.length - 1].length)
        .map((names) => names[margin + i])
        .join(' ')
        .trim(),
    );

  let dropped = 0;
  for (let index = damaged ? above[above.length - 1] : first; index < lines.length; index++) {
    const line = lines[index];
    if (!holdsData(line)) continue;
    const cells = cellsOf(line, dialect);
    const row = leadingNumbers(cells, dialect);
    if (row.values.length === width && row.margin === margin) {
      row.values.forEach((value, i) => table.columns[i].push(value));
      table.lines.push(index + 1);
    } else if (rules.dropMissing && cells.some((cell) => MISSING.test(cell))) {
      dropped++;
    } else if (
      index > last &&
      (SUMMARY.test(line.trim().replace('"', '')) ||
        cells.every((cell) => Number.isNaN(parseNumber(cell, dialect))))
    ) {
      table.notes.push(`Line ${index + 1} is not a row of numbers, and was left out.`);
    } else if (index < first || !repeatable.has(line)) {
      const offender = row.margin === margin ? cells.at(margin + row.values.length) : '';
      const fault =
        offender && row.values.length < width
          ? `${excerpt(offender)} is not a number`
          : `expected ${width} numbers, as on line ${first + 1}, but found ${excerpt(line.trim())}`;
      throw new InputError(`Line ${index + 1}: ${fault}.`);
    }
  }
  checkCount(table.lines.length, rules.mostRows ?? Infinity, 'rows');
  if (dropped > 0) table.notes.push(`${dropped} rows with missing values were left out.`);
  return withoutRowNumbers(table, rules.columns);
}

/** pandas and R write each row's number before it. */
function withoutRowNumbers(table: Table, wanted: number): Table {
  const [numbers] = table.columns;
  const counts = numbers[0] <= 1 && numbers.every((value, i) => value === numbers[0] + i);
  const unnamed = table.header.length > 0 && /^(|#|i|n|no\.?|id|index|row|unnamed.*)$/i.test(table.header[0]);
  return counts && unnamed && table.columns.length > wanted
    ? { ...table, header: table.header.slice(1), columns: table.columns.slice(1) }
    : table;
}

/** Puts the columns that these patterns name first, in that order. Columns that none names keep their order. */
export function withColumns(table: Table, patterns: readonly RegExp[]): Table {
  const named = patterns.map((pattern) => table.header.findIndex((name) => pattern.test(name)));
  const spare = [...table.columns.keys()].filter((i) => !named.includes(i));
  const order = named
    .map((i, slot) => (i >= 0 && named.indexOf(i) === slot ? i : spare.shift()))
    .filter((i) => i !== undefined);
  const notes =
    spare.length > 0 ? [`Only ${order.length} of the ${table.columns.length} columns were used.`] : [];
  return {
    ...table,
    header: order.map((i) => table.header[i] ?? ''),
    columns: order.map((i) => table.columns[i]),
    notes: [...table.notes, ...notes],
  };
}

/** Rows may run either way, but not back and forth. `what` names the first column. */
export function ascending(table: Table, what: string): Table {
  const [x] = table.columns;
  const falls = x[0] > x[x.length - 1];
  const turn = x.findIndex((value, i) => i > 0 && (falls ? value > x[i - 1] : value < x[i - 1]));
  if (turn > 0)
    throw new InputError(
      `Line ${table.lines[turn]}: ${what} turns back, from ${x[turn - 1]} to ${x[turn]}. Sort the rows by it.`,
    );
  if (x[0] === x[x.length - 1])
    throw new InputError(`The table needs at least two rows that differ in ${what}.`);
  return falls
    ? {
        ...table,
        columns: table.columns.map((column) => column.toReversed()),
        lines: table.lines.toReversed(),
      }
    : table;
}
