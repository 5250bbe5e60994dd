// A table whose values are all plain numbers.
import { InputError } from '../../errors.ts';
import { isNumber, parseNumber } from './cells.ts';
import { checkWidth, damaged, readSheet } from './sheet.ts';

export interface Table {
  /** One name for each column, or none at all. */
  header: string[];
  /** The header is only a comment, which may not change the order of the columns. */
  commented: boolean;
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

const MISSING = /^([+-]?nan|n\/?a|#n\/a|null)$/i;

/** As accountants write them: in brackets, or with the minus behind. */
const ODD_NEGATIVE = /^(\(\d[\d.,e+-]*\)|\d[\d.,e+-]*-)$/i;

export function readTable(text: string, rules: TableRules): Table {
  const sheet = readSheet(text, { least: rules.columns, mostRows: rules.mostRows });
  const { values, dialect, commented, notes } = sheet;
  for (const row of sheet.rows) {
    // Such a column would otherwise pass for text, and be left out.
    const odd = row.cells.findIndex((cell) => ODD_NEGATIVE.test(cell));
    if (odd >= 0 && sheet.rows.some(({ cells }) => isNumber(cells[odd] ?? '', dialect)))
      throw damaged(sheet, row, odd);
  }
  const header = sheet.header.length > 0 ? values.map((column) => sheet.header[column]) : [];
  const table: Table = { header, commented, columns: values.map(() => []), lines: [], notes };
  let dropped = 0;
  for (const row of sheet.rows) {
    const numbers = values.map((column) => parseNumber(row.cells[column] ?? '', dialect));
    const missing = numbers.findIndex(Number.isNaN);
    if (missing >= 0 && rules.dropMissing && row.cells.some((cell) => MISSING.test(cell))) {
      dropped++;
      continue;
    }
    if (missing >= 0) throw damaged(sheet, row, values[missing]);
    checkWidth(sheet, row);
    numbers.forEach((value, i) => table.columns[i].push(value));
    table.lines.push(row.line);
  }
  if (dropped > 0) notes.push(`${dropped} rows with missing values were left out.`);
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
  const inOrder =
    named.every((i, slot) => i === slot || i < 0) || named.every((i, slot) => i > (named[slot - 1] ?? -1));
  if (table.commented && !inOrder) return withColumns({ ...table, header: [], commented: false }, patterns);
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
export function ascending<Rows extends Pick<Table, 'columns' | 'lines'>>(table: Rows, what: string): Rows {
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
