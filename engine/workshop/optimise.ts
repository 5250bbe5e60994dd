// Moves what is free until the played pitches meet their targets. A resonance is cheap and has a known slope, and the
// played pitch keeps nearly the same distance from it. So each round plays every note to find that distance, and then
// tunes the resonances with it allowed for.
import { cents, clamp, median, peak, rmsFromZero, rounded } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { InputError } from '../errors.ts';
import { blownFor } from '../importing/learning.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { learntNotes } from '../instruments/repertoire.ts';
import { lengthOf, type BorePatch } from '../parts/bore/geometry.ts';
import { nearestNote } from '../patch/notes.ts';
import { sameData, valueAt } from '../patch/paths.ts';
import type { LearntNote, Patch } from '../patch/schema.ts';
import { boreOf, drafted, freedomsOf, tidied, type Freedom } from './freedoms.ts';
import { aimsOf, FURTHEST_CENTS, Resonances, type Aim } from './resonances.ts';
import { rulesFor } from './rules.ts';
import { searched, type Goal } from './search.ts';
import { playedPitch } from './tuning-table.ts';

export interface DesignPlan {
  patch: Patch;
  free: readonly string[];
  enlargeOnly?: boolean;
  /** How far apart neighbouring holes may come to lie, in millimetres. */
  reach?: number;
}

export interface Moved extends Pick<Freedom, 'name' | 'label' | 'unit'> {
  before: number;
  after: number;
}

export interface Design {
  patch: Patch;
  moved: Moved[];
  /** Each fingering's cents from its target. NaN is a note that did not sound in its register. */
  errors: { fingering: string; before: number; after: number }[];
  notes: string[];
}

export const USUAL_REACH = 80;
const ROUNDS = 16;
const STEPS = 15;
/** In cents: when to stop, and what counts as reached. */
const [CLOSE_ENOUGH, REACHED] = [0.4, 2];
/** The cents that a moderate move must be worth, and what a round that fails or succeeds does to that. */
const CAUTION = { first: 2, least: 0.3, most: 100, growth: 3, easing: 2 };
const LOADED = { loaded: true };

type Aimed = Aim & { target: number };

interface Trial {
  values: readonly number[];
  /** Of the resonances. */
  frequencies: number[];
  gaps: number[];
  errors: number[];
  /** How many notes do not sound, and the rms error with those guessed. */
  lost: number;
  cost: number;
}

/** The cents from each resonance to its note, or NaN if that is in another register. */
function gapsOf(
  patch: BorePatch,
  aims: readonly Aim[],
  frequencies: readonly number[],
  resonances: Resonances,
): number[] {
  return frequencies.map((hz, row) => {
    const played = playedPitch(patch, aims[row].index, hz);
    return resonances.nearest(row, played) === resonances.nearest(row, hz) &&
      Math.abs(cents(played, hz)) < FURTHEST_CENTS
      ? cents(played, hz)
      : NaN;
  });
}

/** A note that does not sound is taken to have the gap of the nearest in the chart that does. */
function withNeighbours(gaps: readonly number[]): number[] {
  const sounding = [...gaps.keys()].filter((row) => Number.isFinite(gaps[row]));
  return gaps.map(
    (_, row) => gaps[sounding.toSorted((a, b) => Math.abs(a - row) - Math.abs(b - row))[0]] ?? 0,
  );
}

export const movesOf = (freedoms: readonly Freedom[], values: readonly number[]): Moved[] =>
  freedoms.map(({ name, label, unit, value }, i) => ({
    name,
    label,
    unit,
    before: value,
    after: rounded(values[i], 6),
  }));

