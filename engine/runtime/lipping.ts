// How a player moves a note's pitch.
import { clamp } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import type { Family } from '../port/part.ts';

/** The cents by which the lips' or the reed's frequency or the jet's pressure must move for one of pitch, about, and the most pitch. */
const LEVERAGE = { lips: 3.5, reed: 14, jet: 28 };
const MOST_LIPPING = 1.035;

export const familyOf = (patch: Patch): Family | undefined =>
  instrumentOf(patch).parts?.exciter.family(patch.exciter);

export const boundedStretch = (stretch: number): number => clamp(stretch, 1 / 64, 64);

/** A tuning that should sound `lower` times as low. Without stretching, the lips slacken or a jet slows. */
export function lowered(patch: Patch, tuning: Tuning, lower: number): Tuning {
  if (patch.player.stretches) return { ...tuning, stretch: boundedStretch(tuning.stretch * lower) };
  const family = familyOf(patch);
  const { effort = 1, tension = 1 } = tuning;
  const by = clamp(lower, 1 / MOST_LIPPING, MOST_LIPPING);
  if (family === 'lips' || family === 'reed') return { ...tuning, tension: tension / by ** LEVERAGE[family] };
  return family === 'jet' ? { ...tuning, effort: effort / by ** LEVERAGE.jet } : tuning;
}
