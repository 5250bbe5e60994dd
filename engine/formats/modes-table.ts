// A table of modes: poles and residues, or frequency, Q and height.
import { Complex } from '../dsp/complex.ts';
import { fromDecibels, peak, TWO_PI } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { modeOfPole, RADIANS_A_DEGREE } from '../parts/modes/impedance.ts';
import { MODE_RANGES, MOST_MODES, type Mode, type Modes } from '../parts/modes/schema.ts';
import { readTable, withColumns, type Table, type TableRules } from './tables/table.ts';
import {
  checkHeightName,
  DECAY,
  FREQUENCY,
  HEIGHT,
  hertzOf,
  IMAGINARY,
  PHASE,
  POLE,
  prefixOf,
  QUALITY,
  RESIDUE,
  WIDTH,
  widthForm,
} from './mode-columns.ts';
import { FEWEST_ROWS } from './impedance-table.ts';

export interface ModesTable {
  /** Heights are in Pa·s/m³ if `absolute`, and in units of Zc if not. */
  modes: Mode[];
  absolute: boolean;
  /** In the same units, from a line `# resistance = …`. */
  resistance: number;
  lines: number[];
  notes: string[];
}

type Rows = Pick<ModesTable, 'modes' | 'lines' | 'notes'>;

/** No instrument's peak is this many times its Zc, and no Zc is this few Pa·s/m³. */
const TALLEST_RELATIVE = 20_000;

const fault = (line: number, what: string): InputError => new InputError(`Line ${line}: ${what}.`);

