// Files into patches. Each import returns a new patch, and says what it assumed and repaired.
import { curveSchema, type Handle } from '../curves/spline.ts';
import { clamp, rounded, spaced, sum } from '../dsp/math.ts';
import { applyChanges } from '../editing/patches.ts';
import { presetPatch } from '../editing/presets.ts';
import { storedCurve } from '../elements/contact/characteristic.ts';
import { shapeFromTaps, shapeTaps, type Shape } from '../elements/drawn-reflection.ts';
import { peaksOfTaps, tapsFromImpedance, type Impedance } from '../elements/from-impedance.ts';
import { greatestGain, isActive } from '../elements/passivity.ts';
import { playedResonance } from '../elements/resonances.ts';
import { scaledTaps } from '../elements/taps.ts';
import { InputError } from '../errors.ts';
import { readImpedance, type ImpedanceOptions } from '../formats/impedance-table.ts';
import { ascending, readTable, withColumns, type Table } from '../formats/table.ts';
import { decodeText } from '../formats/text.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { checkReflectionLength, LIMITS } from '../limits.ts';
import { hasBore, type BorePatch } from '../parts/bore/geometry.ts';
import { inputImpedance } from '../parts/bore/transfer-matrix.ts';
import type { Reflection } from '../parts/reflection/schema.ts';
import { stepRate, type Patch } from '../patch/schema.ts';

export interface Imported {
  patch: Patch;
  notes: string[];
}

