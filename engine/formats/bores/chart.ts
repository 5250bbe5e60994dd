// A fingering chart, with a column or a row for each note.
import { InputError } from '../../errors.ts';
import type { Bore, Fingering, Hole } from '../../parts/bore/geometry.ts';
import {
  cellsOf,
  holdsData,
  isNumber,
  isSpaced,
  parseNumber,
  type Dialect,
  type IsValue,
} from '../tables/cells.ts';
import { fault, readSheet, type Row } from '../tables/sheet.ts';
import { excerpt } from '../text.ts';
import { tidy } from './lengths.ts';
import type { Block } from './openwind.ts';

/** A hole or a valve. */
type Side = Pick<Hole, 'label' | 'position'>;

const OPENINGS: [opening: number, spellings: RegExp][] = [
  [1, /^([o○◯⚪]|open|ouverte?|offen|auf|abiert[oa]|apert[oa])$/i],
  [0, /^([xc●•⚫×]|closed?|shut|ferm[ée]e?|bouch[ée]|zu|geschlossen|cerrad[oa]|tapado|chius[oa])$/i],
  [0.5, /^([h◐◑◒◓½]|1\/2|half|demi|halb|medio|mezzo)$/i],
];
/** All of a note's holes in one cell, as in "xxx xoo". */
const PATTERN = /^[xoh●○•◐◑½][xoh●○•◐◑½ |-]+$/i;
const REMARKS = /^(remarks?|comments?|description|notes|remarques?|bemerkung(en)?)$/i;
const MOST_ROWS = 500;

/** In the numeric form, as in OpenWInD, 1 is closed. */
function openingOf(cell: string, dialect: Dialect): number | undefined {
  const closing = parseNumber(cell, dialect);
  return (
    OPENINGS.find(([, spellings]) => spellings.test(cell))?.[0] ??
    (closing >= 0 && closing <= 1 ? 1 - closing : undefined)
  );
}

const isState: IsValue = (cell, dialect) => openingOf(cell, dialect) !== undefined;
const isStateOrPattern: IsValue = (cell, dialect) => isState(cell, dialect) || PATTERN.test(cell);

