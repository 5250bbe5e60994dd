// A measured input impedance. Files seldom say what their columns are, so the readings are tried against physics.
import { Complex } from '../dsp/complex.ts';
import { clamp, countLeading, extent, fromDecibels, median, mix, rounded, sum } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import { fitCausal, type Impedance } from '../elements/from-impedance.ts';
import { minimumPhase } from '../elements/passivity.ts';
import { impedanceUnit } from './impedance-units.ts';
import { ascending, readTable, withColumns, type Table } from './tables/table.ts';

export const IMPEDANCE_FORMS = ['re-im', 'radians', 'degrees', 'magnitude'] as const;
export type ImpedanceForm = (typeof IMPEDANCE_FORMS)[number];

export interface ImpedanceOptions {
  /** What the second and third columns are. Left out, it is worked out. */
  form?: ImpedanceForm;
  /** The wave impedance at the entrance, in the file's units, or in Pa·s/m³ if the file names a unit. */
  zc?: number;
}

const DESCRIPTIONS: Record<ImpedanceForm, string> = {
  're-im': 'real and imaginary parts',
  radians: 'magnitude and phase in radians',
  degrees: 'magnitude and phase in degrees',
  magnitude: 'magnitude alone; the phase was rebuilt from it, as that of a passive impedance',
};
export const FEWEST_ROWS = 16;
const MOST_ROWS = 1_000_000;
/** A normalised impedance swings about 1, or up to some tens behind a mouthpiece cup. */
const NORMALISED = [0.01, 200];
/** Noise alone leaves a real measurement well under this misfit. */
const MOST_MISFIT = 0.15;

/** A passive impedance has minimum phase, so its magnitude fixes it. */
function phaseFromMagnitude(frequencies: readonly number[], magnitudes: readonly number[]): number[] {
  const bins = 2 ** 15;
  const top = 2 * frequencies[frequencies.length - 1];
  const middle = Math.log(median(magnitudes));
  const logs = magnitudes.map((magnitude) => clamp(Math.log(magnitude), middle - 5, middle + 6));
  const spectrum = minimumPhase(
    Array.from({ length: bins + 1 }, (_, k) => {
      const hz = (k * top) / bins;
      const next = countLeading(frequencies.length, (i) => frequencies[i] < hz);
      if (next === 0) return logs[0] + Math.log(Math.max(hz / frequencies[0], 0.02));
      if (next === frequencies.length) return mix(logs[next - 1], middle, Math.min(1, (20 * hz) / top - 10));
      return mix(
        logs[next - 1],
        logs[next],
        (hz - frequencies[next - 1]) / (frequencies[next] - frequencies[next - 1]),
      );
    }),
  );
  return frequencies.map((hz) => clamp(spectrum[Math.round((hz / top) * bins)].angle, -1.56, 1.56));
}

function formsFor({ header, columns }: Table): ImpedanceForm[] {
  if (columns.length < 3) return ['magnitude'];
  if (/deg|°/i.test(header[2])) return ['degrees'];
  if (/rad/i.test(header[2])) return ['radians'];
  if (/pha|arg|ang/i.test(header[2])) return ['radians', 'degrees'];
  return /^im|imag/i.test(header[2]) || extent(columns[1])[0] < 0
    ? ['re-im']
    : ['re-im', 'radians', 'degrees'];
}

interface Reading extends Impedance {
  form: ImpedanceForm;
  /** In Pa·s/m³ if the file names its unit. */
  zc: number;
  unit?: string;
  conjugated: boolean;
  misfit: number;
}

/**
 * A tube's peaks and dips lie evenly about its wave impedance on a logarithmic scale. The ends of the band count less,
 * because they cut through a peak or a dip.
 */
function typicalSize(values: readonly Complex[]): number {
  const logs = values.map(({ magnitude }) => Math.log(magnitude)).filter(Number.isFinite);
  const weights = logs.map((_, i) => Math.sin((Math.PI * (i + 0.5)) / logs.length) ** 2);
  return Math.exp(sum(logs.map((log, i) => log * weights[i])) / sum(weights));
}

