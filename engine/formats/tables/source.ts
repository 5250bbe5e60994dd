// The text of a table, from whatever file holds it.
import { checkFileSize } from '../../limits.ts';
import { kindOfFile, refuseKind, WORKBOOK } from '../file-kinds.ts';
import { decodeText } from '../text.ts';
import { looksLikeRow } from './cells.ts';
import { chooseSheet, sheetNames, sheetText } from './workbook.ts';

export interface SheetOptions {
  /** Of a workbook: its name, or its number from 1. */
  sheet?: string;
}

export interface TableSource {
  text: string;
  /** The sheet that was read, if the file is a workbook. */
  sheet?: string;
  notes: string[];
}

const ACCEPTED =
  'A table can be CSV, plain text or an .xlsx workbook, and a bore also an OpenWInD or WIDesigner file. Export it as one of these.';

export const sheetsIn = (bytes: Uint8Array): string[] =>
  kindOfFile(bytes) === WORKBOOK ? sheetNames(bytes) : [];

/** A spreadsheet quotes a cell that has line breaks. Its row is put on one line, and blank lines keep the count. */
function unwrapped(text: string): string {
  let owed = 0;
  return !text.includes('"')
    ? text
    : text.replace(/(?<=^|[,;\t])"(?:[^"]|""){0,1000}"(?=[,;\t]|$)|\n/gm, (found) => {
        if (found === '\n') {
          const ends = '\n'.repeat(1 + owed);
          owed = 0;
          return ends;
        }
        const lines = found.split('\n');
        // Otherwise a stray quote and an inch mark could swallow the rows between them.
        if (lines.slice(1).some(looksLikeRow)) return found;
        owed += lines.length - 1;
        return lines.join(' ');
      });
}

/** A sheet whose name `suits` is preferred. */
export function tableSource(
  bytes: Uint8Array,
  { sheet: wanted }: SheetOptions = {},
  suits?: RegExp,
): TableSource {
  checkFileSize(bytes.length);
  if (kindOfFile(bytes) !== WORKBOOK) {
    const text = decodeText(bytes, ACCEPTED);
    return /^\s*\{\s*"/.test(text)
      ? refuseKind('a JSON file', ACCEPTED)
      : { text: unwrapped(text), notes: [] };
  }
  const sheet = chooseSheet(bytes, wanted, suits);
  const others = sheetNames(bytes).filter((name) => name !== sheet);
  const notes =
    wanted === undefined && others.length > 0
      ? [
          `Read the sheet "${sheet}". The workbook also has ${others.map((name) => `"${name}"`).join(', ')}; choose with --sheet.`,
        ]
      : [];
  return { text: sheetText(bytes, sheet), sheet, notes };
}