/** What was learnt note by note would hide the bore's own faults. Every note is blown by one rule instead. */
function withOneEmbouchure(patch: BorePatch, aims: readonly Aimed[]): BorePatch {
  const learnt = learntNotes(patch).sort((a, b) => a.frequency - b.frequency);
  if (learnt.length <= 1) return patch;
  const higher = (ratio: number): { effort: number; tension: number } =>
    instrumentOf(patch).parts?.exciter.higher?.(patch.exciter, ratio) ?? { effort: 1, tension: 1 };
  const usual = (key: 'effort' | 'tension'): number =>
    median(learnt.map((each) => each[key] / higher(each.frequency / learnt[0].frequency)[key]));
  const own = aims.map(({ label, target }): LearntNote => {
    const { effort, tension } = higher(target / learnt[0].frequency);
    const { note } = nearestNote(target, patch.player.referencePitch);
    return {
      note,
      fingering: label,
      effort: effort * usual('effort'),
      tension: tension * usual('tension'),
      frequency: target,
    };
  });
  const others = patch.player.repertoire.filter(
    ({ fingering }) => !aims.some(({ label }) => label === fingering),
  );
  const notes = own.map(({ note }) => note);
  const range = {
    lowestNote: Math.min(patch.player.lowestNote, ...notes),
    highestNote: Math.max(patch.player.highestNote, ...notes),
  };
  return { ...patch, player: { ...patch.player, ...range, repertoire: [...own, ...others] } };
}

/** Each row follows the resonance that was nearest its last one. `gaps` are the cents from that to the played pitch. */
function goalFor(
  aims: readonly Aimed[],
  near: number[],
  gaps: (patch: BorePatch) => number[],
  longest?: number,
): Goal {
  const found = (patch: BorePatch): [Resonances, number[]] => {
    const resonances = new Resonances(patch, aims, { ...LOADED, longest });
    return [resonances, near.map((hz, row) => resonances.frequency(row, resonances.nearest(row, hz)))];
  };
  return {
    misses: (patch) => found(patch)[1].map((hz, row) => cents(hz, aims[row].target) + gaps(patch)[row]),
    changes(patch, nudged) {
      const [resonances, frequencies] = found(patch);
      near.splice(0, near.length, ...frequencies);
      const own = gaps(patch);
      return resonances
        .shifts(frequencies, nudged)
        .map((shifts, i) => shifts.map((shift, row) => shift + gaps(nudged[i])[row] - own[row]));
    },
  };
}

function shortfalls(errors: Design['errors']): string[] {
  const silent = errors.filter(({ after }) => Number.isNaN(after)).map(({ fingering }) => fingering);
  const off = errors
    .filter(({ after }) => Math.abs(after) > REACHED)
    .sort((a, b) => Math.abs(b.after) - Math.abs(a.after));
  const said = off
    .slice(0, 8)
    .map(
      ({ fingering, after }) =>
        `${fingering} is ${Math.round(Math.abs(after))} cents ${after < 0 ? 'flat' : 'sharp'}`,
    );
  return [
    silent.length > 0
      ? `With this embouchure there is no steady note in the right register for ${silent.join(', ')}.`
      : '',
    off.length > 0
      ? `Not reached: ${said.join(', ')}${off.length > said.length ? `, and ${off.length - said.length} more by less` : ''}.`
      : '',
  ].filter(Boolean);
}

