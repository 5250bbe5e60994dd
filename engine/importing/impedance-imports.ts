// An impedance, measured or listed by its modes, as a patch's resonator.
import { ONE, reflectanceOf } from '../dsp/complex.ts';
import { clamp, rounded } from '../dsp/math.ts';
import { peaksOfTaps, tapsFromImpedance } from '../elements/from-impedance.ts';
import { startingRadiation } from '../elements/radiation.ts';
import { findResonances, LOWEST_PLAYED_HZ, playedResonance } from '../elements/resonances.ts';
import { InputError } from '../errors.ts';
import { readImpedance, type ImpedanceOptions } from '../formats/impedance-table.ts';
import { checkModes, counted, listsModes, readModes } from '../formats/modes-table.ts';
import { tableSource, type SheetOptions } from '../formats/tables/source.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { fitModes } from '../parts/modes/fit.ts';
import { modalImpedance, leastResistance, type ModalSum } from '../parts/modes/impedance.ts';
import { drawnWith, tapsAtPort } from '../parts/reflection/drawn.ts';
import { inGammaAndZeta } from '../parts/valve/constants.ts';
import { childOf } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import type { Values } from '../port/part.ts';
import type { Port } from '../port/port.ts';
import { silenceNotes, withParts, type Imported } from './imported.ts';

/** A Zc outside this range, in Pa·s/m³, is in some other unit. */
const REAL_TUBES = [1e4, 1e10];
/** A fit that misses by more than this deserves a warning. */
const POOR_FIT = 0.15;
const SEARCHED_ROWS = 4000;
export const IMPEDANCE_SHEET = /imped|modes/i;

function portOf(patch: Patch, what: string, strings: boolean): Port {
  const port = instrumentOf(patch).parts?.port(patch);
  if (port && (strings || port.kind !== 'string')) return port;
  throw new InputError(
    `${what} belongs to a wind ${strings ? 'or bowed ' : ''}instrument, and "${patch.name}" is not one. Start from clarinet.`,
  );
}

/** The exciter stays as it is. The way that the sound is radiated stays too, if the old resonator had one. */
function withResonatorOf(
  patch: Patch,
  port: Port,
  values: Values,
  zc: number,
  exciter = patch.exciter,
): Imported {
  const known = zc > REAL_TUBES[0] && zc < REAL_TUBES[1];
  const radiation = Object.entries(startingRadiation(port)).map(([key, value]) => [
    key,
    childOf(patch.resonator, key) ?? value,
  ]);
  const resonator = {
    ...Object.fromEntries(radiation),
    ...(known && { zc: rounded(zc / 1e6, 6) }),
    ...values,
  } as Values;
  const joined = withParts(patch, { exciter, resonator });
  const assumed =
    !known && exciter === patch.exciter && port.units === 'acoustic'
      ? [`Took Zc to be ${rounded(port.acousticImpedance / 1e6)} MPa·s/m³, as at the patch’s own entrance.`]
      : [];
  return {
    patch: joined.patch,
    voicing: exciter !== patch.exciter ? 'exciter' : 'radiation' in patch.resonator ? undefined : 'level',
    notes: [...assumed, ...joined.notes, ...silenceNotes(joined.patch)],
  };
}

function resonanceNote(frequencies: number[]): string {
  const first = frequencies.slice(0, 3).map((hz) => hz.toFixed(1));
  return first.length > 0
    ? `Its first resonances are at ${first.join(', ')} Hz.`
    : 'It has no clear resonance.';
}

/** A measured input impedance as a reflection function. */
export function importImpedance(
  patch: Patch,
  bytes: Uint8Array,
  options: ImpedanceOptions & SheetOptions = {},
): Imported {
  const source = tableSource(bytes, options, IMPEDANCE_SHEET);
  const measured = readImpedance(source.text, options);
  const port = portOf(patch, 'An input impedance', false);
  const { rate } = patch;
  const { frequencies } = measured;
  const band = [frequencies[0], Math.min(frequencies[frequencies.length - 1], rate / 2)] as const;
  if (band[0] > 0.9 * band[1])
    throw new InputError(
      `The band from ${rounded(band[0])} to ${rounded(band[1])} Hz, below half the simulation rate, is too narrow to make a reflection function.`,
    );
  const open = port.kind === 'open mouth';
  const taps = tapsAtPort(tapsFromImpedance(measured, rate), port);
  const peaks = peaksOfTaps(taps, rate, ...band, 6);
  const period = rate / (playedResonance(peaks)?.frequency ?? band[1]);
  // Scripts set `exciter.gamma` and `exciter.zeta` after this import, so a reed that leaves a bore is stated in those.
  const restated = 'radiation' in patch.resonator ? undefined : inGammaAndZeta(patch.exciter, port);
  const drawn = { type: 'gaussian', ...drawnWith(taps, open ? period : period / 2) };
  const joined = withResonatorOf(patch, port, drawn, measured.zc, restated);
  const notes = [
    ...source.notes,
    ...measured.notes,
    restated ? 'The reed is now stated by γ and ζ, without the air that it sweeps or its collisions.' : '',
    open ? 'Reversed r(t), because a jet works on the air’s displacement rather than its pressure.' : '',
    `Assumed an open tube below ${rounded(band[0])} Hz and little reflection above ${rounded(band[1])} Hz, and made r(t) causal and passive. It lasts ${rounded((1000 * taps.weights.length) / rate, 3)} ms.`,
    resonanceNote(peaks.map(({ frequency }) => frequency)),
    ...joined.notes,
  ];
  return { ...joined, notes: notes.filter(Boolean) };
}

