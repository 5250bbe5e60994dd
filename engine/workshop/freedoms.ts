// What a fit or a design may change, and within what bounds. The usual bounds and scales are our choices.
import { curveAt, mapHandles, type Handle } from '../curves/spline.ts';
import { clamp, countUpTo, rounded, spaced } from '../dsp/math.ts';
import { pathLabel } from '../editing/labels.ts';
import { definitionFor, glides } from '../editing/parameters.ts';
import { InputError } from '../errors.ts';
import {
  hasBore,
  lengthOf,
  LONGEST_BORE_MM,
  NARROWEST_MM,
  startOf,
  type Bore,
  type BorePatch,
  type Hole,
} from '../parts/bore/geometry.ts';
import { valueAt, withValue } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';

export const GROUPS = ['length', 'radius', 'profile', 'positions', 'sizes', 'chimneys'] as const;
export type Group = (typeof GROUPS)[number];

export interface Freedom {
  name: string;
  label: string;
  group?: Group;
  unit: string;
  value: number;
  bounds: [number, number];
  /** A move that a maker would call moderate. */
  scale: number;
  /** The hole that it belongs to. */
  hole?: number;
  set(patch: BorePatch, value: number): BorePatch;
}

const HOLE_FIELDS = { positions: 'position', sizes: 'radius', chimneys: 'chimney' } as const;
/** A profile is moved at this many places, which lie closer together near the entrance. */
const KNOTS = { count: 24, crowding: 1.5 };
/** A change of length leaves this first share of the bore alone, where the mouthpiece is. */
const MOUTHPIECE = 0.1;

export function boreOf(patch: Patch): BorePatch {
  if (!hasBore(patch))
    throw new InputError(`"${patch.name}" has no bore. Import one, or start from saxophone or whistle.`);
  return patch;
}

const withProfile = (patch: BorePatch, profile: Handle[]): BorePatch => ({
  ...patch,
  resonator: { ...patch.resonator, profile },
});

/** Holes that stay where they are keep the wall beside them too, so only the foot changes. */
function length(bore: Bore, holesMove: boolean): Freedom {
  const [start, value] = [startOf(bore), lengthOf(bore)];
  const kept = [
    ...(holesMove ? [] : bore.holes.map(({ position, radius }) => position + radius)),
    ...bore.valves.map(({ reconnection }) => reconnection),
  ];
  const anchor = Math.min(start + 0.99 * value, Math.max(start + MOUTHPIECE * value, ...kept));
  return {
    ...{ name: 'length', label: 'Length', group: 'length', unit: 'mm', value, scale: value / 40 },
    bounds: [Math.max(10, value / 4, anchor - start + value / 200), Math.min(LONGEST_BORE_MM, 4 * value)],
    set(patch, to) {
      const times = (start + to - anchor) / (start + value - anchor);
      return withProfile(
        patch,
        mapHandles(patch.resonator.profile, (x, r) => [x > anchor ? anchor + times * (x - anchor) : x, r]),
      );
    },
  };
}

function radius({ profile: [[, value]] }: Bore): Freedom {
  return {
    ...{
      name: 'radius',
      label: 'Radius at the entrance',
      group: 'radius',
      unit: 'mm',
      value,
      scale: value / 10,
    },
    bounds: [Math.max(NARROWEST_MM, value / 4), 4 * value],
    set: (patch, to) =>
      withProfile(
        patch,
        mapHandles(patch.resonator.profile, (x, r) => [x, (r * to) / value]),
      ),
  };
}

/** With a handle at each of these places that lies on a straight wall, so that the wall can bend there. */
export function withHandles(profile: readonly Handle[], places: readonly number[]): Handle[] {
  const added = places.filter((x) => {
    const [before, after] = [profile[countUpTo(profile, x) - 1], profile[countUpTo(profile, x)]];
    return before && after && !before[2] && !after[2] && x - before[0] > 1 && after[0] - x > 1;
  });
  return [...profile, ...added.map((x): Handle => [x, curveAt(profile, x)])].sort((a, b) => a[0] - b[0]);
}

/** Each widens the bore at its own place, and less and less towards its neighbours'. The entrance stays. */
function knots(bore: Bore): Freedom[] {
  const places = spaced(0, 1, KNOTS.count + 1).map((share) =>
    rounded(startOf(bore) + lengthOf(bore) * share ** KNOTS.crowding, 5),
  );
  const profile = withHandles(bore.profile, places);
  const weightAt = (x: number, i: number): number =>
    x <= places[i]
      ? (x - places[i - 1]) / (places[i] - places[i - 1])
      : i === KNOTS.count
        ? 1
        : (places[i + 1] - x) / (places[i + 1] - places[i]);
  return places.flatMap((place, i): Freedom[] => {
    const value = curveAt(profile, place);
    if (i === 0 || !profile.some(([x]) => weightAt(x, i) > 0.1)) return [];
    const set: Freedom['set'] = (patch, to) => {
      const now = patch.resonator.profile.length === profile.length ? patch.resonator.profile : profile;
      return withProfile(
        patch,
        mapHandles(now, (x, r) => [x, r * (to / value) ** Math.max(0, weightAt(x, i))]),
      );
    };
    const bounds: Freedom['bounds'] = [Math.max(NARROWEST_MM, 0.7 * value), 1.4 * value];
    return [
      {
        name: `profile.${place}`,
        label: `Radius at ${Math.round(place)} mm`,
        group: 'profile',
        unit: 'mm',
        value,
        bounds,
        scale: value / 40,
        set,
      },
    ];
  });
}