export function optimise(
  { patch: given, free, enlargeOnly, reach = USUAL_REACH }: DesignPlan,
  progress?: (fraction: number) => void,
): Design {
  const all = aimsOf(boreOf(given));
  const first = new Resonances(boreOf(given), all, LOADED);
  const starts = all.map((_, row) => first.frequency(row, first.aimed(row)));
  const isAimed = (aim: Aim, row: number): aim is Aimed =>
    aim.target !== undefined && Math.abs(cents(starts[row], aim.target)) < 2 * FURTHEST_CENTS;
  const [aims, near] = [all.filter(isAimed), starts.filter((_, row) => isAimed(all[row], row))];
  if (aims.length === 0)
    throw new InputError(
      'No fingering has a target within reach. Name the fingerings for their notes, such as F#5, or give their targets in a file.',
    );
  const patch = withOneEmbouchure(boreOf(given), aims);
  const freedoms = freedomsOf(patch, free, enlargeOnly);
  const rules = rulesFor(patch.resonator, reach);
  const longest = freedoms.some(({ group }) => group === 'profile')
    ? lengthOf(patch.resonator) / 40
    : undefined;

  const built = (values: readonly number[]): BorePatch => tidied(drafted(patch, freedoms, values));

  function heard(values: readonly number[], from: readonly number[]): Trial {
    const tried = built(values);
    const resonances = new Resonances(tried, aims, LOADED);
    const frequencies = from.map((hz, row) => resonances.frequency(row, resonances.nearest(row, hz)));
    const gaps = gapsOf(tried, aims, frequencies, resonances);
    const errors = gaps.map((gap, row) => gap + cents(frequencies[row], aims[row].target));
    const misses = withNeighbours(gaps).map((gap, row) => gap + cents(frequencies[row], aims[row].target));
    return {
      values,
      frequencies,
      gaps,
      errors,
      lost: gaps.filter(Number.isNaN).length,
      cost: rmsFromZero(misses),
    };
  }

  /** What the exciter's own parameters do to the gaps is found by playing. */
  function gapsAbout({ values, frequencies, gaps }: Trial): (tried: BorePatch) => number[] {
    const played = freedoms.flatMap(({ name, scale, bounds }, i) => {
      if (!name.startsWith('exciter.')) return [];
      const by = values[i] + scale / 2 > bounds[1] ? -scale / 2 : scale / 2;
      const moved = heard(values.with(i, values[i] + by), frequencies).gaps;
      return [{ name, value: values[i], slopes: moved.map((gap, row) => (gap - gaps[row]) / by || 0) }];
    });
    const filled = withNeighbours(gaps);
    return (tried) =>
      played.reduce(
        (sums, { name, value, slopes }) =>
          sums.map((gap, row) => gap + slopes[row] * (Number(valueAt(tried, name)) - value)),
        filled,
      );
  }

  const start = heard(
    freedoms.map(({ value }) => value),
    near,
  );
  const inBounds = freedoms.map(({ value, bounds }) => clamp(value, ...bounds));
  let best = sameData(inBounds, start.values) ? start : heard(inBounds, near);
  for (
    let round = 0, caution = CAUTION.first;
    round < ROUNDS &&
    caution < CAUTION.most &&
    !(best.cost < CLOSE_ENOUGH / 2 && peak(best.errors) < CLOSE_ENOUGH);
    round++
  ) {
    progress?.(round / ROUNDS);
    const following = [...best.frequencies];
    const goal = goalFor(aims, following, gapsAbout(best), longest);
    const next = heard(
      searched({ patch, freedoms, rules, goal, caution, anchor: best.values }, best.values, STEPS),
      following,
    );
    // A step can cost a note its register. Then a smaller one is tried.
    const betters = (share: number): boolean =>
      next.lost < best.lost || (next.lost === best.lost && next.cost < share * best.cost);
    caution = betters(0.97) ? Math.max(CAUTION.least, caution / CAUTION.easing) : caution * CAUTION.growth;
    if (betters(1)) best = next;
  }

  const made = built(best.values);
  const errors = aims.map(({ label }, row) => ({
    fingering: label,
    before: start.errors[row],
    after: best.errors[row],
  }));
  const repertoire = made.player.repertoire.map((learnt) => {
    const row = aims.findIndex(({ label }) => label === learnt.fingering);
    return Number.isFinite(best.errors[row])
      ? { ...learnt, frequency: rounded(aims[row].target * 2 ** (best.errors[row] / 1200), 6) }
      : learnt;
  });
  const learnt = { ...made, player: { ...made.player, repertoire } };
  const missed = shortfalls(errors);
  const limits = [
    ...rules
      .filter(
        ({ excess }) =>
          Math.abs(excess(made.resonator)) < 0.05 && excess(made.resonator) !== excess(patch.resonator),
      )
      .map(({ says }) => says),
    ...freedoms
      .filter(({ bounds }, i) => bounds.some((bound) => Math.abs(bound - best.values[i]) < 1e-6))
      .map(({ label }) => `${label} is at its bound`),
  ];
  const left = all.filter((aim, row) => !isAimed(aim, row)).map(({ label }) => label);
  const sounded = best.errors.filter(Number.isFinite);
  return {
    patch: patch === given ? parsePatch(learnt) : blownFor(parsePatch(learnt), repertoire[0]),
    moved: movesOf(freedoms, best.values),
    errors,
    notes: [
      `${sounded.length} of ${aims.length} fingerings play within ${rounded(peak(sounded), 2)} cents of their targets.`,
      ...missed,
      ...(missed.length > 0 && limits.length > 0
        ? [`${limits.slice(0, 6).join('; ')}${limits.length > 6 ? '; and more' : ''}.`]
        : []),
      ...(left.length > 0
        ? [`Left out, for want of a target near their resonances: ${left.join(', ')}.`]
        : []),
    ],
  };
}
