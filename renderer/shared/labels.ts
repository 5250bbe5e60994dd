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

/** Every hole has the same parameters, so theirs carry the hole's name. */
export function parameterLabel(patch: Patch, { name, definition }: Parameter): string {
  const hole = /^resonator\.holes\.\d+/.exec(name)?.[0];
  return hole ? `${String(valueAt(patch, `${hole}.label`))}: ${definition.label}` : definition.label;
}

export const keysOf = (command: Command): string =>
  COMMANDS[command].keys.replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+');

export const hintOf = (command: Command): string => `${COMMANDS[command].label} (${keysOf(command)})`;

export function clock(seconds: number): string {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}
