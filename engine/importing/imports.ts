// Files into patches. Each import returns a new patch, and says what it assumed and repaired.
import { curveSchema, type Handle } from '../curves/spline.ts';
import { rounded, sum } from '../dsp/math.ts';
import { applyChanges } from '../editing/patches.ts';
import { storedCurve } from '../elements/contact/characteristic.ts';
import { shapeTaps, type Shape } from '../elements/drawn-reflection.ts';
import { greatestGain, isActive } from '../elements/passivity.ts';
import { InputError } from '../errors.ts';
import { ascending, readTable, withColumns, type Table } from '../formats/tables/table.ts';
import { tableSource, type SheetOptions } from '../formats/tables/source.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { checkReflectionLength, LIMITS } from '../limits.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import type { Imported } from './imported.ts';

export const TIME_UNITS = ['s', 'ms', 'samples'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];

function twoColumns(
  bytes: Uint8Array,
  options: SheetOptions,
  first: RegExp,
  second: RegExp,
  what: string,
): Table {
  const { text, notes } = tableSource(bytes, options);
  const table = withColumns(readTable(text, { columns: 2, mostRows: LIMITS.points }), [first, second]);
  return ascending({ ...table, notes: [...notes, ...table.notes] }, what);
}

function checked(handles: Handle[]): Handle[] {
  const result = curveSchema.safeParse(handles);
  if (!result.success) throw new InputError(`The curve’s ${result.error.issues[0].message}.`);
  return handles;
}

/** A table of q and F(q), in the units of the probes, at the patch's present pressure or bow. */
export function importCurve(patch: Patch, bytes: Uint8Array, options: SheetOptions = {}): Imported {
  const curve = instrumentOf(patch).characteristic?.(patch);
  if (!curve || curve.steadyOnly)
    throw new InputError(
      `"${patch.name}" has no curve F(q) to replace. Start from clarinet, violin or flute.`,
    );
  const {
    columns: [qs, fs],
    notes,
  } = twoColumns(bytes, options, /^(q|press|veloc)/i, /^(f|u\b)/i, 'q');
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
  options: { timeUnit?: TimeUnit } & SheetOptions = {},
): Imported {
  const slot = instrumentOf(patch).reflections?.(patch).at(0);
  if (!slot)
    throw new InputError(
      `"${patch.name}" has no reflection function to replace. Start from clarinet, violin or flute.`,
    );
  const table = twoColumns(bytes, options, /^(t|sample|step|n$)/i, /^r/i, 'the time');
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
