// A measured bridge admittance: frequency, then real and imaginary parts, magnitude and phase, or a magnitude alone.
import { Complex } from '../dsp/complex.ts';
import { fromDecibels, mean, median, peak, rounded, spaced } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { ascending, readTable, withColumns } from './tables/table.ts';
import { csvLine } from './csv.ts';

/** In s/kg. */
export interface Admittance {
  frequencies: number[];
  values: Complex[];
  hasPhase: boolean;
  notes: string[];
}

const MOST_ROWS = 1_000_000;
/** A body is fitted only with this many rows between these frequencies. */
const NEEDED = { rows: 50, from: 200, to: 4000 };
/** The usual admittance of anything from a double bass to a banjo, in s/kg. */
const PLAUSIBLE = [2e-5, 1];

export function readAdmittance(text: string): Admittance {
  const raw = readTable(text, { columns: 2, mostRows: MOST_ROWS, dropMissing: true });
  const polar = raw.header.some((name) => /(?<!i)mag|modul|abs|\||db\b|pha/i.test(name));
  const hasPhase = raw.columns.length > 2 && !/coh/i.test(raw.header[2] ?? '');
  const patterns = [/^f|hz/i, /^re|real|(?<!i)mag|modul|abs|\||db\b/i, /^im|imag|pha|arg|ang/i].slice(
    0,
    hasPhase ? 3 : 2,
  );
  const { header, columns, notes } = ascending(withColumns(raw, patterns), 'the frequency');
  const [hertz, unit] = [/khz/i.test(header[0]) ? 1000 : 1, /mm/i.test(header[1]) ? 1e-3 : 1];
  const degrees =
    hasPhase && polar && (/deg|°/i.test(header[2]) || (!/rad/i.test(header[2]) && peak(columns[2]) > 7));
  const rows = columns[0].flatMap((frequency, i) => {
    const [first, second] = [
      /db\b/i.test(header[1]) ? fromDecibels(columns[1][i]) : columns[1][i],
      hasPhase ? columns[2][i] : 0,
    ];
    const value = (
      polar ? Complex.polar(first, degrees ? (second * Math.PI) / 180 : second) : new Complex(first, second)
    ).scaled(unit);
    return frequency > 0 && value.magnitude > 0 ? [{ hz: hertz * frequency, value }] : [];
  });
  const heard = rows.filter(({ hz }) => hz >= NEEDED.from && hz <= NEEDED.to).map(({ value }) => value);
  if (heard.length < NEEDED.rows)
    throw new InputError(
      `A bridge admittance needs at least ${NEEDED.rows} rows from ${NEEDED.from} to ${NEEDED.to} Hz, but this has ${heard.length}.`,
    );
  const usual = median(heard.map(({ magnitude }) => magnitude));
  if (usual < PLAUSIBLE[0] || usual > PLAUSIBLE[1])
    throw new InputError(
      `Its size is about ${rounded(usual, 2)}, where a bridge’s admittance is about 0.01 s/kg. It must be velocity over force, calibrated in m/s for a newton.`,
    );

  // The hammer and the sensor may face each other, and a measuring chain's delay leaves the phase of no use.
  const inPhase = mean(heard.map(({ re, magnitude }) => re / magnitude));
  const [sign, usable] = [inPhase < 0 ? -1 : 1, hasPhase && Math.abs(inPhase) > 0.4];
  const form = !hasPhase
    ? 'a magnitude alone'
    : polar
      ? `magnitude and phase in ${degrees ? 'degrees' : 'radians'}`
      : 'real and imaginary parts';
  return {
    frequencies: rows.map(({ hz }) => hz),
    values: rows.map(({ value }) => value.scaled(sign)),
    hasPhase: usable,
    notes: [
      ...notes,
      `Read ${rows.length} rows from ${rounded(rows[0].hz)} to ${rounded(rows[rows.length - 1].hz)} Hz as ${form}.`,
      ...(usable && sign < 0 ? ['Its sign was reversed, to make it passive.'] : []),
      ...(hasPhase && !usable
        ? ['Its phase is not that of a passive bridge, so only its magnitude was fitted.']
        : []),
    ],
  };
}

/** From 20 Hz to 10 kHz, a row to each hertz. */
export const writeAdmittance = (admittance: (hz: number) => Complex): string =>
  [
    ['frequency', 're', 'im'],
    ...spaced(20, 10_000, 9981)
      .map(Math.round)
      .map((hz) => [hz, rounded(admittance(hz).re, 6), rounded(admittance(hz).im, 6)]),
  ]
    .map(csvLine)
    .join('');
