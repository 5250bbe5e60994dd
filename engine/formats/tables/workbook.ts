// One sheet of an .xlsx workbook as text, with a line for each row, so that it is read like any other table.
import { read, utils, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { dsvFormat } from 'd3-dsv';
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { InputError, messageOf } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';

/** So little unpacks to at most 17 MB, which bounds how far past the limit a bomb gets. */
const PIECE_BYTES = 16_384;
const MOST_COLUMNS = 1000;

function joined(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The same archive with only its XML, and no compression. The sizes that an archive declares may be false. */
function unpacked(bytes: Uint8Array): Uint8Array {
  const files = new Map<string, Uint8Array>();
  let [total, open] = [0, 0];
  const archive = new Unzip((file) => {
    if (!/\.(xml|rels)$/i.test(file.name)) return;
    const pieces: Uint8Array[] = [];
    open++;
    file.ondata = (error, piece, last) => {
      if (error) throw error;
      if ((total += piece.length) > LIMITS.fileBytes)
        throw new InputError('Unpacked, the workbook is over the limit of 50 MB.');
      pieces.push(piece);
      if (last && open--) files.set(file.name, joined(pieces));
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    archive.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
  if (open > 0) throw new Error('it is cut short');
  return zipSync(Object.fromEntries(files), { level: 0 });
}

/** The window reads the same file again for each choice that is made. */
const opened = new WeakMap<Uint8Array, WorkBook>();

function workbookOf(bytes: Uint8Array): WorkBook {
  try {
    const options = { type: 'array', cellDates: true, cellHTML: false, WTF: false } as const;
    const workbook = opened.get(bytes) ?? read(unpacked(bytes), options);
    opened.set(bytes, workbook);
    return workbook;
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`The workbook is damaged: ${messageOf(error).split('\n')[0]}.`);
  }
}

const addressesOf = (sheet: WorkSheet | undefined): string[] =>
  Object.keys(sheet ?? {}).filter((key) => !key.startsWith('!'));

/** A number keeps all its digits, however it is shown. A date stays one, since Excel makes dates of typed fractions. */
function textOf({ t: type, v: value, w: shown }: CellObject): string {
  if (value instanceof Date) return `the date ${value.toISOString().slice(0, 10)}`;
  return (type === 'n' ? String(value) : (shown ?? String(value ?? ''))).replace(/\s+/g, ' ');
}

/** Those that hold anything, with the hidden ones last. */
export function sheetNames(bytes: Uint8Array): string[] {
  const { SheetNames: names, Sheets: sheets, Workbook: about } = workbookOf(bytes);
  const hidden = (name: string): number => Number(Boolean(about?.Sheets?.[names.indexOf(name)]?.Hidden));
  return names.filter((name) => addressesOf(sheets[name]).length > 0).sort((a, b) => hidden(a) - hidden(b));
}

/** `wanted` is a name, or a number from 1. Without it, the first that `suits` is taken, or else the first of all. */
export function chooseSheet(bytes: Uint8Array, wanted: string | undefined, suits?: RegExp): string {
  const names = sheetNames(bytes);
  if (names.length === 0) throw new InputError('The workbook is empty.');
  if (wanted === undefined) return names.find((name) => suits?.test(name)) ?? names[0];
  const numbered = workbookOf(bytes).SheetNames[Number(wanted) - 1];
  const name =
    names.find((each) => each.toLowerCase() === wanted.toLowerCase()) ??
    names.find((each) => each === numbered);
  if (name === undefined)
    throw new InputError(
      `The workbook has no sheet "${wanted}" with anything in it. It has ${names.map((each) => `"${each}"`).join(', ')}.`,
    );
  return name;
}

export function sheetText(bytes: Uint8Array, name: string): string {
  const sheet = workbookOf(bytes).Sheets[name];
  const rows: string[][] = [];
  let filled = 0;
  for (const address of addressesOf(sheet)) {
    const { r: row, c: column } = utils.decode_cell(address);
    if (column >= MOST_COLUMNS || row > 2 ** 20 || (filled += column + 1) > 20 * LIMITS.fileBytes)
      throw new InputError(`The sheet "${name}" has a cell at ${address}, far outside any table.`);
    (rows[row] ??= [])[column] = textOf(sheet[address] as CellObject);
  }
  return dsvFormat(';').formatRows(Array.from(rows, (cells = []) => Array.from(cells, (cell = '') => cell)));
}
