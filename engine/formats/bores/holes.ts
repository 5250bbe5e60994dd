// Toneholes and valves from a table with a row for each.
import type { Handle } from '../../curves/spline.ts';
import { extent } from '../../dsp/math.ts';
import { InputError } from '../../errors.ts';
import { checkCount } from '../../limits.ts';
import { MOST_HOLES, MOST_VALVES, valveFault, type Hole, type Valve } from '../../parts/bore/geometry.ts';
import { holdsData, isSpaced } from '../tables/cells.ts';
import { fault, readSheet, type Row, type Sheet } from '../tables/sheet.ts';
import { excerpt } from '../text.ts';
import { Columns, lengthAt, nameOf, type BoreOptions, type Column, type Reading } from './columns.ts';
import { isLength, tidy } from './lengths.ts';
import type { Block } from './openwind.ts';
import { holeFault } from './plausibility.ts';

export interface HolesReading extends Reading {
  sheet: Sheet;
  /** The outer end of a tapered chimney. */
  farSize?: Column;
}

const OPENWIND_NAME =
  /^(label|position|x|location|radius|r|diameter|length|l|chimney|(radius|r|diameter)_out|variety|type|reconnection)$/;
const FAR_SIZE = /^(radius|r|diameter)_out\b/i;
const OPTION = '--hole-columns';
/** OpenWInD's old form has no header. */
const OLD_FORM = ['position', 'chimney', ''];

const indexOf = ({ header }: Sheet, pattern: RegExp): number =>
  header.findIndex((name) => pattern.test(name));

export function readHoleColumns(block: Block, options: BoreOptions): HolesReading {
  const sheet = readSheet(block.text, { least: 2, isValue: isLength, mostRows: 10 * MOST_HOLES });
  const named = sheet.header.length > 0 && !sheet.commented;
  const header = named ? sheet.header : OLD_FORM;
  const columns = Object.assign(new Columns(sheet, block, options, header, []), { option: OPTION });
  const own = (indices: number[]): number[] =>
    indices.filter(
      (i) => !/^(reconnection|type|variety)$/i.test(header[i] ?? '') && !FAR_SIZE.test(header[i] ?? ''),
    );
  const [positions, lengths, chimneys] = (['position', 'length', 'chimney'] as const).map((each) =>
    own(columns.named(each)),
  );
  const along = columns.best(
    positions.length > 0 ? positions : lengths.splice(0, 1),
    'position',
    ({ from }) => Number(from === 'bell'),
    (i) => columns.position(i),
  );
  const sizes = own(named || options.columns ? columns.sizes() : columns.named(undefined).slice(0, 1)).filter(
    (i) => columns.name(i).wall !== 'outer',
  );
  const across = columns.best(
    sizes,
    'size of the holes',
    ({ of, wall }) => (of === 'hole' ? 0 : of === 'bore' || wall ? 2 : 1),
    (i) => columns.size(i, along),
  );
  const high = columns.best(
    chimneys.length > 0 ? chimneys : lengths,
    'chimney',
    () => 0,
    (i) => columns.other(i, 'chimney', across),
  );
  // In OpenWInD's own files "diameter" is only another name for "radius".
  const literal =
    isSpaced(sheet.dialect) && header.includes('label') && header.every((name) => OPENWIND_NAME.test(name));
  const far = indexOf(sheet, FAR_SIZE);
  const labels = columns.labels([indexOf(sheet, /^variety$/i), indexOf(sheet, /^type$/i)]);
  const position = along === undefined ? undefined : columns.position(along, across);
  const size = across === undefined ? undefined : columns.size(across, along, literal);
  const chimney =
    high === undefined
      ? undefined
      : columns.other(high, 'chimney', across !== undefined && columns.name(across).unit ? across : along);
  const unused = own(columns.lengths).filter((i) => ![along, across, high].includes(i));
  const notes = [...sheet.notes, ...columns.notes];
  if (unused.length > 0) notes.push(`Left out ${unused.map((i) => nameOf(sheet, i)).join(', ')}.`);
  if (!named && !options.columns)
    notes.push(
      `With no header, the columns were taken as position, chimney and size, as OpenWInD does; ${OPTION} overrules that.`,
    );
  const label =
    labels === undefined ? undefined : { ...(position as Column), index: labels, meaning: 'label' as const };
  const farSize = size && far >= 0 ? { ...size, index: far } : undefined;
  const shifted = !named && sheet.values[0] > 0 && !options.columns;
  const refusal = shifted
    ? `Line ${sheet.rows[0].line}: no header above it names each of its ${sheet.rows[0].cells.length} columns. Name them with ${OPTION}.`
    : columns.refusal;
  return { sheet, position, size, chimney, label, farSize, notes, refusal };
}

