// What each fingering is meant to play, where it resonates, and what it does play.
import { modeAtRest } from '../analysis/steady/rest.ts';
import type { Complex } from '../dsp/complex.ts';
import { bisect, cents, spaced } from '../dsp/math.ts';
import { asPlayed } from '../editing/as-played.ts';
import { fingered } from '../importing/bore-imports.ts';
import { trial } from '../importing/trial.ts';
import type { Coupling } from '../instruments/instrument.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { BorePatch } from '../parts/bore/geometry.ts';
import { childOf } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { boreOf } from './freedoms.ts';
import { aimsOf, Resonances } from './resonances.ts';

/** Frequencies are in Hz. NaN stands for what there is none of. */
export interface ResonanceRow {
  fingering: string;
  target: number;
  resonance: number;
  /** Which of its resonances that is, counted from 1. */
  aimed: number;
  /** The cents by which the next register lies above a whole multiple of this one. */
  inharmonicity: number;
}

export interface TuningRow extends ResonanceRow {
  played: number;
  /** From the target. */
  cents: number;
  /** The resonance nearest to what sounded. */
  register: number;
  /** The least blowing pressure at which the aimed register starts, in the exciter's own unit. */
  threshold: number;
  /** Played less resonance, in cents. `fromExciter` is there already at the threshold, and the rest comes with the level. */
  gap: number;
  fromExciter: number;
  fromLevel: number;
}

/** A note is listened to after this many times a usual trial, by when a wrong register will have won. */
const PATIENCE = 2;
/** The efforts among which a threshold is looked for, and the band round the resonance. */
const ONSET = { efforts: spaced(0.04, 4, 28, true), band: [0.85, 1.1] };

function resonanceRowsOf(patch: BorePatch, resonances: Resonances): ResonanceRow[] {
  return aimsOf(patch).map(({ label, target = NaN }, row) => {
    const aimed = resonances.aimed(row);
    const resonance = resonances.frequency(row, aimed);
    const next = resonances.peaks(row).findIndex(({ frequency }) => frequency > 1.85 * resonance);
    const upper = resonances.frequency(row, next);
    return {
      fingering: label,
      target,
      resonance,
      aimed: aimed + 1 || NaN,
      inharmonicity: cents(upper, Math.round(upper / resonance) * resonance),
    };
  });
}

/** The part of the table that needs no simulation. */
export const resonanceRows = (patch: BorePatch): ResonanceRow[] =>
  resonanceRowsOf(patch, new Resonances(patch, aimsOf(patch)));

/** As `--fingering` sounds it, or NaN without a steady pitch. */
export function playedPitch(patch: BorePatch, index: number, resonance: number): number {
  return trial(index < 0 ? patch : fingered(patch, index), resonance || 200, Infinity, PATIENCE).pitch ?? NaN;
}

function onsetOf(patch: Patch, resonance: number): { pressure: number; frequency: number } {
  const own = instrumentOf(patch).coupling(patch);
  if (typeof own === 'string') return { pressure: NaN, frequency: NaN };
  // The bore is the same at every effort.
  const known = new Map<number, Complex>();
  const reflectance = (hz: number): Complex =>
    known.get(hz) ?? (known.set(hz, own.reflectance(hz)).get(hz) as Complex);
  const blown = (effort: number): Patch => asPlayed(patch, { stretch: 1, fingering: -1, effort });
  const [low, high] = ONSET.band.map((times) => times * resonance);
  const mode = (effort: number): ReturnType<typeof modeAtRest> =>
    modeAtRest({ ...(instrumentOf(patch).coupling(blown(effort)) as Coupling), reflectance }, low, high);
  // A jet also starts in narrow ranges far below its proper one, so the search goes out from the patch's own blowing.
  const grows = ONSET.efforts.map((effort) => resonance > 0 && mode(effort).gain > 1);
  const within = grows.findIndex((yes, i) => yes && ONSET.efforts[i] > 0.9);
  const first = grows.findLastIndex((yes, i) => !yes && i < within) + 1;
  if (first <= 0) return { pressure: NaN, frequency: NaN };
  const effort = bisect((each) => mode(each).gain <= 1, ONSET.efforts[first - 1], ONSET.efforts[first], 10);
  const { exciter } = blown(effort);
  return {
    pressure: Number(childOf(exciter, 'mouthPressure') ?? childOf(exciter, 'gamma')),
    frequency: mode(1.001 * effort).frequency,
  };
}

export function tuningTable(given: Patch, progress?: (fraction: number) => void): TuningRow[] {
  const patch = boreOf(given);
  const aims = aimsOf(patch);
  const resonances = new Resonances(patch, aims);
  return resonanceRowsOf(patch, resonances).map((own, row): TuningRow => {
    progress?.(row / aims.length);
    const [{ index }, { fingering, target, resonance, aimed, inharmonicity }] = [aims[row], own];
    const played = playedPitch(patch, index, resonance);
    const onset = onsetOf(index < 0 ? patch : fingered(patch, index), resonance);
    const register = resonances.nearest(row, played) + 1 || NaN;
    const inRegister = register === aimed ? played : NaN;
    return {
      ...{
        fingering,
        target,
        resonance,
        played,
        cents: cents(played, target),
        register,
        aimed,
        threshold: onset.pressure,
        inharmonicity,
      },
      ...{
        gap: cents(inRegister, resonance),
        fromExciter: cents(onset.frequency, resonance),
        fromLevel: cents(inRegister, onset.frequency),
      },
    };
  });
}
