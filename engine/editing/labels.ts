// What people see in place of the names that files and scripts use.
import { sameData, valueAt } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { captionOf, findDefinition, type Parameter } from './parameters.ts';
import { presetPatch, PRESETS } from './presets.ts';

/** `steppedCone` reads "Stepped cone". */
export function words(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z\d])/g, '$1 $2').toLowerCase();
  return spaced[0].toUpperCase() + spaced.slice(1);
}

export const withUnit = (label: string, unit?: string): string => (unit ? `${label} (${unit})` : label);

/** For a parameter such as `resonator.holes.2.opening`. */
export function listItemOf(name: string): { path: string; list: string; index: number } | undefined {
  const match = /^\w+\.(\w+)\.(\d+)(?=\.)/.exec(name);
  return match ? { path: match[0], list: match[1], index: Number(match[2]) } : undefined;
}

/** Every item of a list has the same parameters, so theirs carry its name, or else its number. */
function withItem(patch: Patch, name: string, label: string): string {
  const item = listItemOf(name);
  if (!item) return label;
  const own = valueAt(patch, `${item.path}.label`) as string | undefined;
  return `${own ?? `${words(item.list).replace(/s$/, '')} ${item.index + 1}`}: ${label}`;
}

export const parameterLabel = (
  patch: Patch,
  { name, definition }: Pick<Parameter, 'name' | 'definition'>,
): string => withItem(patch, name, definition.label);

export function axisCaption(patch: Patch, name: string): string {
  const definition = findDefinition(patch, name);
  return definition?.kind === 'number' ? withItem(patch, name, captionOf(definition)) : name;
}

const DRAWINGS: Partial<Record<string, string>> = {
  'exciter.curve': 'Curve F(q)',
  'resonator.shape': 'Reflection function r(t)',
  'resonator.bridgeShape': 'Bridge r(t)',
  'resonator.nutShape': 'Nut r(t)',
  'resonator.profile': 'Bore',
  'resonator.chart': 'Fingerings',
};

/** For any path in a patch, be it of a parameter, a drawing or a list. */
export function pathLabel(patch: Patch, path: string): string {
  const definition = findDefinition(patch, path);
  if (definition) return withItem(patch, path, definition.label);
  const [first, second] = path.split('.');
  const drawing =
    patch.exciter.type === 'pluck' && path === 'exciter.curve'
      ? 'Shape of the pluck'
      : DRAWINGS[`${first}.${second}`];
  return drawing ?? words(second || first || 'patch');
}

/** A message with the parameters of this patch, and its drawings, under their labels. */
export const withLabels = (patch: Patch, message: string): string =>
  message.replace(/(?<![\w."/\\])(exciter|resonator|player|output)(\.\w+)+/g, (path) =>
    findDefinition(patch, path) || DRAWINGS[path.split('.', 2).join('.')] ? pathLabel(patch, path) : path,
  );

const presets = new Map<string, Patch>();

/** Whether it bears a preset's name without being that preset. */
export function posesAsPreset(patch: Patch): boolean {
  if (!PRESETS.some(({ name }) => name === patch.name)) return false;
  if (!presets.has(patch.name)) presets.set(patch.name, presetPatch(patch.name));
  return !sameData(patch, presets.get(patch.name));
}

export const titleOf = (patch: Patch): string =>
  posesAsPreset(patch) ? `${patch.name} (edited)` : patch.name;