const NUMBER = String.raw`\d+\.?\d*(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(String.raw`\(?([-+]?${NUMBER}) ?([-+]) ?(${NUMBER})[ij]\)?`, 'gi');

/** Poles as Python or MATLAB print them, such as −20+1256j, become two columns each. */
function tableIn(text: string, rules: TableRules): Table {
  const lines = text.split(/\r\n?|\n/).map((line) => {
    const split = line.replace(COMPLEX, '$1 $2$3');
    return split === line ? line : split.replace(/[,;\t"]/g, ' ');
  });
  return withoutModeNumbers(readTable(lines.join('\n'), rules));
}

/** Modes may be numbered from anywhere, and with gaps. None of them lies as low as its number in hertz. */
function withoutModeNumbers(table: Table): Table {
  const [first, second] = table.columns;
  const counts = first.every(
    (value, i) =>
      Number.isInteger(value) &&
      value > (first[i - 1] ?? -1) &&
      value < Math.min(MOST_MODES, Math.max(2, Math.abs(second[i]))),
  );
  const named = table.header.length > 0 && (FREQUENCY.test(table.header[0]) || POLE.test(table.header[0]));
  return counts && first[0] < 20 && table.columns.length > 3 && !named
    ? { ...table, header: table.header.slice(1), columns: table.columns.slice(1) }
    : table;
}

/** Only stable poles are negative, so without a header they cannot be taken for frequencies. */
function holdsPoles({ header, columns }: Table): boolean {
  if (columns[0].filter((value) => value < 0).length > columns[0].length / 2) return true;
  return (
    header.some((name) => POLE.test(name) || /resid/i.test(name)) &&
    !header.some((name) => QUALITY.test(name))
  );
}

/** Re s, Im s, and the residue's one or two columns. */
function inPoleOrder(table: Table): Table {
  const { header } = table;
  const all = [...header.keys()];
  const residues = all.filter((i) => RESIDUE.test(header[i]));
  const named = all.filter((i) => POLE.test(header[i]) && !residues.includes(i));
  const poles = named.length >= 2 ? named : all.filter((i) => !residues.includes(i));
  if (residues.length === 0 || poles.length < 2) return table;
  const comesSecond = (name: string): boolean =>
    IMAGINARY.test(name) || PHASE.test(name) || FREQUENCY.test(name);
  const sorted = (pair: number[]): number[] =>
    pair.slice(0, 2).sort((a, b) => Number(comesSecond(header[a])) - Number(comesSecond(header[b])));
  const order = [...sorted(poles), ...sorted(residues)];
  return { ...table, header: order.map((i) => header[i]), columns: order.map((i) => table.columns[i]) };
}

/** The columns' own names, so that a wrong reading can be seen. */
const quoted = (header: readonly string[]): string =>
  header.some(Boolean) ? ` The columns used are ${header.map((name) => `"${name}"`).join(', ')}.` : '';

function fromPoles(unordered: Table): Rows {
  const table = inPoleOrder(unordered);
  const [realName = '', imaginaryName = '', residueName = '', secondName = ''] = table.header;
  const [reals, imaginaries, residueReals] = table.columns;
  const toRadians = TWO_PI * hertzOf(imaginaryName, 1 / TWO_PI);
  const sign = DECAY.test(realName) && reals.every((value) => value > 0) ? -1 : 1;
  const realFactor =
    sign * (/rad|\/s|per.s/i.test(realName) ? 1 : TWO_PI * hertzOf(realName, toRadians / TWO_PI));
  const poles = reals.map((re, i) => new Complex(re * realFactor, imaginaries[i] * toRadians));
  const unstable = poles.findIndex(({ re }) => re >= 0);
  if (unstable >= 0)
    throw fault(
      table.lines[unstable],
      `the pole’s real part is ${reals[unstable]}, so it never decays. It must be negative`,
    );

  const isTwin = (pole: Complex): boolean =>
    pole.im < 0 && poles.some((other) => other.minus(pole.conjugate()).magnitude < 1e-6 * pole.magnitude);
  const kept = [...poles.keys()].filter((i) => !isTwin(poles[i]));
  const scale = prefixOf(residueName) * (/hz/i.test(residueName) ? TWO_PI : 1);
  // A real pole has no conjugate to share its residue with.
  const residueAt = (i: number): Complex => {
    const second = table.columns.at(3)?.[i] ?? 0;
    const residue = PHASE.test(secondName)
      ? Complex.polar(residueReals[i], second * (/deg|°/i.test(secondName) ? RADIANS_A_DEGREE : 1))
      : new Complex(residueReals[i], second);
    return residue.scaled(poles[i].im === 0 ? scale / 2 : scale);
  };
  if (PHASE.test(secondName) && !/deg|°/i.test(secondName) && peak(table.columns[3]) > TWO_PI)
    throw new InputError(
      `The column "${secondName}" is too large for radians. If it is in degrees, add "(deg)" to its name.`,
    );
  const unit = toRadians === 1 ? 'rad/s' : 'hertz';
  return {
    modes: kept.map((i) => modeOfPole(poles[i], residueAt(i))),
    lines: kept.map((i) => table.lines[i]),
    notes: [
      ...table.notes,
      `Read ${counted(kept.length)} as poles s in ${unit} and residues C, each giving C/(jω − s) and its conjugate.${quoted(table.header.slice(0, 4))}`,
      ...(kept.length < poles.length ? ['The conjugates were listed too, and are counted once.'] : []),
    ],
  };
}

function fromPeaks(raw: Table): Rows {
  const phased = raw.header.some((name) => PHASE.test(name));
  // Beside a Q, a Δf is more likely to be an uncertainty than a width.
  const widthPattern = raw.header.some((name) => QUALITY.test(name)) ? QUALITY : WIDTH;
  const table = withColumns(raw, [FREQUENCY, widthPattern, HEIGHT, ...(phased ? [PHASE] : [])]);
  const [frequencyName, widthName, heightName, phaseName = ''] = table.header;
  const [frequencies, widths, heights] = table.columns;
  const { meaning: width, quality: qualityOf } = widthForm(widthName);
  checkHeightName(heightName);
  const modes = frequencies.map((value, i): Mode => {
    const frequency = value * hertzOf(frequencyName, 1);
    const phase = (table.columns.at(3)?.[i] ?? 0) / (/rad/i.test(phaseName) ? RADIANS_A_DEGREE : 1);
    return {
      frequency,
      quality: qualityOf(widths[i], frequency),
      height: prefixOf(heightName) * (/db/i.test(heightName) ? fromDecibels(heights[i]) : heights[i]),
      phase: phase - 360 * Math.round(phase / 360),
    };
  });
  const notes = [
    ...table.notes,
    `Read ${counted(modes.length)} as frequency, ${width} and height${phased ? ', with a phase' : ''}.${quoted(table.header)}`,
  ];
  return { modes, lines: table.lines, notes };
}

export const counted = (count: number): string => `${count} ${count === 1 ? 'mode' : 'modes'}`;

/** Throws for the first mode that no resonator can have. Heights must be in units of Zc by now. */
export function checkModes(modes: readonly Mode[], lines: readonly number[]): void {
  const names = { frequency: 'frequency in hertz', quality: 'Q', height: 'height over Zc' } as const;
  modes.forEach((mode, i) => {
    for (const [field, name] of Object.entries(names) as [keyof typeof names, string][]) {
      const { min, max } = MODE_RANGES[field];
      if (!(mode[field] >= min && mode[field] <= max))
        throw fault(
          lines[i],
          `the ${name} is ${Number(mode[field].toPrecision(4))}, but must be from ${min} to ${max}`,
        );
    }
  });
}

/** Whether a table lists modes, rather than an impedance at one frequency after another. */
export function listsModes(text: string): boolean {
  try {
    return isTableOfModes(tableIn(text, { columns: 2, dropMissing: true }));
  } catch {
    // Whichever reader is chosen will name the fault.
    return text.split('\n').length < MOST_MODES;
  }
}

function isTableOfModes(table: Table): boolean {
  if (table.columns.length < 3) return table.lines.length < FEWEST_ROWS;
  if (holdsPoles(table) || table.header.some((name) => WIDTH.test(name))) return true;
  if (
    table.lines.length > MOST_MODES ||
    IMAGINARY.test(table.header[2] ?? '') ||
    PHASE.test(table.header[2] ?? '')
  )
    return false;
  // An impedance's reactance or phase changes sign, whereas every Q and height is positive.
  return (
    table.lines.length < FEWEST_ROWS ||
    table.columns.slice(1, 3).every((column) => column.every((value) => value > 0))
  );
}

export function readModes(text: string): ModesTable {
  const table = tableIn(text, { columns: 3, mostRows: 2 * MOST_MODES });
  const read = holdsPoles(table) ? fromPoles(table) : fromPeaks(table);
  if (read.modes.length > MOST_MODES)
    throw new InputError(`The table has ${read.modes.length} modes, over the limit of ${MOST_MODES}.`);
  const resistance = Number(
    /^[\s"]*#\s*resistance\s*[=:]\s*(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)/im.exec(text)?.[1].replace(',', '.') ?? 0,
  );
  return { ...read, resistance, absolute: read.modes.some(({ height }) => height > TALLEST_RELATIVE) };
}

/** As `readModes` takes it, with the stretch worked in. */
export function writeModes({ modes, stretch, resistance }: Modes): string {
  const rows = modes.map(({ frequency, quality, height, phase }) =>
    [frequency / stretch, quality, height, phase].join(),
  );
  return `${[`# resistance = ${resistance}`, 'frequency_hz,q,height_over_zc,phase_deg', ...rows].join('\n')}\n`;
}
