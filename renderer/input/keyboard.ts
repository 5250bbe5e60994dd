import { COMMANDS, type Command } from '../../protocol/commands.ts';
import { on } from '../state/link.ts';
import { showing } from '../state/views.svelte.ts';
import { run } from './commands.ts';
import { NOTE_KEYS, notes } from './notes.svelte.ts';

const REPEATING: Command[] = ['step', 'undo', 'redo'];
const OCTAVE_KEYS: Record<string, number | undefined> = { KeyZ: -1, KeyX: 1 };

const isTyping = (): boolean =>
  document.activeElement?.matches('textarea, input:is([type=text], [type=search])') ?? false;

function commandOf({ key, code, ctrlKey, metaKey, shiftKey }: KeyboardEvent): Command | undefined {
  // Some layouts reach the digits only with Shift, so those go by their place.
  const digit = /^Digit(\d)$/.exec(code)?.[1];
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  const keys = `${ctrlKey || metaKey ? 'CmdOrCtrl+' : ''}${digit ?? `${shiftKey && key !== '.' ? 'Shift+' : ''}${name}`}`;
  if (keys === 'CmdOrCtrl+Y') return 'redo';
  return (Object.keys(COMMANDS) as Command[]).find((command) => COMMANDS[command].keys === keys);
}

export function listenToKeys(): void {
  const held = new Map<string, number>();
  // Space presses a control that was reached with Tab. After a click it still means Play.
  let tabbed = false;

  function playKey({ code, repeat }: KeyboardEvent): boolean {
    const semitones = NOTE_KEYS.indexOf(code.replace(/^Key/, ''));
    const octaves = OCTAVE_KEYS[code];
    if (octaves && !repeat) notes.shift(octaves);
    if (semitones >= 0 && !held.has(code)) {
      held.set(code, notes.base + semitones);
      notes.press(notes.base + semitones);
    }
    return semitones >= 0 || octaves !== undefined;
  }

  function release(code: string): void {
    notes.release(held.get(code) ?? NaN);
    held.delete(code);
  }

  addEventListener('keydown', (event) => {
    tabbed ||= event.key === 'Tab';
    if (event.defaultPrevented || event.altKey || document.querySelector('dialog[open]')) return;
    if (event.key === 'Escape' && document.querySelector(':popover-open')) return;
    if (event.key === 'Escape' && showing.enlarged) return void (showing.enlarged = undefined);
    if (
      event.key === ' ' &&
      tabbed &&
      document.activeElement?.matches('button, summary, select, [type=checkbox]')
    )
      return;
    const command = commandOf(event);
    const chord = event.ctrlKey || event.metaKey;
    if (isTyping() && !/^F\d/.test(event.key) && (!chord || command === 'undo' || command === 'redo')) return;
    if (command && (!event.repeat || REPEATING.includes(command))) run(command);
    if (command ?? (!chord && playKey(event))) event.preventDefault();
  });
  addEventListener('keyup', ({ code }) => release(code));
  addEventListener('blur', () => [...held.keys()].forEach(release));
  addEventListener('pointerdown', () => (tabbed = false), { capture: true });
  on('command', ({ command }) => {
    if (isTyping() && (command === 'undo' || command === 'redo')) document.execCommand(command);
    else run(command);
  });
}
