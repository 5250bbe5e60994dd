import { InputError } from '../errors.ts';
import type { Patch } from '../patch/schema.ts';
import { BORE_PRESETS } from '../presets/bores.ts';
import { PIERCE_PRESETS } from '../presets/pierce.ts';
import type { Preset } from '../presets/preset.ts';
import { REFLECTION_PRESETS } from '../presets/reflections.ts';
import { STRING_PRESETS } from '../presets/strings.ts';
import { parsePatch } from './patches.ts';
import { WIND_PRESETS } from '../presets/winds.ts';

export const DEFAULT_PRESET = 'clarinet';

const byName = new Intl.Collator('en', { numeric: true }).compare;
const all = [...REFLECTION_PRESETS, ...STRING_PRESETS, ...BORE_PRESETS, ...WIND_PRESETS, ...PIERCE_PRESETS];

/** The playable instruments first, then the figures by paper. */
export const PRESETS: readonly Preset[] = [
  ...all.filter(({ playable }) => playable),
  ...all.filter(({ playable }) => !playable).sort((a, b) => byName(a.name, b.name)),
];

export const isPreset = (name: string): boolean => PRESETS.some((preset) => preset.name === name);

export function presetPatch(name: string): Patch {
  const preset = PRESETS.find((candidate) => candidate.name === name);
  if (!preset) throw new InputError(`There is no preset "${name}". List them with "oscillarium presets".`);
  return parsePatch({ name, ...preset.patch });
}
