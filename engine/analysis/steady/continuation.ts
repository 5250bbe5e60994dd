// Pseudo-arclength continuation. A point is the unknowns of harmonic balance followed by the parameter,
// which is scaled to run from 0 to 1 over its range.
import type { Balance } from './balance.ts';
import { added, norm } from './linear-solvers.ts';
import { newton, type Equations } from './newton.ts';
import { dot } from '../../dsp/math.ts';

export type Family = (place: number) => Balance;
export type Ending = 'range' | 'threshold' | 'loop' | 'budget' | 'stalled';

const LONGEST_STEP = 0.03;
const SHORTEST_STEP = 1e-6;
const PLACE_STEP = 1e-7;
const CORRECTOR_STEPS = 8;
/** A corrector that turns further than this has probably landed on another branch. */
const LEAST_COSINE = 0.85;
/** Where the reed starts to beat the branch has a true corner, so very short steps may turn as they like. */
const CORNER_STEP = 3e-4;

export const placeOf = (point: Float64Array): number => point[point.length - 1];
export const unknownsOf = (point: Float64Array): Float64Array => point.subarray(0, -1);

export function extended(vector: Float64Array, last: number): Float64Array {
  const longer = new Float64Array(vector.length + 1);
  longer.set(vector);
  longer[vector.length] = last;
  return longer;
}

/** The point of the branch on the plane through `guess` that is square to `normal`. */
export function correct(
  family: Family,
  guess: Float64Array,
  normal: Float64Array,
): { root: Float64Array; steps: number } | undefined {
  const equations: Equations = {
    residual: (point) =>
      extended(family(placeOf(point)).residual(unknownsOf(point)), dot(normal, point) - dot(normal, guess)),
    linearise(point) {
      const unknowns = unknownsOf(point);
      const step = placeOf(point) > 0.5 ? -PLACE_STEP : PLACE_STEP;
      const here = family(placeOf(point));
      const residual = here.residual(unknowns);
      const { apply, precondition } = here.linearise(unknowns);
      const byPlace = added(family(placeOf(point) + step).residual(unknowns), residual, -1).map(
        (change) => change / step,
      );
      return {
        apply: (change) =>
          extended(added(apply(unknownsOf(change)), byPlace, placeOf(change)), dot(normal, change)),
        precondition: (miss) => extended(precondition(unknownsOf(miss)), placeOf(miss)),
      };
    },
  };
  return newton(equations, guess, CORRECTOR_STEPS);
}

/** Follows a branch from `start`, first the way that `heading` gives the parameter. It returns why it stopped. */
export function* follow(
  family: Family,
  start: Float64Array,
  heading: 1 | -1,
  budget: number,
): Generator<Float64Array, Ending> {
  const alongPlace = extended(new Float64Array(start.length - 1), heading);
  const visited = [start];
  let tangent = alongPlace;
  let step = LONGEST_STEP / 30;
  while (visited.length <= budget) {
    const last = visited[visited.length - 1];
    const reach = placeOf(last) + step * placeOf(tangent);
    const edge = reach > 1 ? 1 : reach < 0 ? 0 : undefined;
    if (edge === placeOf(last)) return 'range';
    const length = edge === undefined ? step : (edge - placeOf(last)) / placeOf(tangent);
    const found = correct(family, added(last, tangent, length), edge === undefined ? tangent : alongPlace);
    const chord = found && added(found.root, last, -1);
    const straight =
      chord &&
      (visited.length === 1
        ? norm(chord) < 2 * LONGEST_STEP
        : dot(chord, tangent) > (step < CORNER_STEP ? 0.1 : LEAST_COSINE) * norm(chord));
    if (!found || !chord || !straight || Math.abs(placeOf(found.root) - 0.5) > 0.5 + 1e-9) {
      step = length / 2;
      if (step < SHORTEST_STEP) return 'stalled';
      continue;
    }
    // P₁ changes sign where the branch passes through silence.
    if (found.root[2] * last[2] <= 0) {
      if (step < LONGEST_STEP / 8) return 'threshold';
      step /= 4;
      continue;
    }
    yield found.root;
    if (edge !== undefined) return 'range';
    const distance = norm(chord);
    tangent = chord.map((value) => value / distance);
    if (visited.slice(0, -3).some((earlier) => passesThrough(last, tangent, distance, earlier)))
      return 'loop';
    visited.push(found.root);
    step = Math.min(LONGEST_STEP, distance * (found.steps <= 4 ? 1.6 : found.steps <= 6 ? 1.2 : 0.8));
  }
  return 'budget';
}

function passesThrough(
  from: Float64Array,
  tangent: Float64Array,
  length: number,
  point: Float64Array,
): boolean {
  const offset = added(point, from, -1);
  const along = dot(offset, tangent);
  return along > 0 && along <= length && norm(added(offset, tangent, -along)) < 0.05 * length;
}

/** The same path without its very short steps, except where it turns back. Stability is costly to judge. */
export function* thinned(
  path: Generator<Float64Array, Ending>,
  start: Float64Array,
): Generator<Float64Array, Ending> {
  let [kept, before, point] = [start, start, start];
  for (;;) {
    const next = path.next();
    const turns =
      !next.done && (placeOf(next.value) - placeOf(point)) * (placeOf(point) - placeOf(before)) < 0;
    if (point !== kept && (next.done || turns || norm(added(next.value, kept, -1)) > LONGEST_STEP))
      yield (kept = point);
    if (next.done) return next.value;
    [before, point] = [point, next.value];
  }
}
