// Bores, holes and fingering charts in the formats of OpenWInD 0.12, and plain position/radius tables.
import { fitHandles } from '../curves/fit.ts';
import { mapHandles, trace, type Handle } from '../curves/spline.ts';
import { extent, rounded } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { checkCount, LIMITS } from '../limits.ts';
import {
  lengthOf,
  LONGEST_BORE_MM,
  MOST_HOLES,
  WIDEST_MM,
  type Bore,
  type Fingering,
  type Hole,
} from '../parts/bore/geometry.ts';
import { bessel, circle, exponential, SHAPES, spline, STRAIGHT, type Segment } from './bore-shapes.ts';
import { fault, MILLIMETRES, numberIn, UNITS, type Block, type Line, type Unit } from './openwind-lines.ts';
import { ascending, readTable, withColumns } from './table.ts';
import { excerpt } from './text.ts';

/** Curved segments become smooth handles that stay within this share of their radius. */
const SHAPE_TOLERANCE = 5e-4;
const MOST_CURVED_SEGMENTS = 1000;
const SUSPICIOUS_LENGTH_MM = 3000;
const SAY_MILLIMETRES =
  'If the file is in millimetres, put the line "! unit = mm" in it, or choose the unit mm.';

const tidy = (value: number): number => rounded(value, 10);

function segmentHandles(line: Line, radiusScale: number): Handle[] {
  const [x0, x1, d0, d1] = ['x0', 'x1', 'r0', 'r1'].map((name, i) => numberIn(line, i, name));
  const segment: Segment = { x0, x1, r0: d0 * radiusScale, r1: d1 * radiusScale };
  const shape = line.fields.at(4)?.toLowerCase() ?? '';
  if (!SHAPES.includes(shape))
    throw fault(line, `the shape must be one of ${SHAPES.join(', ')}, not ${excerpt(shape)}`);
  if (x1 < x0 || d0 <= 0 || d1 <= 0) throw fault(line, 'a segment must run forwards and have positive radii');
  if (STRAIGHT.includes(shape) || x1 === x0)
    return [
      [x0, segment.r0],
      [x1, segment.r1],
    ];

  const values = line.fields.slice(5).map((_, i) => numberIn(line, 5 + i, 'each parameter'));
  const inner = values.length / 2;
  if (
    shape === 'spline'
      ? !(inner >= 1 && Number.isInteger(inner))
      : values.length !== (shape === 'exponential' ? 0 : 1)
  ) {
    throw fault(line, `a ${shape} segment cannot have ${values.length} parameters`);
  }
  try {
    const at =
      shape === 'spline'
        ? spline(
            [x0, ...values.slice(0, inner), x1],
            [segment.r0, ...values.slice(inner).map((r) => r * radiusScale), segment.r1],
          )
        : shape === 'exponential'
          ? exponential(segment)
          : (shape === 'bessel' ? bessel : circle)(segment, values[0]);
    return fitHandles([{ from: x0, to: x1, at }], SHAPE_TOLERANCE * Math.min(segment.r0, segment.r1));
  } catch (error) {
    throw error instanceof InputError ? fault(line, error.message) : error;
  }
}

function profileFromSegments({ lines, diameter }: Block): Handle[] {
  const radiusScale = diameter ? 0.5 : 1;
  const handles: Handle[] = [];
  checkCount(
    lines.filter(({ fields }) => fields.length > 4 && !STRAIGHT.includes(fields[4].toLowerCase())).length,
    MOST_CURVED_SEGMENTS,
    'curved segments',
  );
  for (const line of lines) {
    // Titles and column names may stand above the first number.
    if (handles.length === 0 && !/^[-+.\d]/.test(line.fields[0])) continue;
    const isPoint = line.fields.length === 2;
    const added: Handle[] = isPoint
      ? [[numberIn(line, 0, 'x'), numberIn(line, 1, 'r') * radiusScale]]
      : segmentHandles(line, radiusScale);
    const [[x, r]] = added;
    const [lastX, lastR] = handles.at(-1) ?? [x, NaN];
    if (isPoint ? x < lastX : Math.abs(x - lastX) > 1e-9)
      throw fault(line, `x is ${x}, but the bore so far ends at ${lastX}`);
    handles.push(...added.slice(x === lastX && Math.abs(r / lastR - 1) < 1e-9 ? 1 : 0));
  }
  return handles;
}

