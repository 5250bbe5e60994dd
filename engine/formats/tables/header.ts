// Lining the names of a header up with the columns below them.
import { cellsOf, COLUMNS, isSpaced, type Dialect } from './cells.ts';

const UNIT = String.raw`[kmµμc]?(?:m|s|hz)|in|inch(?:es)?|zoll|pouces?|db|deg(?:rees?)?|rad(?:ians)?|rad\/s|[mk]?pa\b\S*|[-–°"″]`;
const UNIT_CELL = new RegExp(
  String.raw`^(?:[([][^)\]]*[)\]]|(?:in |en )?(?:${UNIT})\.?|(?:milli|centi)?met\w+|pulgadas|pollici)$`,
  'i',
);
const FROM = 'from|depuis|vo[mn]|desde|dal|dall[ao]';
const GLUE = '\u00a0';

/** Ways to keep the words of one name together where spaces also separate the names, from the surest on. */
const GLUES = [
  /(?<!\s)\s+(?=[([])|(?<=[([][^)\]]*)\s(?=[^([]*[)\]])|\s+(?=\/\s)|(?<=\s\/)\s+|(?<=\b(?:inner|outer))\s+(?=dia|rad)/gi,
  new RegExp(String.raw`\s+(?=(?:(?:in|en)\s+)?(?:${UNIT})(?:\s|$))`, 'gi'),
  new RegExp(
    String.raw`(?<=\b(?:inner|outer|inside|outside|internal|external|${FROM}|the|l[ae]|el))\s+|(?<=\b(?:dist|posi|len|abst)\S*)\s+(?=(?:${FROM})\b)|\s+(?=(?:int[ée]rieur|ext[ée]rieur|interior|exterior|interno|esterno)\b)`,
    'gi',
  ),
  /(?<=\b(?:bore|hole|wall))\s+(?=dia|rad|thick)|(?<=\bchimney)\s+(?=height|length)/gi,
];

export const isUnitCell = (cell: string): boolean => UNIT_CELL.test(cell);

/** The ways in which a line may be split into names. */
function splittings(line: string, dialect: Dialect): string[][] {
  const own = cellsOf(line, dialect);
  if (!isSpaced(dialect)) return [own];
  const glued = GLUES.map((_, i) =>
    GLUES.slice(0, i + 1).reduce((text, gap) => text.replace(gap, GLUE), line.trim()),
  );
  return [
    ...(dialect.separator === ' ' ? [] : [own]),
    cellsOf(line, { separator: COLUMNS }),
    ...glued.map((text) => cellsOf(text, { separator: ' ' })),
    line.trim().split(/(?<=[)\]])\s+/),
  ].map((names) => names.map((name) => name.replaceAll(GLUE, ' ')));
}

export interface Shape {
  dialect: Dialect;
  /** The columns that hold values. */
  values: readonly number[];
  /** Those of them that only count the rows. */
  counters: readonly number[];
  /** How many cells the shortest and the longest row have. */
  widths: readonly [number, number];
}

/** A name for each column, if the line can be their header. With `exactly`, it may have none to spare. */
export function namesIn(
  line: string,
  { dialect, values, counters, widths }: Shape,
  exactly = false,
): string[] | undefined {
  const needed = values[values.length - 1] + 1;
  const ways = splittings(line, dialect);
  const fitting = widths
    .map((most) => ways.find(({ length }) => length >= needed && length >= widths[0] && length <= most))
    .find(Boolean);
  // A remark may be several words, or be missing from every row.
  const shorter = ways.findLast(({ length }) => length >= needed && length <= widths[1]);
  const longer = exactly
    ? undefined
    : ways.filter(({ length }) => length >= needed).sort((a, b) => a.length - b.length)[0];
  // With only spaces between cells, empty ones do not show: a row of units skips the columns that have none.
  const units = isSpaced(dialect) ? ways.filter((way) => way.every(isUnitCell)) : [];
  const spread = [values, values.filter((column) => !counters.includes(column))]
    .flatMap((measured) =>
      units
        .filter(({ length }) => length === measured.length)
        .map((way) => Array.from({ length: needed }, (_, column) => way[measured.indexOf(column)] ?? '')),
    )
    .at(0);
  // Elsewhere its last cells may be empty.
  const cut =
    !isSpaced(dialect) || dialect.separator === '\t'
      ? ways.slice(0, 1).find((way) => way.length < needed && way.every((cell) => !cell || isUnitCell(cell)))
      : undefined;
  return (
    (cut && Array.from({ length: needed }, (_, column) => cut[column] ?? '')) ??
    spread ??
    fitting ??
    shorter ??
    (isProse(longer, dialect, widths[1]) ? undefined : longer)
  );
}

/** Words with single spaces, and more of them than one remark would explain, are a title. */
const isProse = (words: string[] | undefined, dialect: Dialect, width: number): boolean =>
  words !== undefined &&
  isSpaced(dialect) &&
  (words.length > width + 1 || words.some((word) => /[,:]$/.test(word)));
