// Names for results that are shown together.
import { rounded } from '../dsp/math.ts';
import { sameData, valueAt } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { pathLabel, titleOf } from './labels.ts';
import { findDefinition } from './parameters.ts';
import { changesBetween } from './patches.ts';

const MOST_NAMED = 2;

function settingOf(patch: Patch, path: string): string {
  const [definition, value] = [findDefinition(patch, path), valueAt(patch, path)];
  if (typeof value === 'boolean') return `${pathLabel(patch, path)} ${value ? 'on' : 'off'}`;
  const brief = /\.\d+\./.test(path) ? undefined : definition?.symbol;
  return `${brief ?? pathLabel(patch, path)} ${typeof value === 'number' ? rounded(value, 4) : String(value)}`;
}

/** Each patch by its name, and among those of one name also by the first parameters in which they differ. */
export function namesApart(patches: readonly Patch[]): string[] {
  return patches.map((patch) => {
    const namesakes = patches.filter((other) => other.name === patch.name);
    if (namesakes.every((other) => sameData(other, patch))) return titleOf(patch);
    const paths = [
      ...new Set(namesakes.flatMap((other) => changesBetween(namesakes[0], other).map(({ path }) => path))),
    ];
    const settings = paths
      .filter((path) => findDefinition(patch, path))
      .map((path) => settingOf(patch, path));
    if (settings.length === 0) return titleOf(patch);
    return `${patch.name}, ${settings.slice(0, MOST_NAMED).join(', ')}${paths.length > Math.min(MOST_NAMED, settings.length) ? ', …' : ''}`;
  });
}