const unitIn = (name: string): Unit | undefined =>
  UNITS.find((unit) => new RegExp(`(^|[^a-z])${unit}($|[^a-z])`, 'i').test(name));

export function readProfile(block: Block, fallback: Unit | undefined, notes: string[]): Handle[] {
  let handles: Handle[];
  let named: (Unit | undefined)[] = [];
  if (
    block.lines.some(
      ({ fields }) => fields.length > 4 && /^[-+.\d]/.test(fields[0]) && /^[a-z]{3}/i.test(fields[4]),
    )
  ) {
    handles = profileFromSegments(block);
  } else {
    const raw = readTable(block.text, { columns: 2, mostRows: LIMITS.points });
    if (raw.columns.length === 4 && raw.header.length === 0)
      throw new InputError(
        `Line ${raw.lines[0]}: a segment needs its shape after the four numbers, such as "cone".`,
      );
    const {
      columns,
      header,
      lines,
      notes: tableNotes,
    } = ascending(withColumns(raw, [/^(x|pos|dist|len)/i, /^(r\b|r_|rad|d\b|d_|dia|ø)/i]), 'the position');
    const scale = block.diameter || /^(d\b|d_|dia|ø)/i.test(header[1]) ? 0.5 : 1;
    const flat = columns[1].findIndex((radius) => radius <= 0);
    if (flat >= 0)
      throw new InputError(`Line ${lines[flat]}: the radius must be positive, not ${columns[1][flat]}.`);
    handles = columns[0].map((x, i) => [x, columns[1][i] * scale]);
    named = header.map(unitIn);
    notes.push(...tableNotes);
  }
  checkCount(handles.length, LIMITS.points, 'points in a bore');
  if (handles.length < 2) throw new InputError('A bore needs at least two points.');
  const [along, across] = [0, 1].map(
    (i) => MILLIMETRES[block.unit ?? named[i] ?? named[1 - i] ?? fallback ?? 'm'],
  );
  const profile = mapHandles(handles, (x, r) => [tidy(x * along), tidy(r * across)]);

  const [length, widest] = [lengthOf({ profile }), extent(profile.map(([, r]) => r))[1]];
  const hint = along > 1 ? ` ${SAY_MILLIMETRES}` : '';
  if (length > LONGEST_BORE_MM)
    throw new InputError(`The bore would be ${rounded(length / 1000)} m long, and the limit is 25 m.${hint}`);
  if (widest >= WIDEST_MM)
    throw new InputError(
      `The bore’s radius would reach ${rounded(widest / 1000)} m, and the limit is 1 m.${hint}`,
    );
  if (length < 10 && along === 1)
    throw new InputError(
      `The bore would be only ${rounded(length)} mm long. Is the file in metres rather than millimetres?`,
    );
  if (length > SUSPICIOUS_LENGTH_MM) notes.push(`The bore is ${rounded(length / 1000)} m long.${hint}`);
  return profile;
}

const HOLE_COLUMNS = {
  label: ['label'],
  position: ['position', 'x', 'location'],
  radius: ['radius', 'r', 'diameter'],
  chimney: ['length', 'l', 'chimney'],
  farRadius: ['radius_out', 'r_out', 'diameter_out'],
  variety: ['variety'],
  other: ['type', 'reconnection'],
};

