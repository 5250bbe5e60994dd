import { withUnit } from '../../engine/editing/labels.ts';
import type { Probe } from '../../engine/instruments/instrument.ts';
import { COMMANDS, type Command } from '../../protocol/commands.ts';

const IS_MAC = navigator.platform.startsWith('Mac');

export const probeLabel = ({ name, label, unit }: Probe): string => withUnit(`${name}, ${label}`, unit);

export const keysOf = (command: Command): string =>
  COMMANDS[command].keys.replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+');

export const hintOf = (command: Command): string => `${COMMANDS[command].label} (${keysOf(command)})`;

export function clock(seconds: number): string {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}
