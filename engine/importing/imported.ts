// What an import returns. No import runs a simulation, so the window can preview one by itself.
import { restOf } from '../analysis/steady/rest.ts';
import { findDefinition, glides } from '../editing/parameters.ts';
import { parsePatch } from '../editing/patches.ts';
import type { Patch } from '../patch/schema.ts';

/** What trial runs may set: the level alone, the exciter too if it does not sound as it is, or every note and the range. */
export const VOICINGS = ['level', 'exciter', 'player'] as const;

export interface Imported {
  patch: Patch;
  /** What was assumed, replaced or left out. */
  notes: string[];
  /** What is still left for `voiced` to do. */
  voicing?: (typeof VOICINGS)[number];
}

/** With other parts, their defaults filled in, and without the gestures whose parameters have gone. */
export function withParts(patch: Patch, parts: Partial<Record<'exciter' | 'resonator', object>>): Imported {
  // What the player had learnt was of the old parts.
  const player = { ...patch.player, repertoire: [], stretches: true };
  const bare = parsePatch({ ...patch, ...parts, player, gestures: [] });
  const lives = ({ target }: Patch['gestures'][number]): boolean => glides(findDefinition(bare, target));
  const lost = patch.gestures.filter((gesture) => !lives(gesture)).map(({ target }) => target);
  return {
    patch: { ...bare, gestures: patch.gestures.filter(lives) },
    notes:
      lost.length > 0
        ? [`Left out the gestures on ${[...new Set(lost)].join(', ')}, which the new model lacks.`]
        : [],
  };
}

/** For an import that leaves the exciter's values alone. */
export const silenceNotes = (patch: Patch): string[] =>
  (restOf(patch)?.gain ?? 0) > 1 ? [] : ['As the exciter is set now, no tone starts on it.'];
