// What OpenWInD 0.12 adds to a plain table: options, marks on adjustable values, and three blocks in one file.
import { InputError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { looksLikeRow } from '../tables/cells.ts';
import { fault } from '../tables/sheet.ts';
import { excerpt, linesOf } from '../text.ts';
import { unitNamed, type NamedUnit } from './lengths.ts';

export interface Block {
  /** The block's own lines in their places, and every other line blank, so that line numbers hold. */
  text: string;
  /** Undefined if the file has no such option. */
  unit?: NamedUnit;
  diameter?: boolean;
  /** It has options or blocks, so it is OpenWInD's, whose comments mean nothing. */
  declared: boolean;
}

/** `~v`, `lo<~v<hi` and `~v%` mark a value as adjustable; it is v. */
const withoutMarks = (line: string): string =>
  line.includes('~') ? line.replace(/(?<![^\s,;])(?:[^\s<~,;]+<)?~([^\s<%;]+)%?(?:<[^\s,;]+)?/g, '$1') : line;

/** A file with `*` lines holds up to three blocks: bore, holes and chart. Any other holds one. */
export function readBlocks(text: string): Block[] {
  const raw = linesOf(text, LIMITS.points, (line) => /^[^#]*?\d/.test(line)).map((line) =>
    line.replace(/^"(?=[!#*])/, ''),
  );
  const firstRow = raw.findIndex((line) => /^\s*[-+.\d~]/.test(line));
  const stars = raw.flatMap((line, i) => (line.startsWith('*') && !looksLikeRow(line) ? [i] : []));
  // A star that first comes after the numbers starts a footnote.
  const starts = firstRow >= 0 && stars[0] > firstRow ? [] : stars;
  const options: Omit<Block, 'text'> = { declared: starts.length > 0 };
  raw.forEach((line, i) => {
    const [, name, value] = /^\s*!\s*(\w+)[\s,;]*=[\s,;]*([^\s#,;"]*)/.exec(line.toLowerCase()) ?? [];
    options.declared ||= ['unit', 'diameter', 'version'].includes(name);
    if (name === 'unit' && !unitNamed(value))
      throw fault(i + 1, `the unit must be m, cm, mm or in, not ${excerpt(value)}`);
    if (name === 'unit') options.unit = unitNamed(value);
    if (name === 'diameter' && !['true', 'false'].includes(value))
      throw fault(i + 1, `diameter must be True or False, not ${excerpt(value)}`);
    if (name === 'diameter') options.diameter = value === 'true';
  });

  if (starts.length > 3)
    throw new InputError(`Line ${starts[3] + 1}: a file has at most three blocks: bore, holes and chart.`);
  return (starts.length > 0 ? starts : [-1]).map((start, block) => {
    const own = raw.map((line, i) =>
      i > start && i < (starts[block + 1] ?? Infinity) && !/^\s*!/.test(line) ? withoutMarks(line) : '',
    );
    return { ...options, text: own.join('\n') };
  });
}