function readAs(
  form: ImpedanceForm,
  frequencies: number[],
  second: number[],
  third: number[],
  names: string[],
  given?: number,
): Reading[] {
  const phases =
    form === 'magnitude'
      ? phaseFromMagnitude(frequencies, second)
      : third.map((angle) => (form === 'degrees' ? (angle * Math.PI) / 180 : angle));
  const raw = second.map((value, i) =>
    form === 're-im' ? new Complex(value, third[i]) : Complex.polar(value, phases[i]),
  );
  const typical = typicalSize(raw);
  const { scale = 1, name: unit } = impedanceUnit(names, typical) ?? {};
  const normalised = !unit && typical > NORMALISED[0] && typical < NORMALISED[1];
  const off = (value: number): number => Math.abs(Math.log(value / typical));
  const zc =
    given === undefined
      ? normalised
        ? 1
        : typical
      : off(given) <= off(given / scale)
        ? given
        : given / scale;
  if (!(zc > 0)) throw new InputError('The impedance is zero everywhere.');
  const values = raw.map((value) => value.scaled(1 / zc));
  const rate = 4 * frequencies[frequencies.length - 1];
  return [values, values.map((value) => value.conjugate())].map((each, conjugated) => {
    const misfit = fitCausal({ frequencies, values: each }, rate).misfit;
    return {
      form,
      zc: zc * scale,
      unit,
      frequencies,
      values: each,
      conjugated: conjugated === 1,
      misfit: Number.isNaN(misfit) ? Infinity : misfit,
    };
  });
}

export function readImpedance(
  text: string,
  { form, zc }: ImpedanceOptions = {},
): Impedance & { zc: number; notes: string[] } {
  const raw = readTable(text, { columns: 2, mostRows: MOST_ROWS, dropMissing: true });
  const patterns = [/^f|hz/i, /^re|real|mag|mod|abs|\|/i, /^im(?!p)|imag|pha|arg|ang/i].slice(
    0,
    raw.columns.length,
  );
  const table = ascending(withColumns(raw, patterns), 'the frequency');
  if (table.columns.length < 3 && form !== 'magnitude') {
    throw new InputError(
      `Line ${table.lines[0]}: an impedance needs three columns: frequency, then real and imaginary parts or magnitude and phase. For a magnitude alone, choose the form "magnitude".`,
    );
  }
  if (table.columns[0][0] < 0) throw new InputError(`Line ${table.lines[0]}: the frequency is negative.`);
  const hertz = /khz/i.test(table.header[0]) ? 1000 : /rad/i.test(table.header[0]) ? 1 / (2 * Math.PI) : 1;
  const kept = (column: number[] = []): number[] => column.filter((_, i) => table.columns[0][i] > 0);
  const frequencies = kept(table.columns[0]).map((value) => value * hertz);
  const second = kept(table.columns[1]).map((value) =>
    /db/i.test(table.header[1]) ? fromDecibels(value) : value,
  );
  if (frequencies.length < FEWEST_ROWS)
    throw new InputError(
      `An impedance needs at least ${FEWEST_ROWS} rows, but this has ${frequencies.length}.`,
    );
  const top = frequencies[frequencies.length - 1];
  if (top < 50 || top > 1e6)
    throw new InputError(
      `The frequencies end at ${top} Hz. They must be in hertz, or the header must say kHz.`,
    );

  const forms = form ? [form] : formsFor({ ...table, columns: [frequencies, second, table.columns[2]] });
  const best = forms
    .flatMap((each) => readAs(each, frequencies, second, kept(table.columns[2]), table.header.slice(1), zc))
    .reduce((chosen, other) => (other.misfit < chosen.misfit ? other : chosen));
  if (best.misfit > MOST_MISFIT && form !== 'magnitude') {
    throw new InputError(
      `The phase in this file is unusable: read as ${forms.map((each) => DESCRIPTIONS[each]).join(', or as ')}, it is not that of a passive, causal impedance. ` +
        'If the second column is the magnitude, choose the form "magnitude" to rebuild the phase from it.',
    );
  }

  const active = best.values.filter(({ re }) => re < 0).length;
  const notes = [
    ...table.notes,
    `Read ${frequencies.length} rows from ${rounded(frequencies[0])} to ${rounded(top)} Hz as ${DESCRIPTIONS[best.form]}${best.unit ? `, in ${best.unit}` : ''}.`,
    best.zc === 1
      ? 'Assumed that it is already divided by the wave impedance Zc; --zc overrules that.'
      : `Divided by Zc = ${best.unit ? `${rounded(best.zc / 1e6)} MPa·s/m³` : best.zc.toPrecision(4)}${zc ? '' : ', assumed from the geometric mean of |Z|; --zc overrules that'}.`,
    best.conjugated ? 'Reversed the sign of the phase: the file uses the time dependence exp(−jωt).' : '',
    active > 0
      ? `Repaired ${active} ${active === 1 ? 'row' : 'rows'} with a negative real part, which no passive instrument has.`
      : '',
  ];
  return { frequencies, values: best.values, zc: best.zc, notes: notes.filter(Boolean) };
}
