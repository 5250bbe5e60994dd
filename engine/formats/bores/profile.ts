// A bore's profile from a table of positions and sizes.
import { mapHandles, type Handle } from '../../curves/spline.ts';
import { extent } from '../../dsp/math.ts';
import { InputError } from '../../errors.ts';
import { checkCount, LIMITS } from '../../limits.ts';
import { LONGEST_BORE_MM } from '../../parts/bore/geometry.ts';
import { fault, readSheet, type Row, type Sheet } from '../tables/sheet.ts';
import { ascending } from '../tables/table.ts';
import { Columns, lengthAt, nameOf, type BoreOptions, type Column, type Reading } from './columns.ts';
import { isLength, MILLIMETRES, parseLength, tidy } from './lengths.ts';
import { cluesIn, readName } from './names.ts';
import type { Block } from './openwind.ts';
import { checkProfile } from './plausibility.ts';
import { profileOfSegments, segmentRows } from './segments.ts';
import { isSpaced } from '../tables/cells.ts';

export interface ProfileReading extends Reading {
  sheet: Sheet;
  segments?: Row[];
}

const ALONG = /position|length/;
const ACROSS = /radius|diameter/;

const valuesOf = (sheet: Sheet, index: number): number[] =>
  sheet.rows.flatMap(({ cells }) => parseLength(cells[index] ?? '', sheet.dialect)?.value ?? []);

/**
 * Comments never choose the columns. One that names them in their order may give their units, unless the file is
 * OpenWInD's. Other comments count only where the numbers cannot be OpenWInD's metres.
 */
function wordsOf(sheet: Sheet, block: Block, sizeAt: number): [header: string[], comments: string[]] {
  const [along, across] = [0, sizeAt].map(
    (i) => readName(sheet.header[sheet.values[i]] ?? '').quantity ?? '',
  );
  const inOrder = ALONG.test(along) && ACROSS.test(across);
  const header = !sheet.commented || (inOrder && !block.declared) ? sheet.header : [];
  const [low, high] = extent(valuesOf(sheet, sheet.values[0]));
  return [header, !block.declared && (high - low) * MILLIMETRES.m > LONGEST_BORE_MM ? sheet.comments : []];
}

/** A line of names that the reader could not set over the columns, or a ruined first row that has passed for them. */
function misfit(sheet: Sheet, understood: boolean): string | undefined {
  const quantities = ({ cells }: Row): string[] =>
    cells.flatMap((cell) => cell.split(/\s+/)).map((word) => readName(word).quantity ?? '');
  const above = sheet.titles.filter(({ line }) => line < sheet.rows[0].line).slice(0, 2);
  const lost = above.find((row) =>
    [ALONG, ACROSS].every((kind) => quantities(row).some((name) => kind.test(name))),
  );
  if (!lost || understood) return undefined;
  const named = quantities(lost);
  const inOrder = named.findIndex((name) => ALONG.test(name)) < named.findIndex((name) => ACROSS.test(name));
  const isSentence = /[,:]\s|\s(and|et|und|y|e)\s/.test(
    lost.cells.join(isSpaced(sheet.dialect) ? ' ' : ', '),
  );
  if (sheet.header.length > 0 && !sheet.commented && lost.cells.length === sheet.values.length)
    return `Line ${lost.line + 1}: this is not a row of numbers.`;
  return inOrder && isSentence && sheet.values.length === 2
    ? undefined
    : `Line ${sheet.rows[0].line}: it has ${sheet.values.length} numbers, but line ${lost.line} has names that do not line up with them. Mend the row, or name the columns with --columns.`;
}