interface Read {
  values: ModalSum;
  zc: number;
  notes: string[];
}

function fitted(text: string, port: Port, options: ImpedanceOptions): Read {
  const { frequencies, values, zc, notes } = readImpedance(text, options);
  const open = port.kind === 'open mouth';
  const { modes, resistance, band, error } = fitModes({
    frequencies,
    values: open ? values.map((value) => ONE.over(value)) : values,
  });
  if (modes.length === 0)
    throw new InputError('This impedance has no resonance to which a mode could be fitted.');
  return {
    values: { modes, resistance },
    zc,
    notes: [
      ...notes,
      `Fitted ${counted(modes.length)}, stable and passive, to the ${open ? 'admittance, whose peaks a jet plays,' : 'impedance'} from ${rounded(band[0])} to ${rounded(band[1])} Hz. The error is ${(100 * error).toFixed(1)} % (root mean square).`,
      ...(error > POOR_FIT
        ? ['That is a poor fit. A reflection function may follow this measurement better.']
        : []),
    ],
  };
}

function activeNotes(sum: ModalSum): string[] {
  const { value, frequency } = leastResistance(sum);
  if (value >= 0) return [];
  return [
    `The table is not quite passive: Re Z falls to ${rounded(value, 2)} Zc, at ${rounded(frequency, 3)} Hz. It is played as it stands.`,
  ];
}

function listed(text: string, port: Port, options: ImpedanceOptions): Read {
  const table = readModes(text);
  const zc = options.zc ?? (table.absolute ? rounded(port.acousticImpedance, 6) : 1);
  const modes = table.modes.map((mode) => ({
    frequency: rounded(mode.frequency, 8),
    quality: rounded(mode.quality, 6),
    height: rounded(mode.height / zc, 6),
    phase: clamp(rounded(mode.phase, 6), -180, 180),
  }));
  checkModes(modes, table.lines);
  modes.sort((a, b) => a.frequency - b.frequency);
  const scale =
    zc === 1
      ? 'Assumed that it is already divided by the wave impedance Zc.'
      : `Divided by Zc = ${zc.toPrecision(4)}${options.zc ? '' : ' Pa·s/m³, the patch’s own. An exciter in SI meets the table’s values whatever Zc is'}.`;
  const jet =
    port.kind === 'open mouth'
      ? ['A jet plays their peaks, so they are taken as modes of the admittance.']
      : [];
  const values = { modes, resistance: rounded(table.resistance / zc, 6) };
  return { values, zc, notes: [...table.notes, scale, ...jet, ...activeNotes(values)] };
}

/** A table of poles and residues, or of frequency, Q and height; or an impedance, to which modes are fitted. */
export function importModes(
  patch: Patch,
  bytes: Uint8Array,
  options: ImpedanceOptions & SheetOptions = {},
): Imported {
  const port = portOf(patch, 'A table of modes', true);
  const { text, notes: chosen } = tableSource(bytes, options, IMPEDANCE_SHEET);
  const { values, zc, notes } = (!options.form && listsModes(text) ? listed : fitted)(text, port, options);
  const joined = withResonatorOf(patch, port, { type: 'modes', ...values }, zc);
  const top = 1.2 * Math.max(...values.modes.map(({ frequency }) => frequency));
  const found = findResonances(
    (hz) => reflectanceOf(modalImpedance(values, hz)),
    LOWEST_PLAYED_HZ,
    top,
    SEARCHED_ROWS,
    3,
  );
  const peaks = found.map(({ frequency }) => frequency);
  return { ...joined, notes: [...chosen, ...notes, resonanceNote(peaks), ...joined.notes] };
}
