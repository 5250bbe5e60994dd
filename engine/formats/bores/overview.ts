// A table as it stands in its file, with what each column was taken for, so that the user can see and correct that.
import { InputError } from '../../errors.ts';
import type { Row } from '../tables/sheet.ts';
import { tableSource } from '../tables/source.ts';
import { chartTable } from './chart.ts';
import type { BoreOptions, Column } from './columns.ts';
import { blockOf, SHEET_NAMES, type BorePart } from './files.ts';
import { readHoleColumns } from './holes.ts';
import type { NamedUnit } from './lengths.ts';
import { readProfileColumns } from './profile.ts';
import { isXml } from './widesigner.ts';

/** What a column can be called in `BoreOptions.columns`, and the role that this gives it. One column has each role. */
export const COLUMN_ROLES = {
  position: 'along',
  'from bell': 'along',
  radius: 'across',
  diameter: 'across',
  circumference: 'across',
  area: 'across',
  chimney: 'height',
  label: 'name',
  skip: undefined,
} as const;

export interface ColumnChoice {
  name: keyof typeof COLUMN_ROLES;
  unit: NamedUnit;
}

export interface Overview {
  header: string[];
  rows: Row[];
  /** A chart and OpenWInD's segments have no columns to choose. */
  choices?: ColumnChoice[];
}

export const hasUnit = ({ name }: ColumnChoice): boolean => name !== 'skip' && name !== 'label';

function choicesOf(width: number, taken: readonly (Column | undefined)[]): ColumnChoice[] {
  const columns = taken.filter((column) => column !== undefined);
  return Array.from({ length: width }, (_, index) => {
    const column = columns.find((each) => each.index === index);
    if (!column) return { name: 'skip', unit: columns.at(0)?.unit ?? 'mm' };
    return {
      name: column.meaning === 'position' && column.fromBell ? 'from bell' : column.meaning,
      unit: column.unit,
    };
  });
}

function overviewOfText(text: string, part: BorePart, options: BoreOptions): Overview {
  const block = blockOf(text, part);
  if (part === 'chart') {
    const { header, rows } = chartTable(block);
    return { header: header.cells, rows };
  }
  const reading = part === 'bore' ? readProfileColumns(block, options) : readHoleColumns(block, options);
  if ('segments' in reading && reading.segments) return { header: [], rows: reading.segments };
  const { sheet, position, size, chimney, label } = reading;
  const width = sheet.rows.reduce((most, { cells }) => Math.max(most, cells.length), sheet.header.length);
  return {
    header: sheet.header,
    rows: sheet.rows,
    choices: choicesOf(width, [position, size, chimney, label]),
  };
}

/** Undefined if the file holds no table. The import itself says why. */
export function overviewOf(bytes: Uint8Array, part: BorePart, options: BoreOptions): Overview | undefined {
  try {
    const { text } = tableSource(bytes, options, SHEET_NAMES[part]);
    return isXml(text) ? undefined : overviewOfText(text, part, options);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The option `columns` after one choice has changed. A column that had the same role gives it up. */
export function columnsWith(choices: readonly ColumnChoice[], index: number, choice: ColumnChoice): string[] {
  return choices.with(index, choice).map((each, i) => {
    if (i !== index && COLUMN_ROLES[each.name] === COLUMN_ROLES[choice.name]) return 'skip';
    return hasUnit(each) ? `${each.name} (${each.unit})` : each.name;
  });
}
