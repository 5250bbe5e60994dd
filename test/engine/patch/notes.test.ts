import { describe, expect, it } from 'vitest';
import { nearestNote, noteFrequency, noteName, parseNote } from '../../../engine/patch/notes.ts';

describe('notes', () => {
  it('are read by name or number', () => {
    expect(['A4', 'c4', 'F#3', 'Bb2', 'bb2', 'B♭2', 'Cb4', 'C-1', '127'].map(parseNote)).toEqual([
      69, 60, 54, 46, 46, 46, 59, 0, 127,
    ]);
    for (let note = 0; note < 128; note++) expect(parseNote(noteName(note))).toBe(note);
  });

  it.each(['H4', 'A', 'A9', '128', '', '-1'])('%j is refused', (text) => {
    expect(() => parseNote(text)).toThrow(/is not a note/);
  });

  it('are equally tempered', () => {
    expect(noteFrequency(60)).toBeCloseTo(261.6256, 4);
    expect(noteFrequency(57, 415)).toBe(207.5);
    expect(nearestNote(187.5)).toEqual({ note: 54, cents: expect.closeTo(23.26, 2) as number });
  });
});
