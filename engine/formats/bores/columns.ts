// Deciding what each column of a bore's or its holes' table means. Nothing is refused here, so that the window can show
// what was made of any table.
import { isSpaced } from '../tables/cells.ts';
import { checkWidth, damaged, type Row, type Sheet } from '../tables/sheet.ts';
import { excerpt } from '../text.ts';
import type { SheetOptions } from '../tables/source.ts';
import { isLength, MILLIMETRES, parseLength, type NamedUnit, type Unit } from './lengths.ts';
import { cluesIn, readName, type Clues, type Name } from './names.ts';
import type { Block } from './openwind.ts';

export interface BoreOptions extends SheetOptions {
  /** These three overrule what the table seems to say. */
  unit?: Unit;
  diameter?: boolean;
  fromBell?: boolean;
  /** They only fill in what the table does not say. */
  onlyUnstated?: boolean;
  /** A name for each column in place of the header's, such as "diameter (in)" or "skip". It overrules everything. */
  columns?: readonly (string | undefined)[];
}

export type Meaning = 'position' | 'radius' | 'diameter' | 'circumference' | 'area' | 'chimney' | 'label';

export interface Column {
  index: number;
  meaning: Meaning;
  unit: NamedUnit;
  fromBell: boolean;
  /** Nothing said what the unit is. */
  unitAssumed: boolean;
}

export interface Reading {
  position?: Column;
  size?: Column;
  chimney?: Column;
  label?: Column;
  /** What was assumed, each with the option that overrules it. */
  notes: string[];
  /** Why the table cannot be read without being told more. */
  refusal?: string;
}

const SIZES = ['radius', 'diameter', 'circumference', 'area', 'size'];
/** Two columns that agree this closely give the same thing in other units. */
const SAME_SHARE = 0.02;

export const nameOf = ({ header }: Sheet, index: number): string =>
  header[index] ? excerpt(header[index]) : `column ${index + 1}`;

/** In millimetres. A size is a radius. */
export function lengthAt(sheet: Sheet, row: Row, { index, unit, meaning }: Column): number {
  checkWidth(sheet, row, isLength);
  const cell = row.cells[index] ?? '';
  // A cell that was typed by hand may have the other decimal mark, unless that could be one between thousands.
  const typed = /^\d+[.,](\d{1,2}|\d{4,})$/.test(cell) ? cell.replace(/[.,]/, sheet.dialect.decimal) : cell;
  const length = parseLength(typed, sheet.dialect);
  if (!length) throw damaged(sheet, row, index);
  const scale = MILLIMETRES[length.unit ?? unit];
  if (meaning === 'area')
    return Math.sign(length.value) * scale * Math.sqrt(Math.abs(length.value) / Math.PI);
  return (
    (length.value * scale) / (meaning === 'diameter' ? 2 : meaning === 'circumference' ? 2 * Math.PI : 1)
  );
}

/** Between single spaces, "1 1/2" may be one number or two. Only a header, or rows that are all alike, can tell. */
function splitFraction({ dialect, rows, header }: Sheet): string | undefined {
  const row =
    dialect.separator === ' '
      ? rows.find(({ cells }) => /(^| )\d+ \d+\/\d/.test(cells.join(' ')))
      : undefined;
  const width = header.length || 2;
  return row && rows.some(({ cells }) => cells.length !== width)
    ? `Line ${row.line}: a space may part two cells or a whole number from its fraction. Write 1-1/2, or put tabs or commas between the cells.`
    : undefined;
}

/** What one table says, and what the user says, about its columns. */
export class Columns {
  readonly notes: string[] = [];
  refusal?: string;
  /** The option with which the user names these columns. */
  option = '--columns';
  /** The columns that hold lengths, apart from those that only number the rows. */
  readonly lengths: number[];
  readonly #names: Name[];
  readonly #clues: Clues;
  readonly #sheet: Sheet;
  readonly #block: Block;
  readonly #options: BoreOptions;

