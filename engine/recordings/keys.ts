// How a fitted patch answers to its keys.
import { clamp, mean, rounded, spaced } from '../dsp/math.ts';
import { asPlayed } from '../editing/as-played.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import { noteName } from '../patch/notes.ts';
import { REFERENCE_PITCHES, type LearntNote, type Patch } from '../patch/schema.ts';
import { temperedFrequency } from '../patch/temperaments.ts';
import { Tuner } from '../runtime/tuner.ts';
import { keyFor } from './compare.ts';
import type { Tone } from './notes.ts';

export interface Press {
  note: number;
  velocity: number;
  tuning: Tuning;
}

/** So many keys, spread over the range, are tried after a fit. */
const TRIED_KEYS = 7;

/** The whole instrument at the recordings' mean pitch, so that their keys give what was recorded. */
export function pitchedTo(patch: Patch, tones: readonly Tone[]): Patch {
  const { player } = patch;
  const sharp = mean(tones.map(({ pitch }) => pitch / temperedFrequency(keyFor(patch, pitch), player)));
  const referencePitch = clamp(rounded(player.referencePitch * sharp, 5), ...REFERENCE_PITCHES);
  const stretch = player.referencePitch / referencePitch;
  const repertoire = player.repertoire.map((each) => ({ ...each, frequency: each.frequency / stretch }));
  return {
    ...asPlayed(patch, { stretch, fingering: -1 }),
    player: { ...player, referencePitch, repertoire },
  };
}

/** So that their keys blow the notes as they were fitted. `own` is the fingering of the first. */
export function withBlowings(
  patch: Patch,
  tones: readonly Tone[],
  presses: readonly Press[],
  own: number,
): Patch {
  const chart = instrumentOf(patch).fingerings?.(patch) ?? [];
  const learnt = presses.map(({ note, tuning }, i): LearntNote => {
    const { fingering, stretch, effort = 1, tension = 1 } = tuning;
    const label = chart[i === 0 ? own : fingering]?.label;
    const frequency = rounded(tones[i].pitch * stretch, 7);
    return { note, ...(label && { fingering: label }), effort, tension, frequency };
  });
  const repertoire = [...learnt, ...patch.player.repertoire].filter(
    ({ note }, i, all) => all.findIndex((each) => each.note === note) === i,
  );
  return { ...patch, player: { ...patch.player, tuning: true, repertoire } };
}

/** A sentence if keys that played before the fit no longer do. */
export function lostKeys({ before, after }: { before: Patch; after: Patch }): string | undefined {
  const { lowestNote, highestNote } = after.player;
  const keys = [...new Set(spaced(lowestNote, highestNote, TRIED_KEYS).map(Math.round))];
  const fails = (patch: Patch, key: number): boolean =>
    new Tuner({ ...patch, player: { ...patch.player, fullRange: false } }).judge(key).complaint !== undefined;
  const lost = keys.filter((key) => fails(after, key) && !fails(before, key)).map((key) => noteName(key));
  if (lost.length === 0) return undefined;
  return `Of ${keys.length} keys tried across the range, ${new Intl.ListFormat('en-GB').format(lost)} no longer ${lost.length > 1 ? 'play' : 'plays'} in tune. To keep a note, give the fit a recording of it too.`;
}
