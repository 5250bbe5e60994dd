import type { Parameter } from '../../engine/editing/parameters.ts';
import type { Probe } from '../../engine/instruments/instrument.ts';
import { valueAt } from '../../engine/patch/paths.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { COMMANDS, type Command } from '../../protocol/commands.ts';

const IS_MAC = navigator.platform.startsWith('Mac');

/** `steppedCone` reads "Stepped cone". */
export function words(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z\d])/g, '$1 $2').toLowerCase();
  return spaced[0].toUpperCase() + spaced.slice(1);
}

export const withUnit = (label: string, unit?: string): string => (unit ? `${label} (${unit})` : label);

export const probeLabel = ({ name, label, unit }: Probe): string => withUnit(`${name}, ${label}`, unit);

/** For a parameter such as `resonator.holes.2.opening`. */
export function listItemOf(name: string): { path: string; list: string; index: number } | undefined {
  const match = /^\w+\.(\w+)\.(\d+)(?=\.)/.exec(name);
  return match ? { path: match[0], list: match[1], index: Number(match[2]) } : undefined;
}

/** Every item of a list has the same parameters, so theirs carry its name, or else its number. */
export function parameterLabel(patch: Patch, { name, definition }: Parameter): string {
  const item = listItemOf(name);
  if (!item) return definition.label;
  const own = valueAt(patch, `${item.path}.label`) as string | undefined;
  return `${own ?? `${words(item.list).replace(/s$/, '')} ${item.index + 1}`}: ${definition.label}`;
}

export const keysOf = (command: Command): string =>
  COMMANDS[command].keys.replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+');

export const hintOf = (command: Command): string => `${COMMANDS[command].label} (${keysOf(command)})`;

export function clock(seconds: number): string {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}
