import { noteName } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { instrumentOf } from './registry.ts';

/** Why a note cannot be played, if it cannot. */
export function outOfRange(patch: Patch, note: number): string | undefined {
  const { lowestNote, highestNote } = patch.player;
  if (instrumentOf(patch).unpitched || (note >= lowestNote && note <= highestNote)) return undefined;
  return `${noteName(note)} is outside the range of "${patch.name}", ${noteName(lowestNote)} to ${noteName(highestNote)}.`;
}