/** The lines from the header on, if there is one. Anything above it is a title. */
function fromHeader(lines: readonly Line[]): Line[] | undefined {
  const start = lines.findIndex(
    ({ fields }) => fields.length > 1 && fields.some((field) => field.toLowerCase() === 'label'),
  );
  return start < 0 ? undefined : lines.slice(start);
}

export function readHoles(block: Block, fallback: Unit | undefined, notes: string[]): Hole[] {
  const named = fromHeader(block.lines);
  const [header, ...rows] = named ?? [
    { number: 0, fields: ['position', 'chimney', 'radius'] },
    ...block.lines,
  ];
  if (!named && rows.length > 0 && !/^[-+.\d]/.test(rows[0].fields[0]))
    throw fault(rows[0], 'the first line must name the columns, among them "label"');
  checkCount(rows.length, MOST_HOLES, 'holes');
  const names = header.fields.map((field) =>
    field.toLowerCase().replace(/[ _]?[([]?(?<![a-z])[cm]?m[)\]]?$/, ''),
  );
  const known = (name: string): boolean => Object.values(HOLE_COLUMNS).flat().includes(name);
  const unknown = names.filter((name) => !known(name));
  if (unknown.length > 0) notes.push(`Ignored the columns ${unknown.map(excerpt).join(', ')}.`);
  if (names.includes('diameter') && !block.diameter)
    notes.push(
      'As in OpenWInD, the column "diameter" was read as a radius. To halve it, add the line "! diameter = True".',
    );
  const column = (key: keyof typeof HOLE_COLUMNS): number =>
    names.findIndex((name) => HOLE_COLUMNS[key].includes(name));
  const units = header.fields.map(unitIn);
  const scaleOf = (key: keyof typeof HOLE_COLUMNS): number =>
    MILLIMETRES[block.unit ?? units[column(key)] ?? units.find(Boolean) ?? fallback ?? 'm'];

  return rows.map((line, i): Hole => {
    const label = named ? line.fields[column('label')] : `hole${i + 1}`;
    // A surplus field would shift the numbers, unless it belongs to a remark at the end.
    const surplus = named && line.fields.length > names.length && known(names[names.length - 1]);
    if (surplus || line.fields.length <= names.findLastIndex(known))
      throw fault(line, `expected ${names.length} fields, but found ${line.fields.length}`);
    if (line.fields[column('variety')]?.toLowerCase() === 'valve')
      throw fault(
        line,
        `${excerpt(label)} is a valve. Valves are not supported; import the bore of each valve position instead`,
      );
    if (named && rows.slice(0, i).some(({ fields }) => fields[column('label')] === label))
      throw fault(line, `the label ${excerpt(label)} is used twice`);
    const size = (key: 'position' | 'radius' | 'chimney' | 'farRadius'): number => {
      if (column(key) < 0) throw fault(header, `the column "${HOLE_COLUMNS[key][0]}" is missing`);
      return (
        numberIn(line, column(key), `the ${key}`) *
        scaleOf(key) *
        (block.diameter && key.toLowerCase().endsWith('radius') ? 0.5 : 1)
      );
    };
    const [near, far] = [size('radius'), size(column('farRadius') < 0 ? 'radius' : 'farRadius')];
    if (!(near > 0 && far > 0 && size('chimney') > 0))
      throw fault(line, 'the radius and the chimney must be positive');
    if (near > 100 && scaleOf('radius') > 1)
      throw fault(
        line,
        `the hole’s radius would be ${rounded(near / 1000)} m. ${SAY_MILLIMETRES.slice(0, -1)}`,
      );
    if (near !== far)
      notes.push(`The tapered chimney of ${label} became a cylinder with the same acoustic mass.`);
    return {
      label,
      opening: 1,
      position: tidy(size('position')),
      radius: tidy(Math.sqrt(near * far)),
      chimney: tidy(size('chimney')),
    };
  });
}

const REMARKS = /^(remarks?|comments?|description)$/i;

