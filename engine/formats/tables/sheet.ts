// The one reader for tables, as people, instruments and spreadsheets save them. It finds the rows, the header and the
// titles. What the columns mean is left to those who ask.
import { InputError } from '../../errors.ts';
import { checkCount } from '../../limits.ts';
import { excerpt, linesOf } from '../text.ts';
import {
  cellsOf,
  COLUMNS,
  detectDialect,
  holdsData,
  isBlank,
  isComment,
  isNumber,
  isSpaced,
  type Dialect,
  type IsValue,
} from './cells.ts';
import { isUnitCell, namesIn, type Shape } from './header.ts';

export interface SheetRules {
  /** The fewest values that a row has. */
  least: number;
  /** Numbers, unless this says otherwise. */
  isValue?: IsValue;
  /** What they are called in a message. */
  values?: string;
  mostRows?: number;
}

export interface Row {
  line: number;
  cells: string[];
}

export interface Sheet {
  dialect: Dialect;
  /** The columns that hold values in most rows. */
  values: number[];
  /** A name for each column, with its unit, or none at all. */
  header: string[];
  /** The header is only a comment, which may not choose the columns. */
  commented: boolean;
  /** Lines of text above and below the table, nearest first, and its comments. */
  titles: Row[];
  comments: string[];
  /** Every row, damaged or not. */
  rows: Row[];
  notes: string[];
}

const SAMPLED_ROWS = 2000;
const TOTAL = /^(totals?|sum|mean|average|summe|somme|suma|totale|gesamt)\b/i;
const FOOTER = /^(count|end|source|notes?)\b/i;
/** What stands where a value should: a spreadsheet's error, a dash, or a number with a slip in it. */
const isWreck = (cell: string): boolean =>
  cell !== '' && /^[-+.]?\p{Nd}(?!\/[a-z])|^#.|^([+-]?(nan|inf|infinity)|n\/?a|null|\?+)$/iu.test(cell);

export const fault = (line: number, message: string): InputError =>
  new InputError(`Line ${line}: ${message}.`);

/** Tabs that only line the columns up leave empty cells, which differ from row to row. */
function withoutAlignment(lines: readonly string[], dialect: Dialect): Dialect {
  if (dialect.separator !== '\t') return dialect;
  const rows = lines.map((line) => cellsOf(line, dialect));
  const counts = new Set(rows.map((cells) => cells.filter(Boolean).length));
  const patterns = new Set(rows.map((cells) => cells.map(Boolean).join()));
  return counts.size === 1 && patterns.size > 1 ? { ...dialect, separator: COLUMNS } : dialect;
}

function shapeOf(
  lines: readonly string[],
  found: Dialect,
  { least, isValue = isNumber }: SheetRules,
): Shape | undefined {
  const stride = Math.ceil(lines.length / SAMPLED_ROWS);
  const sample = lines.filter(
    (line, i) =>
      i % stride === 0 && cellsOf(line, found).filter((cell) => isValue(cell, found)).length >= least,
  );
  const dialect = withoutAlignment(sample, found);
  const rows = sample.map((line) => cellsOf(line, dialect));
  const widest = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const counts = Array.from(
    { length: widest },
    (_, column) => rows.filter((cells) => isValue(cells[column] ?? '', dialect)).length,
  );
  const columns = (share: (count: number) => boolean): number[] =>
    [...counts.keys()].filter((column) => share(counts[column]));
  const most = columns((count) => 2 * count > rows.length);
  const values = most.length >= least ? most : columns((count) => count > 0);
  const whole = rows.filter((cells) => values.every((column) => isValue(cells[column] ?? '', dialect)));
  const widths = (whole.length > 0 ? whole : rows).map(({ length }) => length);
  const counters = values.filter((column) =>
    rows.every((cells, i) => Number(cells[column]) === Number(rows[0][column]) + i),
  );
  return rows.length > 0
    ? { dialect, values, counters, widths: [Math.min(...widths), Math.max(...widths)] }
    : undefined;
}

/** The header's lower line holds units, or finishes names that the line above begins. */
function completes(lower: readonly string[], values: readonly number[]): boolean {
  const names = values.map((column) => lower[column]);
  const { size } = new Set(names);
  return names.every(isUnitCell) || names.includes('') || (size > 1 && size < names.length);
}

