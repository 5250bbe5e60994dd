import { InputError } from '../errors.ts';

const NAMES = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'];
const A4 = 69;

export const MEDIUM_VELOCITY = 64;
/** Pianissimo. */
export const SOFTEST_VELOCITY = 16;

export function noteFrequency(note: number, referenceHz = 440): number {
  return referenceHz * 2 ** ((note - A4) / 12);
}

export function noteName(note: number): string {
  return `${NAMES[((note % 12) + 12) % 12]}${Math.floor(note / 12) - 1}`;
}

export function nearestNote(frequency: number, referenceHz = 440): { note: number; cents: number } {
  const exact = A4 + 12 * Math.log2(frequency / referenceHz);
  return { note: Math.round(exact), cents: 100 * (exact - Math.round(exact)) };
}

/** Reads `A4`, `F#3`, `B♭2` or a MIDI number. Middle C is C4, or 60. */
export function parseNote(text: string): number {
  const match = /^([a-g])([#♯b♭]?)(-?\d)$/i.exec(text.trim());
  const accidental = !match?.[2] ? 0 : '#♯'.includes(match[2]) ? 1 : -1;
  const note = match
    ? NAMES.indexOf(match[1].toUpperCase()) + accidental + 12 * (Number(match[3]) + 1)
    : Number(/^\d+$/.exec(text)?.[0]);
  if (note >= 0 && note <= 127) return note;
  throw new InputError(`"${text}" is not a note. Write a name such as A4, F#3 or Bb2, or a MIDI number.`);
}

/** The note that a fingering's label names with its octave, also as OpenWInD writes it: `F_sharp5`. */
export function noteInLabel(label: string): number | undefined {
  const name = label
    .trim()
    .replace(/_?sharp_?/i, '#')
    .replace(/_?flat_?/i, 'b');
  return /^[a-g][#♯b♭]?[0-8]$/i.test(name) ? parseNote(name) : undefined;
}
