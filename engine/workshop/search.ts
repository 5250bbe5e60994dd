// Least squares over a bore's freedoms, under its rules.
import { leastSquares, standardErrors } from '../dsp/least-squares.ts';
import { dot } from '../dsp/math.ts';
import type { BorePatch } from '../parts/bore/geometry.ts';
import { buildable, drafted, type Freedom } from './freedoms.ts';
import type { Rule } from './rules.ts';

/** How far a bore is from what is wanted, in units of what would be just noticed. */
export interface Goal {
  misses(patch: BorePatch): number[];
  /** For each of these slightly different bores, how much each miss differs. */
  changes(patch: BorePatch, nudged: readonly BorePatch[]): number[][];
}

export interface Search {
  patch: BorePatch;
  freedoms: readonly Freedom[];
  rules: readonly Rule[];
  goal: Goal;
  /** A move of one scale away from `anchor` counts as a miss of this size. */
  caution: number;
  anchor: readonly number[];
  /** The freedoms that stay where they are. */
  held?: (freedom: Freedom) => boolean;
}

/** In scales. */
const NUDGE = 1e-5;
/** The miss for a millimetre by which a rule is broken. */
const STRICTNESS = 100;

function problemOf({
  patch,
  freedoms,
  rules,
  goal,
  caution,
  anchor,
  held,
}: Search): Parameters<typeof leastSquares>[0] {
  const draft = (unknowns: readonly number[]): BorePatch =>
    drafted(
      patch,
      freedoms,
      unknowns.map((each, i) => each * freedoms[i].scale),
    );
  const penalties = ({ resonator }: BorePatch): number[] =>
    rules.map(({ excess }) => STRICTNESS * Math.max(0, excess(resonator)));
  return {
    bounds: freedoms.map(({ bounds: [low, high], scale }) => [low / scale, high / scale]),
    misses(unknowns) {
      const tried = draft(unknowns);
      const moves = unknowns.map((each, i) => caution * (each - anchor[i] / freedoms[i].scale));
      return Float64Array.from([...goal.misses(buildable(tried)), ...penalties(tried), ...moves]);
    },
    slopes(unknowns) {
      const tried = draft(unknowns);
      const nudged = unknowns.map((each, i) =>
        held?.(freedoms[i]) ? tried : draft(unknowns.with(i, each + NUDGE)),
      );
      const broken = penalties(tried);
      return goal.changes(buildable(tried), nudged.map(buildable)).map((changes, i) => {
        const ruled = penalties(nudged[i]).map((penalty, k) => penalty - broken[k]);
        const moves = unknowns.map((_, k) => (k === i && nudged[i] !== tried ? caution * NUDGE : 0));
        return Float64Array.from([...changes, ...ruled, ...moves], (change) => change / NUDGE);
      });
    },
  };
}

const scaled = ({ freedoms }: Search, values: readonly number[]): number[] =>
  values.map((value, i) => value / freedoms[i].scale);

export function searched(search: Search, from: readonly number[], mostSteps: number): number[] {
  return leastSquares(problemOf(search), scaled(search, from), mostSteps).map(
    (each, i) => each * search.freedoms[i].scale,
  );
}

export function costOf(search: Search, values: readonly number[]): number {
  const misses = problemOf(search).misses(scaled(search, values));
  return dot(misses, misses);
}

export const uncertaintiesOf = (search: Search, values: readonly number[]): number[] =>
  standardErrors(problemOf({ ...search, rules: [] }).slopes(scaled(search, values))).map(
    (error, i) => error * search.freedoms[i].scale,
  );
