// OpenWInD's bores, in which a line is a point `x r` or a segment `x0 x1 r0 r1 shape`.
import { fitHandles } from '../../curves/fit.ts';
import type { Handle } from '../../curves/spline.ts';
import { InputError } from '../../errors.ts';
import { checkCount } from '../../limits.ts';
import { cellsOf, holdsData, parseNumber, type Dialect } from '../tables/cells.ts';
import { fault, type Row, type Sheet } from '../tables/sheet.ts';
import { excerpt } from '../text.ts';
import type { Column } from './columns.ts';
import { MILLIMETRES } from './lengths.ts';
import { bessel, circle, exponential, SHAPES, spline, STRAIGHT, type Segment } from './shapes.ts';

/** Curved segments become smooth handles that stay within this share of their radius. */
const SHAPE_TOLERANCE = 5e-4;
const MOST_CURVED_SEGMENTS = 1000;
const SHAPE_FIELD = 4;

/** OpenWInD's own test of whether two segments join, in millimetres. */
const joins = (value: number, last: number): boolean =>
  Math.abs(value - last) <= 1e-5 + 1e-5 * Math.abs(last);

const shapeOf = ({ cells }: Row): string => cells.at(SHAPE_FIELD)?.toLowerCase() ?? '';

/** The lines from the first that starts with a number, if any of them is a segment. Their lengths differ. */
export function segmentRows(text: string, { dialect, header, commented }: Sheet): Row[] | undefined {
  const all = text
    .split('\n')
    .flatMap((line, i): Row[] => (holdsData(line) ? [{ line: i + 1, cells: cellsOf(line, dialect) }] : []));
  const rows = all.map(({ line, cells }) => ({ line, cells: cells.filter(Boolean) }));
  const numbers = ({ cells }: Row): number =>
    [...cells, ''].findIndex((cell) => Number.isNaN(parseNumber(cell, dialect)));
  const unnamed = header.length === 0 || commented;
  const isSegment = (row: Row): boolean =>
    numbers(row) === SHAPE_FIELD && (unnamed || SHAPES.includes(shapeOf(row)));
  if (!rows.some(isSegment)) return undefined;
  return rows.slice(
    rows.findIndex((row) => /^([-+.\d]|#)/.test(row.cells[0] ?? '') || SHAPES.includes(shapeOf(row))),
  );
}

/** From the file's numbers to millimetres, and to radii. */
interface Scales {
  dialect: Dialect;
  along: number;
  across: number;
}

function numberIn({ line, cells }: Row, index: number, what: string, { dialect }: Scales): number {
  const cell = cells.at(index);
  if (cell === undefined) throw fault(line, `${what} is missing`);
  const value = parseNumber(cell, dialect);
  if (Number.isNaN(value)) throw fault(line, `${what} must be a number, not ${excerpt(cell)}`);
  return value;
}

function curveOf(
  shape: string,
  segment: Segment,
  values: number[],
  { along, across }: Scales,
): (x: number) => number {
  const inner = values.length / 2;
  if (shape === 'exponential') return exponential(segment);
  if (shape === 'bessel') return bessel(segment, values[0]);
  if (shape === 'circle') return circle(segment, values[0] * along);
  return spline(
    [segment.x0, ...values.slice(0, inner).map((x) => x * along), segment.x1],
    [segment.r0, ...values.slice(inner).map((r) => r * across), segment.r1],
  );
}

function segmentHandles(row: Row, scales: Scales): Handle[] {
  const { line, cells } = row;
  const [x0, x1, r0, r1] = ['x0', 'x1', 'r0', 'r1'].map(
    (name, i) => numberIn(row, i, name, scales) * (i < 2 ? scales.along : scales.across),
  );
  const shape = shapeOf(row);
  if (!shape) throw fault(line, 'a segment needs its shape after the four numbers, such as "cone"');
  if (!SHAPES.includes(shape))
    throw fault(line, `the shape must be one of ${SHAPES.join(', ')}, not ${excerpt(shape)}`);
  if (x1 < x0 || r0 <= 0 || r1 <= 0) throw fault(line, 'a segment must run forwards and have positive radii');
  if (STRAIGHT.includes(shape) || x1 === x0)
    return [
      [x0, r0],
      [x1, r1],
    ];

  const values = cells
    .slice(SHAPE_FIELD + 1)
    .map((_, i) => numberIn(row, SHAPE_FIELD + 1 + i, 'each parameter', scales));
  const { length } = values;
  if (shape === 'spline' ? length === 0 || length % 2 === 1 : length !== (shape === 'exponential' ? 0 : 1))
    throw fault(line, `a ${shape} segment cannot have ${length} parameters`);
  try {
    const at = curveOf(shape, { x0, x1, r0, r1 }, values, scales);
    return fitHandles([{ from: x0, to: x1, at }], SHAPE_TOLERANCE * Math.min(r0, r1));
  } catch (error) {
    throw error instanceof InputError ? fault(line, error.message) : error;
  }
}

/** In millimetres and radii. */
export function profileOfSegments(
  rows: readonly Row[],
  dialect: Dialect,
  position: Column,
  size: Column,
): Handle[] {
  const along = MILLIMETRES[position.unit];
  const scales = { dialect, along, across: MILLIMETRES[size.unit] / (size.meaning === 'diameter' ? 2 : 1) };
  checkCount(
    rows.filter((row) => shapeOf(row) && !STRAIGHT.includes(shapeOf(row))).length,
    MOST_CURVED_SEGMENTS,
    'curved segments',
  );
  const handles: Handle[] = [];
  for (const row of rows) {
    const isPoint = row.cells.length === 2;
    const added: Handle[] = isPoint
      ? [[numberIn(row, 0, 'x', scales) * along, numberIn(row, 1, 'r', scales) * scales.across]]
      : segmentHandles(row, scales);
    const [[x, r]] = added;
    const [lastX, lastR] = handles.at(-1) ?? [x, NaN];
    if (isPoint ? x < lastX : !joins(x, lastX))
      throw fault(
        row.line,
        `x is ${row.cells[0]}, but the bore so far ends at ${Number((lastX / along).toPrecision(10))}`,
      );
    if (!isPoint) added[0][0] = lastX;
    handles.push(...added.slice(added[0][0] === lastX && joins(r, lastR) ? 1 : 0));
  }
  return handles;
}
