import { noteName } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { instrumentOf } from './registry.ts';
import { hasOwnNote } from './repertoire.ts';

/** Why a note cannot be played, if it cannot. */
export function outOfRange(patch: Patch, note: number): string | undefined {
  const { lowestNote, highestNote } = patch.player;
  if (instrumentOf(patch).unpitched) return undefined;
  if (note >= lowestNote && note <= highestNote)
    return patch.player.stretches || hasOwnNote(patch, note)
      ? undefined
      : `"${patch.name}" has no fingering for ${noteName(note)}, and player.stretches is off.`;
  return `${noteName(note)} is outside the range of "${patch.name}", ${noteName(lowestNote)} to ${noteName(highestNote)}.`;
}
