// How a file separates its cells and writes its numbers.
import { dsvFormat } from 'd3-dsv';

export interface Dialect {
  /** A space stands for any run of spaces and tabs, and `COLUMNS` for a run of at least two. */
  separator: string;
  decimal: '.' | ',';
  /** Thousands may be grouped. */
  grouped: boolean;
}

/** Whether a cell is one of the table's values rather than a word about them. */
export type IsValue = (cell: string, dialect: Dialect) => boolean;

export const COLUMNS = '  ';

/** Plainer readings come first, and win a tie: 1.234 and 1,234 are both a little over one unless the rest says otherwise. */
const DIALECTS: Dialect[] = [false, true].flatMap((grouped) =>
  ['\t', ';', ',', '|', COLUMNS, ' '].flatMap((separator) =>
    (['.', ','] as const).map((decimal) => ({ separator, decimal, grouped })),
  ),
);
const SAMPLED_LINES = 400;
const ERRORS = String.raw`n\/a|name\?|(?:div\/0|value|ref|num|null|wert|bezug|zahl|valeur|nombre|valore|rif|¡ref|¡valor)!|nv\b|#{2,}\s*[,;\t]`;
/** A spreadsheet's error values also start with #, and so does the name of a column of row numbers. */
const COMMENT = new RegExp(String.raw`^"?\s*(#(?!${ERRORS}|"?[,;]\s*"?\p{L})|%|\/\/|!|sep=.$)`, 'iu');
/** The # of "C#" or "hole #1" starts none. */
const LATE_COMMENT = new RegExp(
  String.raw`((?<=\s)(#(?!\d|${ERRORS})|\/\/)|(?<=\d)#|(?<=\d\s+)#(?=\d)).*`,
  'iu',
);

/** A length keeps the unit that follows it. */
const SPACED_CELL =
  /"[^"\t]*"(?=\s|$)|[^ \t]*\d (?:[cm]?m|in(?! (?:the|an?) )|inch(?:es)?|zoll|pouces?|pulgadas?|pollici)(?=\s|$)|[^ \t]+/gi;

export const isBlank = (line: string): boolean =>
  /^[\s,;|"]*$/.test(line) || /^[\s|:+]*[-=_]{3}[-=_\s|:+]*$/.test(line);
export const isComment = (line: string): boolean => COMMENT.test(line);
export const holdsData = (line: string): boolean => !isBlank(line) && !isComment(line);
/** In any dialect: two cells running hold numbers. */
export const looksLikeRow = (line: string): boolean =>
  /(^|[\s,;|])[\d.]+\s*[\s,;|]\s*[\d.]+"?([\s,;|]|$)/.test(line);
export const isSpaced = ({ separator }: Dialect): boolean => separator.trim() === '';

export function parseNumber(cell: string, { decimal, grouped, separator }: Dialect): number {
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

export const isNumber: IsValue = (cell, dialect) => !Number.isNaN(parseNumber(cell, dialect));

function split(text: string, separator: string): string[] {
  if (separator === COLUMNS) return text.trim().split(/ *\t[ \t]*| {2,}/);
  if (separator === ' ') return text.match(SPACED_CELL) ?? [];
  // The parser takes whatever follows a closing quote for a separator.
  return text.includes('"') && text.includes(separator)
    ? (dsvFormat(separator).parseRows(text.replace(/(?<=^|[,;|\t]) +"/g, '"'))[0] ?? [])
    : text.split(separator);
}

/** A lone quote after a number is an inch mark, and stays. */
export function cellsOf(line: string, { separator }: Pick<Dialect, 'separator'>): string[] {
  const cells = split(/[#/]/.test(line) ? line.replace(LATE_COMMENT, '') : line, separator).map((cell) =>
    cell
      .trim()
      .replace(/^=?["'](.*?)["']?$/, '$1')
      .trim(),
  );
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Such a cell is what a wrong separator leaves: two values run together. */
const runTogether = (cell: string, { separator }: Dialect): boolean =>
  /^[-+\s.,;|]*\d[-+\d\s.,;|e]*$/i.test(cell) ||
  /\d.*([|;\t]| {2}).*\d/.test(cell) ||
  (separator === '\t' && cell.includes('  ')) ||
  (separator.trim() === '' && / (\d*[.,]\d+|[xo])$/.test(cell));

function isMonotonic(lines: readonly string[], dialect: Dialect, isValue: IsValue): boolean {
  const firsts = lines
    .map((line) => parseNumber(cellsOf(line, dialect).find((cell) => isValue(cell, dialect)) ?? '', dialect))
    .filter((value) => !Number.isNaN(value));
  return [1, -1].some((sign) => firsts.every((value, i) => i === 0 || sign * (value - firsts[i - 1]) >= 0));
}

/** The dialect in which most lines have so many values, and a sentence if its thousands are in doubt. */
export function detectDialect(
  lines: readonly string[],
  least: number,
  isValue: IsValue,
): { dialect: Dialect; doubt?: string } {
  const stride = Math.ceil(lines.length / SAMPLED_LINES);
  const sample = lines.filter(
    (line, i) => (i % stride === 0 || i < 20 || i >= lines.length - 5) && line.length < 10_000,
  );
  const scoreOf = (line: string, dialect: Dialect): number => {
    const cells = cellsOf(line, dialect);
    const words = cells.filter((cell) => !isValue(cell, dialect));
    return cells.length - words.length < least
      ? 0
      : words.some((cell) => runTogether(cell, dialect))
        ? 0.5
        : 1;
  };
  const scores = DIALECTS.map((dialect) => sample.reduce((total, line) => total + scoreOf(line, dialect), 0));
  const { separator: mark } = DIALECTS[scores.indexOf(Math.max(...scores))];
  // The way of writing numbers is the one that explains the most cells.
  const ways = DIALECTS.filter(({ separator }) => separator === mark);
  const cells = sample.flatMap((line) => cellsOf(line, { separator: mark }));
  const counts = ways.map((way) => cells.filter((cell) => isValue(cell, way)).length);
  const [plain, ...tied] = ways.filter((_, i) => counts[i] === Math.max(...counts));
  const other = tied.find(({ decimal, grouped }) => grouped && decimal !== plain.decimal);
  const example = cells.find(
    (cell) => other && isNumber(cell, plain) && parseNumber(cell, plain) !== parseNumber(cell, other),
  );
  if (!other || !example) return { dialect: plain };
  const grouping = !isMonotonic(sample, plain, isValue) && isMonotonic(sample, other, isValue);
  const dialect = grouping ? other : plain;
  const doubt = `Read ${example} as ${parseNumber(example, dialect)}. If that is wrong, write the numbers without marks between thousands.`;
  return { dialect, doubt: grouping || plain.decimal === ',' ? doubt : undefined };
}
