import { rounded } from '../dsp/math.ts';
import { listItemOf } from '../editing/labels.ts';
import { parametersOf } from '../editing/parameters.ts';
import type { Value } from '../patch/parameter.ts';
import { sameData, valueAt } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';

const shown = (value: unknown): Value => (typeof value === 'number' ? rounded(value) : (value as Value));

/** A line for each parameter that a fit has moved, apart from the fingering's holes and valves. */
const movedBetween = (before: Patch, after: Patch): string[] =>
  parametersOf(after)
    .filter(
      ({ name, value, definition }) =>
        !(listItemOf(name) && definition.played) && shown(value) !== shown(valueAt(before, name)),
    )
    .map(({ name, value }) => `${name}: ${shown(valueAt(before, name))} → ${shown(value)}`);

export const differencesBetween = (before: Patch, after: Patch): string[] => [
  ...movedBetween(before, after),
  ...['exciter.curve', 'resonator.shape']
    .filter((path) => !sameData(valueAt(before, path), valueAt(after, path)))
    .map((path) => `${path}: redrawn`),
];