function ofHole(patch: BorePatch, hole: number, group: keyof typeof HOLE_FIELDS): Freedom {
  const bore = patch.resonator;
  const field: keyof Hole = HOLE_FIELDS[group];
  const value = bore.holes[hole][field];
  const bounds: Freedom['bounds'] =
    group === 'positions'
      ? [startOf(bore), LONGEST_BORE_MM]
      : [Math.min(value, 0.3), group === 'sizes' ? 100 : Math.max(20, Math.min(200, 2 * value))];
  const scale =
    group === 'positions' ? lengthOf(bore) / 40 : Math.max(0.2, value / (group === 'sizes' ? 8 : 4));
  return { ...named(patch, `resonator.holes.${hole}.${field}`), group, bounds, scale };
}

function named(patch: BorePatch, name: string): Freedom {
  const definition = definitionFor(patch, name);
  if (!glides(definition))
    throw new InputError(`${name} cannot be set free, because it does not vary continuously.`);
  const value = valueAt(patch, name) as number;
  const along = /\.(position|reconnection)$/.test(name);
  const hole = /^resonator\.holes\.(\d+)\./.exec(name)?.[1];
  return {
    ...{
      name,
      label: pathLabel(patch, name),
      unit: definition.unit ?? '',
      value,
      hole: hole === undefined ? undefined : Number(hole),
    },
    bounds: [definition.min, definition.max],
    scale:
      (along ? lengthOf(patch.resonator) / 40 : Math.abs(value) / 10) ||
      (definition.max - definition.min) / 100,
    set: (each, to) => withValue(each, name, to),
  };
}

/** Wood can only be taken away: bores and holes widen, ends and chimneys shorten, and holes stay where they are. */
function subtractive(freedom: Freedom): Freedom[] {
  const {
    name,
    value,
    bounds: [low, high],
  } = freedom;
  if (/\.position$/.test(name)) return [];
  if (/^profile|radius$/.test(name)) return [{ ...freedom, bounds: [value, Math.max(value, high)] }];
  return [/^length$|\.chimney$/.test(name) ? { ...freedom, bounds: [Math.min(low, value), value] } : freedom];
}

/** From groups and parameters' names, each with optional bounds as `=LO:HI`. They are in the order in which to set them. */
export function freedomsOf(patch: BorePatch, list: readonly string[], enlargeOnly = false): Freedom[] {
  const bore = patch.resonator;
  const holesMove = !enlargeOnly && list.some((item) => /^positions\b|\.position\b/.test(item));
  const all = list.flatMap((item) => {
    const [, name, low, high] = /^([^=]+?)(?:=([^:]+):([^:]+))?$/.exec(item.trim()) ?? [];
    if (!name || (low !== undefined && !(Number(low) < Number(high))))
      throw new InputError(`"${item}" is not NAME or NAME=LO:HI, with LO below HI.`);
    const group = GROUPS.find((each) => each === name);
    if (!group && !name.includes('.'))
      throw new InputError(
        `"${name}" cannot be set free. Choose from ${GROUPS.join(', ')}, or give a parameter’s name.`,
      );
    const own = !group
      ? [named(patch, name)]
      : group === 'length'
        ? [length(bore, holesMove)]
        : group === 'radius'
          ? [radius(bore)]
          : group === 'profile'
            ? knots(bore)
            : bore.holes.map((_, hole) => ofHole(patch, hole, group));
    return own.map((each): Freedom =>
      low === undefined ? each : { ...each, bounds: [Number(low), Number(high)] },
    );
  });
  // A later mention overrules an earlier one. The profile's places are those before any change of length.
  const rank = ({ group }: Freedom): number => (group === 'profile' ? 0 : 1);
  const distinct = [...new Map(all.map((each) => [each.name, each])).values()].sort(
    (a, b) => rank(a) - rank(b),
  );
  const allowed = enlargeOnly ? distinct.flatMap(subtractive) : distinct;
  if (allowed.length === 0)
    throw new InputError(`Nothing is free to move${enlargeOnly ? ' by taking wood away' : ''}.`);
  return allowed;
}

/** With the holes as they are asked for, even outside the bore. */
export const drafted = (
  patch: BorePatch,
  freedoms: readonly Freedom[],
  values: readonly number[],
): BorePatch => freedoms.reduce((each, { set }, i) => set(each, values[i]), patch);

/** With each hole brought inside the bore. */
export function buildable(patch: BorePatch): BorePatch {
  const bore = patch.resonator;
  const holes = bore.holes.map((hole) => ({
    ...hole,
    position: clamp(hole.position, startOf(bore), startOf(bore) + lengthOf(bore)),
  }));
  return { ...patch, resonator: { ...bore, holes } };
}

/** To a micrometre, as a patch is kept. */
export function tidied(patch: BorePatch): BorePatch {
  const tidy = (value: number): number => Math.round(1000 * value) / 1000;
  const { profile, holes } = patch.resonator;
  const resonator = {
    ...patch.resonator,
    profile: mapHandles(profile, (x, r) => [tidy(x), tidy(r)]),
    holes: holes.map((hole) => ({
      ...hole,
      position: tidy(hole.position),
      radius: tidy(hole.radius),
      chimney: tidy(hole.chimney),
    })),
  };
  return buildable({ ...patch, resonator });
}