function chooseColumns(sheet: Sheet, columns: Columns): { along?: number; across?: number } {
  const positions = columns.named('position');
  const bothUnits = (index: number): Column => columns.position(index);
  let along = columns.best(
    positions.length > 0 ? positions : columns.named('length'),
    'position',
    ({ from }) => Number(from === 'bell'),
    bothUnits,
  );
  const inner = columns.sizes().filter((i) => columns.name(i).wall !== 'outer');
  let across = columns.best(
    inner,
    'size of the bore',
    ({ wall, of }) => (of === 'hole' ? 2 : Number(!wall && !of)),
    (index) => columns.size(index, along),
  );
  const unnamed = columns.named(undefined);
  const outer = columns.sizes().find((i) => columns.name(i).wall === 'outer');
  if (across === undefined && outer !== undefined && unnamed.length < (along === undefined ? 2 : 1))
    columns.refusal ??= `${nameOf(sheet, outer)} is the outside, and no column gives the bore. If it is the bore, say so with --columns.`;
  const missing = [along, across].filter((index) => index === undefined).length;
  const spare = [
    ...unnamed,
    ...columns.lengths.filter((i) => !unnamed.includes(i) && i !== along && i !== across && i !== outer),
  ];
  if (
    missing > 0 &&
    spare.length > missing &&
    sheet.header.length > 0 &&
    !sheet.commented &&
    unnamed.length !== missing
  )
    columns.refusal ??= `The header does not say which columns are the position and the size of the bore. Name them with --columns.`;
  const guessed = spare.slice(0, missing);
  along ??= spare.shift();
  across ??= spare.shift();
  const unknown = guessed.filter((i) => sheet.header[i] && !sheet.commented);
  for (const index of unknown)
    columns.notes.push(
      `${nameOf(sheet, index)} is not a name that is known, and was taken as the ${index === along ? 'position' : 'size of the bore'}; --columns overrules that.`,
    );
  const unused = columns.lengths.filter((i) => i !== along && i !== across);
  if (unused.length > 0) columns.notes.push(`Left out ${unused.map((i) => nameOf(sheet, i)).join(', ')}.`);
  columns.refusal ??= misfit(sheet, missing === 0);
  return { along, across };
}

export function readProfileColumns(block: Block, options: BoreOptions): ProfileReading {
  const sheet = readSheet(block.text, { least: 2, isValue: isLength, mostRows: LIMITS.points });
  const segments = options.columns?.some(Boolean) ? undefined : segmentRows(block.text, sheet);
  const columns = new Columns(sheet, block, options, ...wordsOf(sheet, block, segments ? 2 : 1));
  const { along, across } = segments
    ? { along: sheet.values[0], across: sheet.values.at(2) ?? sheet.values[1] }
    : chooseColumns(sheet, columns);
  const position = along === undefined ? undefined : columns.position(along, across);
  const size = across === undefined ? undefined : columns.size(across, along);
  const passedOver =
    size?.meaning === 'radius' &&
    options.diameter === undefined &&
    cluesIn(sheet.comments).size === 'diameter';
  const notes = [...(segments ? [] : sheet.notes), ...columns.notes];
  if (passedOver && !sheet.header[size.index])
    notes.push('A comment speaks of diameters, but comments do not count.');
  return { sheet, segments, position, size, notes, refusal: columns.refusal };
}

function points(sheet: Sheet, position: Column, size: Column): Handle[] {
  const rows = sheet.rows.map((row) => {
    const [x, radius] = [position, size].map((column) => lengthAt(sheet, row, column));
    if (radius <= 0)
      throw fault(row.line, `the ${size.meaning} must be positive, not ${row.cells[size.index]}`);
    return [x, radius];
  });
  const scale = MILLIMETRES[position.unit];
  const { columns } = ascending(
    {
      columns: [rows.map(([x]) => tidy(x / scale)), rows.map(([x]) => x), rows.map(([, radius]) => radius)],
      lines: sheet.rows.map(({ line }) => line),
    },
    'the position',
  );
  return columns[1].map((x, i) => [x, columns[2][i]]);
}

/** Distances from the bell may also be written as negative positions. */
function turnedRound(profile: readonly Handle[]): Handle[] {
  const [first, last] = [profile[0][0], profile[profile.length - 1][0]];
  return last <= 0
    ? mapHandles(profile, (x, r) => [x - first, r])
    : mapHandles(profile.toReversed(), (x, r) => [last - x, r]);
}

export function readProfile(block: Block, options: BoreOptions): { profile: Handle[]; notes: string[] } {
  const { sheet, segments, position, size, notes, refusal } = readProfileColumns(block, options);
  if (refusal) throw new InputError(refusal);
  if (!position || !size)
    throw new InputError(
      'A bore needs a column of positions, and one of radii or diameters. Name them with --columns.',
    );
  const handles = segments
    ? profileOfSegments(segments, sheet.dialect, position, size)
    : points(sheet, position, size);
  checkCount(handles.length, LIMITS.points, 'points in a bore');
  if (handles.length < 2) throw new InputError('A bore needs at least two points.');
  const profile = mapHandles(position.fromBell ? turnedRound(handles) : handles, (x, r) => [
    tidy(x),
    tidy(r),
  ]);
  return { profile, notes: [...notes, ...checkProfile(profile, position, size)] };
}