  constructor(
    sheet: Sheet,
    block: Block,
    options: BoreOptions,
    header: readonly string[],
    comments: readonly string[],
  ) {
    [this.#sheet, this.#block, this.#options] = [sheet, block, options];
    const width = Math.max(
      header.length,
      options.columns?.length ?? 0,
      ...sheet.values.map((index) => index + 1),
    );
    this.#names = Array.from({ length: width }, (_, i) => readName(options.columns?.[i] || header[i] || ''));
    // Beside "d_out", "d_in" is the inner wall and not in inches.
    if (header.some((name) => /out$/i.test(name)))
      for (const [i, name] of this.#names.entries())
        if (/in$/i.test(header[i] ?? '') && !this.#chosen(i) && SIZES.includes(name.quantity ?? ''))
          Object.assign(name, { wall: 'inner', unit: undefined });
    const glue = isSpaced(sheet.dialect) ? ' ' : ', ';
    const titles = sheet.titles.map(({ cells }) =>
      cells.length === 2 && /^unit|^einheit/i.test(cells[0]) ? cells.join(' ') : cells.join(glue),
    );
    this.#clues = cluesIn([...titles, ...comments]);
    this.refusal = splitFraction(sheet);
    const present = [...this.#names.keys()].filter(
      (i) => sheet.values.includes(i) || this.#names[i].quantity !== undefined,
    );
    this.lengths = present.filter(
      (i) =>
        this.#holdsLengths(i) &&
        !['skip', 'label'].includes(this.#names[i].quantity ?? '') &&
        !this.#numbersRows(i, present.length),
    );
  }

  name(index: number): Name {
    return this.#names[index];
  }

  /** The columns of lengths that are named for any of these. */
  named(...quantities: (Name['quantity'] | undefined)[]): number[] {
    return this.lengths.filter((i) => quantities.includes(this.#names[i].quantity));
  }

  sizes(): number[] {
    return this.lengths.filter((i) => SIZES.includes(this.#names[i].quantity ?? ''));
  }

  /** The first column that is named as labels, or else the first that holds no lengths. */
  labels(passed: readonly number[]): number | undefined {
    const others = [...this.#names.keys()].filter((i) => !this.lengths.includes(i) && !passed.includes(i));
    const filled = (i: number): boolean => this.#sheet.rows.every(({ cells }) => cells[i]);
    return (
      others.find((i) => this.#names[i].quantity === 'label') ??
      others.find((i) => this.#names[i].quantity !== 'skip' && filled(i) && i < this.lengths[0])
    );
  }

  /** The best of some columns by rank, the lowest first. Equals must agree, or the table is refused. */
  best(
    indices: readonly number[],
    what: string,
    rank: (name: Name) => number,
    make: (index: number) => Column,
  ): number | undefined {
    const ranks = indices.map((i) => (this.#chosen(i) ? -1 : rank(this.#names[i])));
    const [first, ...equals] = indices.filter((_, k) => ranks[k] === Math.min(...ranks));
    const notes = this.notes.length;
    const rival = equals.find((other) => !this.#agree(make(first), make(other)));
    this.notes.length = notes;
    if (rival !== undefined)
      this.refusal ??= `Both ${nameOf(this.#sheet, first)} and ${nameOf(this.#sheet, rival)} could be the ${what}. Say which with ${this.option}.`;
    return first;
  }

  position(index: number, fellow?: number): Column {
    const { from } = this.#names[index];
    const said =
      from === 'bell' || from === 'entrance' ? from === 'bell' : this.#clues.from ? true : undefined;
    const fromBell = this.#chosen(index)
      ? from === 'bell'
      : (this.#overruled(this.#options.fromBell, said) ?? false);
    const told = this.#chosen(index) || this.#options.fromBell !== undefined;
    if (fromBell && !told)
      this.notes.push(
        `Took ${nameOf(this.#sheet, index)} as measured from the bell; --no-from-bell overrules that.`,
      );
    if (from === 'unknown' && !fromBell && !told)
      this.notes.push(
        `Took ${nameOf(this.#sheet, index)} as measured from the entrance. If it is from the bell, use --from-bell.`,
      );
    return { index, meaning: 'position', fromBell, ...this.#unit(index, 'position', fellow) };
  }

  /** With `literal`, the name says nothing of radius or diameter, as in OpenWInD. */
  size(index: number, fellow?: number, literal = false): Column {
    const { quantity } = this.#names[index];
    const own = (['radius', 'diameter', 'circumference', 'area'] as const).find(
      (each) => each === quantity && (!literal || this.#chosen(index)),
    );
    const declared =
      this.#block.diameter === undefined ? undefined : this.#block.diameter ? 'diameter' : 'radius';
    const given =
      this.#options.diameter === undefined ? undefined : this.#options.diameter ? 'diameter' : 'radius';
    const said = declared === 'diameter' ? declared : (own ?? declared ?? this.#clues.size);
    const meaning =
      (this.#chosen(index) ? own : undefined) ??
      this.#overruled<Meaning>(given, said) ??
      (quantity === 'size' ? 'diameter' : 'radius');
    const name = nameOf(this.#sheet, index);
    if (!given && !own && meaning === 'diameter' && !declared)
      this.notes.push(`Took ${name} as diameters; --no-diameter overrules that.`);
    if (!given && !own && meaning === 'radius' && (!said || quantity === 'diameter'))
      this.notes.push(
        `Took ${name} as radii${literal || !this.#sheet.header[index] ? ', as OpenWInD does' : ''}. If they are diameters, use --diameter.`,
      );
    return { index, meaning, fromBell: false, ...this.#unit(index, 'size', fellow) };
  }

  other(index: number, meaning: Meaning, fellow?: number): Column {
    return { index, meaning, fromBell: false, ...this.#unit(index, 'all', fellow) };
  }

  #chosen(index: number): boolean {
    return Boolean(this.#options.columns?.[index]);
  }

  #overruled<Value>(given: Value | undefined, said: Value | undefined): Value | undefined {
    return this.#options.onlyUnstated ? (said ?? given) : (given ?? said);
  }

  #cells(index: number): ReturnType<typeof parseLength>[] {
    return this.#sheet.rows.map(({ cells }) => parseLength(cells[index] ?? '', this.#sheet.dialect));
  }

  #holdsLengths(index: number): boolean {
    // In a table of one row, a damaged cell leaves only the header to go by.
    const named = this.#sheet.rows.length === 1 && this.#names[index].unit !== undefined;
    return (
      this.#sheet.values.includes(index) || this.#chosen(index) || named || this.#cells(index).some(Boolean)
    );
  }

  /** pandas, R and many people number their rows, and may call that column "ID". */
  #numbersRows(index: number, columns: number): boolean {
    const { quantity, unit } = this.#names[index];
    const values = this.#cells(index).map((length) => length?.value ?? NaN);
    const counts = values[0] <= 1 && values.every((value, i) => value === values[0] + i);
    const unnamed =
      quantity === undefined
        ? index === this.#sheet.values[0] && this.#sheet.header.length > 0
        : /^id$/i.test(this.#sheet.header[index] ?? '');
    return counts && unnamed && !unit && columns > 2 && !this.#chosen(index);
  }

  #agree(a: Column, b: Column): boolean {
    return this.#sheet.rows.every((row) => {
      if (![a, b].every(({ index }) => isLength(row.cells[index] ?? '', this.#sheet.dialect))) return true;
      const [first, second] = [a, b].map((column) =>
        lengthAt({ ...this.#sheet, header: row.cells, commented: false }, row, column),
      );
      return Math.abs(first - second) <= SAME_SHARE * Math.max(Math.abs(first), 10);
    });
  }

  #ownUnit(index: number, kind: keyof Clues['units']): NamedUnit | undefined {
    const { units } = this.#clues;
    return (
      this.#names[index].unit ??
      this.#cells(index).find((length) => length?.unit)?.unit ??
      units[kind] ??
      units.all
    );
  }

  #unit(index: number, kind: keyof Clues['units'], fellow?: number): Pick<Column, 'unit' | 'unitAssumed'> {
    const { unit: chosen, strangeUnit } = this.#names[index];
    const name = nameOf(this.#sheet, index);
    if (chosen && this.#chosen(index)) return { unit: chosen, unitAssumed: false };
    const stated =
      this.#block.unit ?? this.#overruled<NamedUnit>(this.#options.unit, this.#ownUnit(index, kind));
    if (stated) return { unit: stated, unitAssumed: false };
    if (strangeUnit !== undefined)
      this.refusal ??= `The unit ${excerpt(strangeUnit)} of ${name} is not known. Give one with --unit.`;
    const fractions = this.#cells(index).some((length) => length?.fraction);
    const fellows =
      fellow === undefined
        ? undefined
        : (this.#ownUnit(fellow, kind === 'position' ? 'size' : 'position') ??
          (this.#cells(fellow).some((length) => length?.fraction) ? 'in' : undefined));
    const unit = fractions ? 'in' : (fellows ?? 'm');
    const why = fractions
      ? 'because it has fractions'
      : fellows
        ? `like ${nameOf(this.#sheet, fellow as number)}`
        : '';
    const note = why
      ? `Took ${name} to be in ${unit}, ${why}; --unit overrules that.`
      : 'No unit is given, so lengths were taken as metres, as OpenWInD does; --unit overrules that.';
    if (!this.notes.includes(note)) this.notes.push(note);
    return { unit, unitAssumed: true };
  }
}