export const TIME_UNITS = ['s', 'ms', 'samples'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

function twoColumns(bytes: Uint8Array, first: RegExp, second: RegExp, what: string): Table {
  return ascending(
    withColumns(readTable(decodeText(bytes), { columns: 2, mostRows: LIMITS.points }), [first, second]),
    what,
  );
}

function checked(handles: Handle[]): Handle[] {
  const result = curveSchema.safeParse(handles);
  if (!result.success) throw new InputError(`The curve’s ${result.error.issues[0].message}.`);
  return handles;
}

/** A table of q and F(q), in the units of the probes, at the patch's present pressure or bow. */
export function importCurve(patch: Patch, bytes: Uint8Array): Imported {
  const curve = instrumentOf(patch).characteristic?.(patch);
  if (!curve)
    throw new InputError(
      `"${patch.name}" has no curve F(q) to replace. Start from clarinet, violin or flute.`,
    );
  const {
    columns: [qs, fs],
    notes,
  } = twoColumns(bytes, /^(q|press|veloc)/i, /^(f|u\b)/i, 'q');
  const handles = checked(
    storedCurve(
      curve,
      qs.map((q, i) => [q, fs[i]]),
    ),
  );
  return {
    patch: applyChanges(patch, [{ path: 'exciter.curve', value: handles }]),
    notes: [
      ...notes,
      `Read F(q) at ${qs.length} points from q = ${qs[0]} to ${qs[qs.length - 1]}. It is straight between them and constant beyond.`,
    ],
  };
}

function timeUnitOf({ header, columns: [times] }: Table): TimeUnit {
  if (/sample|step|^n$/i.test(header[0])) return 'samples';
  if (/(^|[^a-z])(ms|msec|millisec)/i.test(header[0])) return 'ms';
  if (/(^|[^a-z])(s|sec|seconds?)($|[^a-z])/i.test(header[0])) return 's';
  // No reflection function is sampled more coarsely than this, in seconds.
  const spacing = (times[times.length - 1] - times[0]) / (times.length - 1);
  if (times[times.length - 1] <= LIMITS.reflectionSeconds || spacing < 2e-3) return 's';
  return times.every(Number.isInteger) && times[times.length - 1] > 20 ? 'samples' : 'ms';
}

/** An area in this range is taken as meant; any other is taken as an arbitrary scale. */
const plausible = (area: number): boolean => Math.abs(area) > 0.3 && Math.abs(area) < 3;

/** A table of t and r(t). For a bowed string it replaces the bridge's reflection. */
export function importReflection(
  patch: Patch,
  bytes: Uint8Array,
  options: { timeUnit?: TimeUnit } = {},
): Imported {
  const slot = instrumentOf(patch).reflections?.(patch).at(0);
  if (!slot)
    throw new InputError(
      `"${patch.name}" has no reflection function to replace. Start from clarinet, violin or flute.`,
    );
  const table = twoColumns(bytes, /^(t|sample|step|n$)/i, /^r/i, 'the time');
  const [times, values] = table.columns;
  if (times[0] < 0)
    throw new InputError(
      `Line ${table.lines[0]}: the time is negative, but a reflection cannot come before its cause.`,
    );
  const timeUnit = options.timeUnit ?? timeUnitOf(table);
  const stepsPerUnit = { s: stepRate(patch), ms: stepRate(patch) / 1000, samples: patch.oversampling }[
    timeUnit
  ];
  checkReflectionLength((times[times.length - 1] * stepsPerUnit) / stepRate(patch));

  // Each reading of the values is a factor that makes them weights per step.
  const spacing = ((times[times.length - 1] - times[0]) * stepsPerUnit) / (times.length - 1);
  const integral =
    stepsPerUnit *
    sum(times.slice(1).map((time, i) => ((time - times[i]) * (values[i] + values[i + 1])) / 2));
  const readings: [string, number][] = [
    [`a density per ${timeUnit === 'samples' ? 'sample' : timeUnit}`, 1 / stepsPerUnit],
    ['one weight a row', 1 / spacing],
  ];
  const reading = readings
    .filter(([, factor]) => plausible(integral * factor))
    .sort(
      (a, b) => Math.abs(Math.log(Math.abs(integral * a[1]))) - Math.abs(Math.log(Math.abs(integral * b[1]))),
    )
    .at(0);
  const weighty =
    !reading &&
    Math.max(...[0, 1].map((i) => Math.abs(integral * readings[i][1]))) < 3 &&
    sum(values.map(Math.abs)) < 10;
  const [meaning, factor] =
    reading ??
    (weighty
      ? readings[1]
      : ['having an arbitrary scale, so the area was set to 1 in size', 1 / Math.abs(integral)]);

  const { unit, offset } = slot.placement;
  const curve = times.map((time, i): Handle => [
    (time * stepsPerUnit - offset) / unit,
    values[i] * factor * unit,
  ]);
  // A row's weight covers half a step on each side of it, and at t = 0 only the later half exists.
  if (meaning === readings[1][0] || spacing === patch.oversampling) {
    if (times[0] === 0) curve[0][1] *= 2;
    else if (curve.length < LIMITS.points - 1) curve.unshift([curve[0][0] - spacing / unit, 0]);
    const end = times[times.length - 1] * stepsPerUnit + spacing;
    if (curve.length < LIMITS.points && end <= LIMITS.reflectionSeconds * stepRate(patch))
      curve.push([(end - offset) / unit, 0]);
  }
  const shape: Shape = { curve: checked(curve), pulses: [], resonances: [], area: null };
  const taps = shapeTaps(shape, slot.placement);
  const gain = greatestGain(taps);
  const notes = [
    ...table.notes,
    `Read r(t) at ${times.length} points, with t in ${timeUnit} and r as ${meaning}. Its area is ${rounded(sum(taps.weights))}.`,
    ...(isActive(gain)
      ? [`It is not passive: |r̂| reaches ${rounded(gain)}, so the instrument may blow up.`]
      : []),
  ];
  return { patch: applyChanges(patch, [{ path: slot.path, value: shape }]), notes };
}

/** The 1983 loop with this impedance as its resonator. Any other wind instrument gets the clarinet's reed. */
function withImpedance(patch: Patch, impedance: Impedance): Imported {
  const { parts, freeModes } = instrumentOf(patch);
  if (!parts || freeModes)
    throw new InputError(
      `An input impedance belongs to a wind instrument, and "${patch.name}" is not one. Start from clarinet.`,
    );
  const host = hasBore(patch) ? { ...presetPatch('clarinet'), name: patch.name } : patch;
  const { rate } = host;
  const { frequencies } = impedance;
  const band = [frequencies[0], Math.min(frequencies[frequencies.length - 1], rate / 2)] as const;
  if (band[0] > 0.9 * band[1])
    throw new InputError(
      `The band from ${rounded(band[0])} to ${rounded(band[1])} Hz, below half the simulation rate, is too narrow to make a reflection function.`,
    );
  const pressureTaps = tapsFromImpedance(impedance, rate);
  const jet = host.exciter.type === 'jet';
  const taps = jet ? scaledTaps(pressureTaps, -1) : pressureTaps;
  const peaks = peaksOfTaps(taps, rate, ...band, 6);
  const roundTrip = clamp(
    rounded(rate / (playedResonance(peaks)?.frequency ?? band[1]) / (jet ? 1 : 2), 6),
    4,
    8192,
  );
  const { radiation } = host.resonator as Reflection;
  const shape = shapeFromTaps(taps, { unit: roundTrip, offset: 0, earliest: 0 });
  const notes = [
    host === patch ? '' : 'The clarinet’s reed now blows it.',
    jet ? 'Reversed r(t), because a jet works on the air’s displacement rather than its pressure.' : '',
    `Assumed an open tube below ${rounded(band[0])} Hz and little reflection above ${rounded(band[1])} Hz, and made r(t) causal and passive. It lasts ${rounded((1000 * taps.weights.length) / rate, 3)} ms.`,
    peaks.length > 0
      ? `Its first resonances are at ${peaks
          .slice(0, 3)
          .map(({ frequency }) => frequency.toFixed(1))
          .join(', ')} Hz.`
      : 'It has no clear resonance.',
  ];
  return {
    patch: applyChanges(host, [
      { path: 'resonator', value: { type: 'gaussian', roundTrip, radiation, shape } },
    ]),
    notes: notes.filter(Boolean),
  };
}

export function importImpedance(patch: Patch, bytes: Uint8Array, options: ImpedanceOptions = {}): Imported {
  const measured = readImpedance(decodeText(bytes), options);
  const imported = withImpedance(patch, measured);
  return { ...imported, notes: [...measured.notes, ...imported.notes] };
}

const CARRIED_BAND_HZ = 8000;

/** Carries a bore, with its present fingering, over to the 1983 model. */
export function boreAsReflection(patch: BorePatch): Imported {
  const impedance = inputImpedance(patch.resonator, true);
  const spacing = clamp((instrumentOf(patch).lowest?.(patch) as number) / 64, 1, 4);
  const frequencies = spaced(spacing, CARRIED_BAND_HZ, Math.round(CARRIED_BAND_HZ / spacing));
  return withImpedance(patch, { frequencies, values: frequencies.map(impedance) });
}
