import { InputError } from '../errors.ts';
import { checkFileSize } from '../limits.ts';
import { kindOfFile, refuseKind } from './file-kinds.ts';

const MOST_PADDING = 4096;
const MOST_TITLES = 1000;
/** Twice the longest table that anything reads, so that no file is split into more lines than fit in memory. */
const MOST_LINES = 2_000_000;

function utf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const character = (_: unknown, i: number): string =>
    String.fromCodePoint(Math.min(view.getUint32(4 * i + 4, littleEndian), 0x10ffff));
  return Array.from({ length: (bytes.length >> 2) - 1 }, character).join('');
}

function decode(bytes: Uint8Array): string {
  const starts = (...mark: number[]): boolean => mark.every((byte, i) => bytes[i] === byte);
  if (starts(0xff, 0xfe, 0, 0) || starts(0, 0, 0xfe, 0xff)) return utf32(bytes, bytes[0] === 0xff);
  // Without a mark, UTF-16 shows itself by a zero in every other byte of its digits.
  const zeros = (parity: number): boolean =>
    bytes.subarray(0, 200).filter((byte, i) => i % 2 === parity && byte === 0).length >
    Math.min(bytes.length, 200) / 4;
  if (starts(0xff, 0xfe) || (zeros(1) && !zeros(0))) return new TextDecoder('utf-16le').decode(bytes);
  if (starts(0xfe, 0xff) || (zeros(0) && !zeros(1))) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Numbers read the same in every legacy code page, so the commonest one will do for the labels.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Old programs end a file with Ctrl-Z, and some loggers fill its last block with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > text.length - MOST_PADDING && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  return text.slice(0, end);
}

/** The one place where a file's bytes become text: any common encoding in, and plain line ends out. */
export function decodeText(bytes: Uint8Array, accepted = 'Only text can be read here.'): string {
  checkFileSize(bytes.length);
  const kind = kindOfFile(bytes);
  if (kind) refuseKind(kind, accepted);
  const text = withoutPadding(decode(bytes).replaceAll('\uFEFF', ''));
  if (text.includes('\0')) refuseKind('not a text file', accepted);
  if (text.trim() === '') throw new InputError('The file is empty.');
  return text.replace(/\r+\n?|[\u0085\u2028]/g, (end) =>
    end.endsWith('\n') ? '\n' : '\n'.repeat(end.length),
  );
}

/** Refuses far more lines than `mostRows` before any is parsed. A few may be titles, so the caller checks the exact count. */
export function linesOf(text: string, mostRows: number, holdsData: (line: string) => boolean): string[] {
  const lines = text.split('\n', MOST_LINES + 1);
  const rows = lines.filter(holdsData).length;
  const cut = lines.length > MOST_LINES;
  if (rows > mostRows + MOST_TITLES || cut) {
    const [limit, what] = rows > mostRows ? [mostRows, 'rows'] : [MOST_LINES, 'lines'];
    throw new InputError(`The file is over the limit of ${limit.toLocaleString('en-US')} ${what}.`);
  }
  return lines;
}

export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes, 'A JSON file is expected here.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position ? ` on line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(
      `This is not valid JSON${line}: ${message.replace(/ in JSON at position.*/, '').replace(/\s+/g, ' ')}.`,
    );
  }
}

/** A piece of the user's file, short enough for a message. */
export const excerpt = (text: string): string =>
  JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
