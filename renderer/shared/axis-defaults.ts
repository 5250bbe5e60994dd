import type { Axis } from '../../engine/analysis/maps/map.ts';
import { continuousParameters, findDefinition } from '../../engine/editing/parameters.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { sliderRange } from './slider-scale.ts';

/** Over the range of the parameter's slider. */
export function axisOver(patch: Patch, name: string, count: number): Axis {
  const definition = findDefinition(patch, name);
  const [from, to] = definition?.kind === 'number' ? sliderRange(definition) : [0, 1];
  return { name, from, to, count, log: definition?.kind === 'number' && (definition.log ?? false) };
}

/** The player's parameters come first. */
export function likelyAxes(patch: Patch, ...counts: number[]): Axis[] {
  const parts = continuousParameters(patch).filter(({ active, name }) => active && name.includes('.'));
  const names = [...parts.filter(({ definition }) => definition.played), ...parts].map(({ name }) => name);
  return counts.map((count, i) => axisOver(patch, [...new Set(names)][i], count));
}