export function readSheet(text: string, rules: SheetRules): Sheet {
  const { least, isValue = isNumber, mostRows = Infinity } = rules;
  const lines = linesOf(text, mostRows, holdsData);
  const data = lines.filter(holdsData);
  const { dialect: found, doubt } = detectDialect(data, least, isValue);
  const shape = shapeOf(data, found, rules);
  if (!shape) {
    const suspect = Math.max(
      0,
      lines.findIndex((line) => /^\s*[-+.\d]/.test(line)),
    );
    throw new InputError(
      `No line has ${least === 1 ? 'any' : least} ${rules.values ?? 'numbers'}. Line ${suspect + 1} is ${excerpt(lines[suspect])}.`,
    );
  }
  const { dialect, values, widths } = shape;
  const all = lines.flatMap((line, i): Row[] =>
    holdsData(line) ? [{ line: i + 1, cells: cellsOf(line, dialect) }] : [],
  );
  const holds = ({ cells }: Row, column: number): boolean => isValue(cells[column] ?? '', dialect);
  const isWhole = (row: Row): boolean => values.every((column) => holds(row, column));
  const isRowLike = (row: Row): boolean =>
    values.some((column) => holds(row, column) || isWreck(row.cells[column] ?? ''));
  const textOf = ({ line }: Row): string => lines[line - 1];
  const namesOf = (row: Row | undefined): string[] | undefined => {
    const names = row && !isRowLike(row) ? namesIn(textOf(row), shape) : undefined;
    return names && names.filter(Boolean).length >= Math.min(2, values.length) ? names : undefined;
  };

  // Upwards from the first whole row: damaged rows, then the header, then titles.
  const whole = all.some(isWhole) ? all.findIndex(isWhole) : all.findIndex(isRowLike);
  let first = whole;
  while (first > 0 && isRowLike(all[first - 1])) first--;
  const lower = namesOf(all[first - 1]);
  // Without a header above it, a line such as "Temperature,20" or "Chanter 12, of 1990" is a title.
  const isTitle = ({ cells }: Row): boolean =>
    /^\p{L}{4,}(?!.*\d)/u.test(cells[0]) && (values[0] === 0 || cells.length > widths[1]);
  if (!lower)
    first = Math.max(
      first,
      all.slice(0, whole).findLastIndex((row) => isTitle(row) || row.cells.length > widths[1] + 1) + 1,
    );
  const upper = lower && completes(lower, values) ? namesOf(all[first - 2]) : undefined;
  const above = all.slice(0, first - Number(Boolean(lower)) - Number(Boolean(upper)));
  const named = Array.from({ length: Math.max(lower?.length ?? 0, upper?.length ?? 0) }, (_, i) =>
    `${upper?.[i] ?? ''} ${lower?.[i] ?? ''}`.trim(),
  );

  const last = all.findLastIndex(isWhole);
  const opening = ({ cells }: Row): string => cells.find(Boolean) ?? '';
  const isFooter = (row: Row, index: number): boolean =>
    (index >= last && index > first && TOTAL.test(opening(row))) ||
    (index > last && last >= 0 && (FOOTER.test(opening(row)) || !isRowLike(row)));
  const repeatable = new Set(
    all
      .slice(0, first)
      .filter((row) => !isRowLike(row))
      .map(textOf),
  );
  const below = all.filter(isFooter);
  const rows = all.filter(
    (row, index) => index >= first && !isFooter(row, index) && !repeatable.has(textOf(row)),
  );
  checkCount(rows.length, mostRows, 'rows');

  const comments = lines
    .filter((line) => isComment(line) && !/^\s*!/.test(line))
    .map((line) => line.replace(/^"?\s*(#+|%+|\/\/)/, ''));
  const lastComment = lines
    .slice(0, all[first].line - 1)
    .findLast((line) => !isBlank(line) && !/^\s*(#[-=#\s]*$|!)/.test(line));
  const remarked =
    !lower && lastComment && isComment(lastComment) ? commentedNames(lastComment, shape) : undefined;
  const leftOut = [...above.filter((row, i) => i === first - 1 && isRowLike(row)), ...below];
  return {
    dialect,
    values: [...values],
    header: remarked ?? named,
    commented: remarked !== undefined,
    titles: [...above.reverse(), ...below],
    comments,
    rows,
    notes: [
      ...(doubt ? [doubt] : []),
      ...leftOut.map(
        ({ line }) => `Line ${line} is not a row of ${rules.values ?? 'numbers'}, and was left out.`,
      ),
    ],
  };
}

/** A comment stands for a header only if it has exactly one name for each column, however it is lined up. */
function commentedNames(comment: string, shape: Shape): string[] | undefined {
  const text = comment.replace(/^"?\s*(#+|%+|\/\/)/, '').trim();
  const dialects = [shape.dialect, { ...shape.dialect, separator: ' ' }];
  return dialects
    .map((dialect) => namesIn(text, { ...shape, dialect }, true))
    .find((names) => names?.every(Boolean));
}

/** Throws if the row has a value beyond its last column, which would have shifted the others. */
export function checkWidth(
  { header, values, dialect, commented }: Sheet,
  { line, cells }: Row,
  isValue: IsValue = isNumber,
): void {
  const width = Math.max(commented ? 0 : header.length, values[values.length - 1] + 1);
  if (cells.length <= width) return;
  // A decimal comma that was not quoted pushes its digits into a column of remarks.
  const spills =
    dialect.separator === ',' && !values.includes(width - 1) && isValue(cells[width - 1], dialect);
  const remark = isSpaced(dialect) && !values.includes(width - 1);
  if (spills || (!remark && isValue(cells[width], dialect)))
    throw fault(
      line,
      `expected ${width} ${header.length > 0 ? 'cells' : 'numbers'}, but found ${excerpt(cells.join(' | '))}`,
    );
}

/** For a cell that should have held a value. */
export function damaged(
  { values }: Sheet,
  { line, cells }: Row,
  column: number,
  what = 'a number',
): InputError {
  const cell = cells.at(column);
  return fault(
    line,
    cell
      ? `${excerpt(cell)} is not ${what}`
      : `expected ${values.length} ${what === 'a number' ? 'numbers' : 'values'}, but column ${column + 1} is empty`,
  );
}