function isValve(sheet: Sheet, { line, cells }: Row): boolean {
  const kind = cells[indexOf(sheet, /^variety$/i)]?.toLowerCase() ?? 'hole';
  if (kind !== 'hole' && kind !== 'valve')
    throw fault(line, `the variety must be hole or valve, not ${excerpt(kind)}`);
  return kind === 'valve';
}

export function readHoles(
  block: Block,
  options: BoreOptions,
  profile: Handle[],
): { holes: Hole[]; valves: Valve[]; notes: string[] } {
  const lines = block.text.split('\n').filter(holdsData);
  if (lines.length === 0 || (lines.length === 1 && /^\W*label\b\D*$/i.test(lines[0])))
    return { holes: [], valves: [], notes: [] };
  const { sheet, position, size, chimney, label, farSize, notes, refusal } = readHoleColumns(block, options);
  if (refusal) throw new InputError(refusal);
  if (!position || !size || !chimney) {
    const missing = !position ? 'position' : !size ? 'radius or diameter' : 'chimney’s height';
    throw new InputError(
      `No column gives the ${missing}. A table of holes needs position, size and chimney; name them in its header or with ${OPTION}.`,
    );
  }
  checkCount(sheet.rows.length, MOST_HOLES, 'holes');
  const hint = `It was read as a ${size.meaning} in ${size.unit}; --diameter, --unit and --from-bell overrule that`;
  const labels = new Set<string>();

  const placeOf = (row: Row, column: Column): number => {
    const distance = lengthAt(sheet, row, column);
    return tidy(position.fromBell ? profile[profile.length - 1][0] - Math.abs(distance) : distance);
  };
  const [holes, valves]: [Hole[], Valve[]] = [[], []];

  for (const [i, row] of sheet.rows.entries()) {
    const valved = isValve(sheet, row);
    const name = (label && row.cells[label.index]) || `${valved ? 'valve' : 'hole'}${i + 1}`;
    if (labels.size === labels.add(name).size)
      throw fault(row.line, `the label ${excerpt(name)} is used twice`);
    const [near, far, length] = [size, farSize ?? size, chimney].map((column) =>
      tidy(lengthAt(sheet, row, column)),
    );
    if (!(near > 0 && far > 0 && length > 0))
      throw fault(row.line, `the size and the ${valved ? 'length' : 'chimney'} must be positive`);
    if (near !== far)
      notes.push(
        `The tapered ${valved ? 'bypass' : 'chimney'} of ${name} became a cylinder with the same acoustic mass.`,
      );
    const both = { label: name, position: placeOf(row, position), radius: tidy(Math.sqrt(near * far)) };
    if (valved) {
      const index = indexOf(sheet, /^reconnection/i);
      if (index < 0)
        throw fault(
          row.line,
          `the valve ${excerpt(name)} needs a column "reconnection", for where it rejoins the bore`,
        );
      // Sound goes round a valve alike both ways.
      const [from, to] = extent([both.position, placeOf(row, { ...position, index })]);
      valves.push({ ...both, pressed: 0, position: from, reconnection: to, length });
      continue;
    }
    const hole = { ...both, opening: 1, chimney: length };
    const problem = holeFault({ ...hole, radius: near }, profile, hint);
    if (problem) throw fault(row.line, problem);
    holes.push(hole);
  }
  checkCount(valves.length, MOST_VALVES, 'valves');
  valves.sort((a, b) => a.position - b.position);
  const misplaced = valveFault({ holes, valves, profile });
  if (misplaced) throw new InputError(`${misplaced}.`);
  return { holes, valves, notes };
}