function openingIn(line: Line, index: number): number {
  const state = line.fields[index].toLowerCase();
  if (['o', 'open'].includes(state)) return 1;
  if (['x', 'c', 'closed'].includes(state)) return 0;
  // In the numeric form, 1 is closed.
  const closing = /\d/.test(state) ? numberIn(line, index, 'a state') : NaN;
  if (!(closing >= 0 && closing <= 1))
    throw fault(line, `a state must be o, x or a number from 0 to 1, not ${excerpt(state)}`);
  return 1 - closing;
}

export function readChart(block: Block, holes: readonly Hole[], notes: string[]): Fingering[] {
  const [header, ...rows] = fromHeader(block.lines) ?? [];
  if (!header)
    throw new InputError('A fingering chart starts with a line of "label" and then the names of its notes.');
  const labels = header.fields.findIndex((field) => field.toLowerCase() === 'label');
  const states = [...header.fields.keys()].filter((i) => i !== labels && !REMARKS.test(header.fields[i]));
  const chart = states.map((i): Fingering => ({ label: header.fields[i], openings: holes.map(() => 1) }));
  for (const line of rows) {
    const label = line.fields[labels];
    if (
      line.fields.length > header.fields.length ||
      line.fields.length <= Math.max(labels, states.at(-1) ?? 0)
    )
      throw fault(line, `expected ${chart.length} states, but found ${line.fields.length - 1}`);
    const hole = holes.findIndex((candidate) => candidate.label === label);
    const openings = states.map((i) => openingIn(line, i));
    if (hole >= 0) chart.forEach((fingering, i) => (fingering.openings[hole] = openings[i]));
    else if (label === 'bell' && openings.some((opening) => opening < 1))
      throw fault(line, 'a closed bell is not supported');
    else if (label !== 'bell' && label !== 'entrance')
      throw fault(line, `there is no hole ${excerpt(label)}`);
  }
  const missing = holes.filter(({ label }) => !rows.some(({ fields }) => fields[labels] === label));
  if (missing.length > 0)
    notes.push(`The chart leaves out ${missing.map(({ label }) => label).join(', ')}, which stay open.`);
  return chart;
}

/** The three files, and the single file that holds them all. */
export function writeOpenWind(bore: Bore): Record<'bore' | 'holes' | 'chart' | 'single', string> {
  const word = (label: string): string =>
    label
      .replace(/[#♯]/g, '_sharp')
      .replace(/[\s,;"]+/g, '_')
      .replace(/^[!*=+@-]/, '_');
  const table = (rows: (string | number)[][]): string => rows.map((row) => `${row.join('\t')}\n`).join('');
  const options = '! unit = mm\n! diameter = False\n';
  const profile = table([
    ['# x', 'r'],
    ...trace(bore.profile).map(([x, r]) => [tidy(x * bore.stretch), tidy(r)]),
  ]);
  const holes = table([
    ['label', 'position', 'length', 'radius'],
    ...bore.holes.map((hole) => [
      word(hole.label),
      tidy(hole.position * bore.stretch),
      hole.chimney,
      hole.radius,
    ]),
  ]);
  const fingerings =
    bore.chart.length > 0
      ? bore.chart
      : [{ label: 'note', openings: bore.holes.map(({ opening }) => opening) }];
  const state = (opening: number): string | number =>
    opening === 1 ? 'o' : opening === 0 ? 'x' : tidy(1 - opening);
  const chart = table([
    ['label', ...fingerings.map(({ label }) => word(label))],
    ...bore.holes.map((hole, i) => [
      word(hole.label),
      ...fingerings.map(({ openings }) => state(openings[i])),
    ]),
  ]);
  const sides = bore.holes.length > 0 ? `\n*** Side Components\n${holes}\n*** Fingering Chart\n${chart}` : '';
  return {
    bore: options + profile,
    holes: options + holes,
    chart,
    single: `${options}\n*** Main Bore\n${profile}${sides}`,
  };
}
