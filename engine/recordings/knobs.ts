// What a fit to a recording may move.
import { curveAt, type Handle } from '../curves/spline.ts';
import { clamp, mix, peak, rounded, spaced } from '../dsp/math.ts';
import { continuousParameters, parametersOf, sweepable } from '../editing/parameters.ts';
import { applyChanges } from '../editing/patches.ts';
import { flowAt, storedCurve } from '../elements/contact/characteristic.ts';
import type { Shape } from '../elements/drawn-reflection.ts';
import { InputError } from '../errors.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { NumberDefinition } from '../patch/parameter.ts';
import { valueAt } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';

export const RECORDING_GROUPS = ['playing', 'exciter', 'curve', 'reflection'] as const;

/** A number in a patch, and the range in which it is looked for. */
export interface Knob {
  path: string;
  low: number;
  high: number;
  /** Its range was worked out from its value alone, and may be narrowed. */
  guessed?: boolean;
  /** For a choice, which the range is shared out among. */
  options?: readonly string[];
}

/** A value moves by this factor at most, or by this share of its slider if it can be zero. Our choices. */
const REACH = { factor: 3, share: 0.4 };
/** A curve is redrawn through so many handles, each of which may move by this share of its height. */
const CURVE = { handles: 12, share: 0.3 };
/** Echoes are added to r(t), each with up to this area. */
const ECHOES = { count: 3, area: 0.12 };

const isLogarithmic = ({ low, high }: Knob): boolean => low * high > 0;

/** From a place between 0 and 1. */
export function turned(knob: Knob, place: number): number {
  const { low, high } = knob;
  const share = clamp(place, 0, 1);
  return clamp(
    rounded(isLogarithmic(knob) ? low * (high / low) ** share : mix(low, high, share), 5),
    low,
    high,
  );
}

export const settingOf = (knob: Knob, place: number): number | string =>
  knob.options?.[clamp(Math.floor(place * knob.options.length), 0, knob.options.length - 1)] ??
  turned(knob, place);

export function placeOf(knob: Knob, value: number | string): number {
  const { low, high, options = [] } = knob;
  if (typeof value === 'string') return (options.indexOf(value) + 0.5) / options.length;
  return clamp(
    (isLogarithmic(knob) ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low)) || 0,
    0,
    1,
  );
}

function around(path: string, value: number, { min, max, slider = [min, max] }: NumberDefinition): Knob {
  const width = REACH.share * (slider[1] - slider[0]);
  const signed = slider[0] < 0 && slider[1] > 0 && Math.abs(value) < width / 2;
  const [low, high] =
    value === 0 || signed
      ? [value - width, value + width]
      : [value / REACH.factor, value * REACH.factor].sort((a, b) => a - b);
  return { path, low: Math.max(min, low), high: Math.min(max, high), guessed: true };
}

function drawnCurve(patch: Patch): { patch: Patch; knobs: Knob[] } {
  const curve = instrumentOf(patch).characteristic?.(patch);
  if (!curve || curve.steadyOnly || instrumentOf(patch).parts?.exciter.grip)
    throw new InputError(`"${patch.name}" has no smooth curve F(q) that a fit could redraw.`);
  const places = spaced(curve.reach[0] + curve.shift, curve.reach[1] + curve.shift, CURVE.handles);
  const handles = storedCurve(
    curve,
    places.map((q): Handle => [q, flowAt(curve, q), 'smooth']),
  );
  const height = peak(handles.map(([, f]) => f));
  // Where the curve gives nothing, as beyond the closing of a reed, it goes on giving nothing.
  const knobs = handles.flatMap(([x, f], i) =>
    curveAt(handles, x) === 0
      ? []
      : [{ path: `exciter.curve.${i}.1`, low: f - CURVE.share * height, high: f + CURVE.share * height }],
  );
  return { patch: applyChanges(patch, [{ path: 'exciter.curve', value: handles }]), knobs };
}

function drawnReflection(patch: Patch): { patch: Patch; knobs: Knob[] } {
  const slot = instrumentOf(patch).reflections?.(patch).at(0);
  if (!slot)
    throw new InputError(
      `"${patch.name}" has no reflection function that a fit could redraw. Join the resonator "drawn" first.`,
    );
  const own = slot.shape();
  const echoes = spaced(0.25, 0.85, ECHOES.count).map((time) => ({ time, width: 0.08, area: 0 }));
  const shape: Shape = { ...own, pulses: [...own.pulses, ...echoes] };
  const knobs = shape.pulses.flatMap(({ width, area }, i): Knob[] => {
    const path = (field: string): string => `${slot.path}.pulses.${i}.${field}`;
    if (i >= own.pulses.length)
      return [
        { path: path('time'), low: 0.1, high: 2 },
        { path: path('area'), low: -ECHOES.area, high: ECHOES.area },
      ];
    const [low, high] = [0.7 * area, area].sort((a, b) => a - b);
    return [
      { path: path('area'), low, high },
      ...(width > 0 ? [{ path: path('width'), low: width / REACH.factor, high: width * REACH.factor }] : []),
    ];
  });
  return { patch: applyChanges(patch, [{ path: slot.path, value: shape }]), knobs };
}

/** How it is played always moves. Each item adds a group, or a parameter with optional bounds as `=LO:HI`. */
export function knobsOf(given: Patch, free: readonly string[]): { patch: Patch; knobs: Knob[] } {
  let patch = given;
  const knobs = new Map<string, Knob>();
  const add = (more: readonly Knob[]): void => more.forEach((knob) => knobs.set(knob.path, knob));
  for (const [group, draw] of [
    ['curve', drawnCurve],
    ['reflection', drawnReflection],
  ] as const) {
    if (!free.includes(group)) continue;
    const drawn = draw(patch);
    patch = drawn.patch;
    add(drawn.knobs);
  }
  const own = continuousParameters(patch).filter(
    ({ name, definition }) =>
      name.startsWith('exciter.') && (free.includes('exciter') || definition.played || definition.byLips),
  );
  add(own.map(({ name, value, definition }) => around(name, value, definition)));
  for (const { name, definition } of parametersOf(patch))
    if (definition.kind === 'choice' && definition.played)
      add([{ path: name, low: 0, high: 1, options: definition.options }]);
  for (const item of free.filter((each) => !RECORDING_GROUPS.some((group) => group === each))) {
    const [, path = item, ...ends] = /^([^=]+)=([^:]+):([^:]+)$/.exec(item) ?? [];
    if (!/^(exciter|resonator)\./.test(path))
      throw new InputError(
        `A fit to a recording can free ${RECORDING_GROUPS.join(', ')}, or a parameter of the exciter or the resonator, but not "${item}".`,
      );
    const value = valueAt(patch, path) as number;
    const [low, high] = ends.map(Number);
    const definition = sweepable(patch, path, low ?? value, high ?? value);
    if (low >= high) throw new InputError(`The bounds of ${path} must rise, but are ${low} and ${high}.`);
    add([ends.length > 0 ? { path, low, high } : around(path, value, definition)]);
  }
  return { patch, knobs: [...knobs.values()].filter(({ low, high }) => high > low) };
}
