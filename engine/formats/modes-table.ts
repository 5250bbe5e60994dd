// A table of modes: poles and residues, or frequency, Q and height.
import { Complex } from '../dsp/complex.ts';
import { fromDecibels, TWO_PI } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { modeOfPole, RADIANS_A_DEGREE } from '../parts/modes/impedance.ts';
import { MODE_RANGES, MOST_MODES, type Mode, type Modes } from '../parts/modes/schema.ts';
import { readTable, withColumns, type Table } from './table.ts';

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

const POLES = /pole|resid|^(re|real|im|imag)\W*\(?s(_?n)?\b|^-?s_?n?[ _](re|im)/i;
const RESIDUE = /resid|(^|[^a-z])c(_?n)?($|[^a-z])/i;
const IMAGINARY = /(^|[^a-z])im(ag(inary)?)?($|[^a-z])|omega|ω|freq/i;
const DECAY = /damp|decay|sigma|σ|alpha|α|^[-−]/i;
const WIDTH = /^q(_?n)?($|[^a-z])|quality|damp|loss|zeta|ζ|^xi|ξ|eta\b|η|width/i;
const HEIGHT = /height|amp(?!ing)|peak|mag|level|^\|?[zya](_?n|max)?($|[^a-z])/i;
/** No instrument's peak is this many times its Zc, and no Zc is this few Pa·s/m³. */
const TALLEST_RELATIVE = 20_000;

const fault = (line: number, what: string): InputError => new InputError(`Line ${line}: ${what}.`);

const prefixOf = (name: string): number =>
  /M(Pa|Ω|[oO]hm)|mega|mpa|mohm/.test(name) ? 1e6 : /k(Pa|Ω|ohm)/i.test(name) ? 1e3 : 1;

/** What makes hertz of a column. */
const hertzOf = (name: string, otherwise: number): number =>
  /khz/i.test(name) ? 1000 : /hz/i.test(name) ? 1 : /rad|omega|ω/i.test(name) ? 1 / TWO_PI : otherwise;

function withoutModeNumbers(table: Table): Table {
  const [first] = table.columns;
  const counts = [0, 1].includes(first[0]) && first.every((value, i) => value === first[0] + i);
  return counts && table.columns.length > 3 && !/hz|freq|pole/i.test(table.header[0] ?? '')
    ? { ...table, header: table.header.slice(1), columns: table.columns.slice(1) }
    : table;
}

/** Only stable poles are negative, so without a header they cannot be taken for frequencies. */
const holdsPoles = ({ header, columns }: Table): boolean =>
  header.some((name) => POLES.test(name)) ||
  columns[0].filter((value) => value < 0).length > columns[0].length / 2;

function inPoleOrder(table: Table): Table {
  const rank = (name: string): number => 2 * Number(RESIDUE.test(name)) + Number(IMAGINARY.test(name));
  const ranks = table.header.map(rank);
  const order = [0, 1, 2, 3].map((wanted) => ranks.indexOf(wanted)).filter((i) => i >= 0);
  if (order.length < Math.min(4, table.columns.length)) return table;
  return { ...table, header: order.map((i) => table.header[i]), columns: order.map((i) => table.columns[i]) };
}

function fromPoles(unordered: Table): Rows {
  const table = inPoleOrder(unordered);
  const [realName = '', imaginaryName = '', residueName = ''] = table.header;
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
  const residueAt = (i: number): Complex =>
    new Complex(residueReals[i], table.columns.at(3)?.[i] ?? 0).scaled(poles[i].im === 0 ? scale / 2 : scale);
  const unit = toRadians === 1 ? 'rad/s' : 'hertz';
  return {
    modes: kept.map((i) => modeOfPole(poles[i], residueAt(i))),
    lines: kept.map((i) => table.lines[i]),
    notes: [
      ...table.notes,
      `Read ${counted(kept.length)} as poles s in ${unit} and residues C, each giving C/(jω − s) and its conjugate.`,
      ...(kept.length < poles.length ? ['The conjugates were listed too, and are counted once.'] : []),
    ],
  };
}

/** How the second column gives Q, and its name. */
function widthForm(name: string): [string, (value: number, hz: number) => number] {
  const share = /%|per ?cent/i.test(name) ? 0.01 : 1;
  if (/^q|quality/i.test(name)) return ['Q', (value) => value];
  if (/width/i.test(name)) return ['width at half power', (value, hz) => hz / (value * hertzOf(name, 1))];
  if (/loss|(^|[^z])eta|η/i.test(name)) return ['loss factor', (value) => 1 / (share * value)];
  if (/\/s|per.s|rate/i.test(name)) return ['rate of decay', (value, hz) => (Math.PI * hz) / value];
  if (/damp|zeta|ζ|xi|ξ/i.test(name)) return ['damping ratio', (value) => 1 / (2 * share * value)];
  return ['Q', (value) => value];
}

function fromPeaks(raw: Table): Rows {
  const phased = raw.header.some((name) => /pha|ang|arg/i.test(name));
  const table = withColumns(raw, [/^f|freq|omega|ω/i, WIDTH, HEIGHT, ...(phased ? [/pha|ang|arg/i] : [])]);
  const [frequencyName, widthName, heightName, phaseName = ''] = table.header;
  const [frequencies, widths, heights] = table.columns;
  const [width, qualityOf] = widthForm(widthName);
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
    `Read ${counted(modes.length)} as frequency, ${width} and height${phased ? ', with a phase' : ''}.`,
  ];
  return { modes, lines: table.lines, notes };
}

const counted = (count: number): string => `${count} ${count === 1 ? 'mode' : 'modes'}`;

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
  const table = withoutModeNumbers(readTable(text, { columns: 2, mostRows: Infinity, dropMissing: true }));
  if (table.columns.length < 3) return table.lines.length < 16;
  if (holdsPoles(table) || table.header.some((name) => WIDTH.test(name))) return true;
  if (table.lines.length > MOST_MODES) return false;
  // An impedance's reactance or phase changes sign, whereas every Q and height is positive.
  return (
    table.lines.length < 16 || table.columns.slice(1, 3).every((column) => column.every((value) => value > 0))
  );
}

export function readModes(text: string): ModesTable {
  const table = withoutModeNumbers(readTable(text, { columns: 3, mostRows: 2 * MOST_MODES }));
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