/** OpenWInD writes spaces as underscores, and # as "_sharp". */
const plain = (label: string): string => label.toLowerCase().replace(/[#♯]/g, 'sharp').replace(/[\s_]/g, '');

/** A hole's place among the holes, or one of the bore's two ends. */
type Opening = number | 'bell' | 'entrance';

function openingNamed(label: string, holes: readonly Side[]): Opening | undefined {
  const numberOf = (text: string): string | undefined => /^(?:hole|h)?(\d+)$/.exec(plain(text))?.[1];
  const tests = [
    (own: string): boolean => own === label,
    (own: string): boolean => plain(own) === plain(label),
    (own: string): boolean => numberOf(label) !== undefined && numberOf(own) === numberOf(label),
  ];
  const index = tests
    .map((matches) => holes.findIndex((hole) => matches(hole.label)))
    .find((found) => found >= 0);
  return index ?? (['bell', 'entrance'] as const).find((end) => end === plain(label));
}

export interface ChartTable {
  dialect: Dialect;
  header: Row;
  rows: Row[];
  notes: string[];
}

/** Notes and holes can have names such as "C", "1" or "xxo", so the header is known by its place and not by its cells. */
export function chartTable({ text }: Block): ChartTable {
  const { dialect } = readSheet(text, {
    least: 1,
    isValue: isStateOrPattern,
    values: 'states, such as x or o',
    mostRows: 2 * MOST_ROWS,
  });
  const all = text
    .split('\n')
    .flatMap((line, i): Row[] => (holdsData(line) ? [{ line: i + 1, cells: cellsOf(line, dialect) }] : []));
  const states = ({ cells }: Row): number => cells.filter((cell) => isStateOrPattern(cell, dialect)).length;
  const wordsOf = ({ cells }: Row): string[] =>
    isSpaced(dialect) ? cellsOf(cells.join(' '), { separator: ' ' }) : cells;
  const labelled = all.findIndex(
    ({ cells }) => cells.length > 1 && cells.some((cell) => /^label$/i.test(cell)),
  );
  const start =
    labelled >= 0
      ? labelled
      : all.findIndex(
          (row, i) =>
            wordsOf(row).length > 1 &&
            i + 1 < all.length &&
            states(all[i + 1]) > 0 &&
            states(all[i + 1]) >= states(row),
        );
  if (start < 0)
    throw new InputError('A fingering chart starts with a line that names its notes or its holes.');
  const end = all.findLastIndex(
    (row) =>
      states(row) > 0 ||
      (row.cells.length > 1 &&
        row.cells.length <= all[start].cells.length &&
        row.cells.slice(1).every(({ length }) => length < 3)),
  );
  const [top, ...rows] = all.slice(start, Math.max(end, start + 1) + 1);
  const header =
    isSpaced(dialect) && rows.every(({ cells }) => cells.length > top.cells.length + 1)
      ? { ...top, cells: wordsOf(top) }
      : top;
  // Where only spaces separate the cells, an empty corner does not show.
  const cornerless =
    labelled < 0 && isSpaced(dialect) && rows.every(({ cells }) => cells.length === header.cells.length + 1);
  return {
    dialect,
    header: cornerless ? { ...header, cells: ['', ...header.cells] } : header,
    rows: rows.filter(({ cells }) => cells.join() !== header.cells.join()),
    notes: all
      .slice(start + 1 + rows.length)
      .map(({ line }) => `Line ${line} is not a row of states, and was left out.`),
  };
}

/** One state of one opening in one fingering. */
interface Entry {
  note: number;
  opening: Opening;
  row: Row;
  cell: string;
}

interface Entries {
  labels: string[];
  entries: Entry[];
}

const labelColumn = ({ header, rows, dialect }: ChartTable): number => {
  const labelled = header.cells.findIndex((cell) => /^(label|note|fingering|name)$/i.test(cell));
  const wordy = [...header.cells.keys()].find(
    (i) =>
      !REMARKS.test(header.cells[i]) &&
      rows.some(({ cells }) => cells[i] && !isStateOrPattern(cells[i], dialect)),
  );
  return labelled >= 0 ? labelled : Math.min(wordy ?? Infinity, rows[0].cells.findIndex(Boolean));
};

function checkLengths({ header, rows, dialect }: ChartTable, columns: readonly number[]): void {
  const remarks =
    !columns.includes(header.cells.length - 1) &&
    labelColumn({ header, rows, dialect, notes: [] }) !== header.cells.length - 1;
  for (const { line, cells } of rows)
    if (cells.length <= Math.max(...columns) || (cells.length > header.cells.length && !remarks))
      throw fault(line, `expected ${columns.length} states, but found ${cells.filter(Boolean).length - 1}`);
}

function byColumn(table: ChartTable, holes: readonly Side[]): Entries {
  const { header, rows } = table;
  const labels = labelColumn(table);
  const columns = [...header.cells.keys()].filter(
    (i) => i !== labels && header.cells[i] && !REMARKS.test(header.cells[i]),
  );
  checkLengths(table, columns);
  const entries = rows.flatMap((row) => {
    const opening = openingNamed(row.cells[labels] ?? '', holes);
    if (opening === undefined) throw fault(row.line, noSuchHole(row.cells[labels] ?? '', holes));
    return columns.map((column, note) => ({ note, opening, row, cell: row.cells[column] }));
  });
  return { labels: columns.map((column) => header.cells[column]), entries };
}

const noSuchHole = (label: string, holes: readonly Side[]): string =>
  `there is no hole ${excerpt(label)}. ${holes.length > 0 ? `The holes are ${holes.map((hole) => hole.label).join(', ')}` : 'Import the holes first'}`;

function byRow(table: ChartTable, holes: readonly Side[]): Entries {
  const { header, rows, dialect } = table;
  const labels = labelColumn(table);
  const others = [...header.cells.keys()].filter((i) => i !== labels);
  const columns = others.filter((i) => openingNamed(header.cells[i], holes) !== undefined);
  const stray = others.find(
    (i) => !columns.includes(i) && rows.every(({ cells }) => isState(cells[i] ?? '', dialect)),
  );
  if (stray !== undefined) throw fault(header.line, noSuchHole(header.cells[stray], holes));
  checkLengths(table, columns);
  const entries = rows.flatMap((row, note) =>
    columns.map((column) => ({
      note,
      opening: openingNamed(header.cells[column], holes) as Opening,
      row,
      cell: row.cells[column],
    })),
  );
  return { labels: rows.map(({ cells }) => cells[labels]), entries };
}

/** The letters of a pattern are the holes in their order from the entrance. */
function byPattern(rows: readonly Row[], holes: readonly Side[]): Entries {
  const order = [...holes.keys()].sort((a, b) => holes[a].position - holes[b].position);
  const entries = rows.flatMap((row, note) => {
    const rest = row.cells.filter(Boolean).slice(1);
    const states = [
      ...rest
        .filter((cell) => PATTERN.test(cell) || cell.length === 1)
        .join('')
        .replace(/[ |-]/g, ''),
    ];
    if (states.length !== holes.length)
      throw fault(row.line, `expected ${holes.length} states, one for each hole, but found ${states.length}`);
    return states.map((cell, i) => ({ note, opening: order[i], row, cell }));
  });
  return { labels: rows.map(({ cells }) => cells.find(Boolean) as string), entries };
}

function entriesOf(table: ChartTable, holes: readonly Side[]): Entries {
  const { header, rows } = table;
  const known = (labels: readonly string[]): number =>
    labels.filter((label) => openingNamed(label ?? '', holes) !== undefined).length;
  const [across, down] = [known(header.cells), known(rows.map(({ cells }) => cells[labelColumn(table)]))];
  const hasPattern = ({ cells }: Row): boolean =>
    cells
      .filter(Boolean)
      .slice(1)
      .some((cell) => PATTERN.test(cell));
  if (across + down === 0 && rows.some(hasPattern))
    return byPattern(hasPattern(header) ? [header, ...rows] : rows, holes);
  if (header.cells.slice(1).every((cell) => /^[xo●○]$/i.test(cell)))
    throw fault(header.line, 'a chart starts with a line that names its notes or its holes');
  return across > down || (down === 0 && /^(note|fingering)$/i.test(header.cells[0]))
    ? byRow(table, holes)
    : byColumn(table, holes);
}

export function readChart(
  block: Block,
  bore: Pick<Bore, 'holes' | 'valves'>,
): { chart: Fingering[]; notes: string[] } {
  const holes = [...bore.holes, ...bore.valves];
  const table = chartTable(block);
  if (table.rows.length === 0) throw fault(table.header.line, 'the chart has no rows below its header');
  const { labels, entries } = entriesOf(table, holes);
  const chart = labels.map((label): Fingering => ({ label, openings: holes.map(() => 1) }));
  const seen = new Set<string>();
  const stopped = new Set<string>();
  for (const { note, opening, row, cell } of entries) {
    const state = openingOf(cell, table.dialect);
    if (state === undefined)
      throw fault(row.line, `a state must be o, x or a number from 0 to 1, not ${excerpt(cell)}`);
    if (!labels[note]) throw fault(row.line, 'the note has no name');
    if (seen.size === seen.add(`${note} ${opening}`).size) throw fault(row.line, 'this hole is listed twice');
    if (typeof opening === 'number') chart[note].openings[opening] = state;
    else if (state < 1 && opening === 'bell') chart[note].bell = state;
    else if (state < 1) stopped.add(labels[note]);
  }
  const missing = holes.filter((_, i) => !seen.has(`0 ${i}`));
  const numeric = entries.some(
    ({ cell }) => isNumber(cell, table.dialect) && parseNumber(cell, table.dialect) !== 0.5,
  );
  const notes = [
    ...table.notes,
    missing.length > 0 &&
      `The chart leaves out ${missing.map(({ label }) => label).join(', ')}, which stay open${missing.some((side) => 'pressed' in side) ? ' or up' : ''}.`,
    numeric &&
      'Took 1 as closed and 0 as open, as OpenWInD does. If it is the other way round, write x and o.',
    stopped.size > 0 &&
      `The chart closes the entrance for ${[...stopped].join(', ')}. That has no effect here, because the exciter sits at the entrance.`,
  ];
  // A valve that is "closed" is pressed.
  const parted = chart.map(({ openings, ...rest }) => ({
    ...rest,
    openings: openings.slice(0, bore.holes.length),
    ...(bore.valves.length > 0 && {
      valves: openings.slice(bore.holes.length).map((opening) => tidy(1 - opening)),
    }),
  }));
  return { chart: parted, notes: notes.filter((note) => note !== false) };
}
