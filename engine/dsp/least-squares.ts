// Levenberg and Marquardt's method, for problems that know their own derivatives.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { clamp, dot } from './math.ts';

export interface LeastSquares {
  misses(unknowns: readonly number[]): Float64Array;
  /** For each unknown, the slope of every miss. */
  slopes(unknowns: readonly number[]): Float64Array[];
  bounds: readonly (readonly [number, number])[];
}

/** The damping at the start and at which to give up, and what a failed step multiplies it by. */
const DAMPING = { first: 1e-2, most: 1e8, factor: 5 };
/** A step that lowers the sum of squares by less than this share is the last. */
const SETTLED = 2e-3;

function normalMatrix(slopes: Float64Array[]): Matrix {
  const normal = new Matrix(slopes.length, slopes.length);
  for (let i = 0; i < slopes.length; i++)
    for (let j = 0; j <= i; j++) {
      const product = dot(slopes[i], slopes[j]);
      normal.set(i, j, product).set(j, i, product);
    }
  return normal;
}

/** The unknowns should have like scales, as logarithms do. It never returns worse ones than it was given. */
export function leastSquares(problem: LeastSquares, guess: readonly number[], mostSteps: number): number[] {
  const bounded = (values: readonly number[]): number[] =>
    values.map((value, i) => clamp(value, ...problem.bounds[i]));
  let unknowns = bounded(guess);
  let misses = problem.misses(unknowns);
  let damping = DAMPING.first;
  for (let step = 0; step < mostSteps; step++) {
    const cost = dot(misses, misses);
    // An unknown that presses against its bound is held there, so that the others take up its work.
    const slopes = problem.slopes(unknowns).map((slope, i) => {
      const bound = problem.bounds[i][dot(slope, misses) > 0 ? 0 : 1];
      return unknowns[i] === bound ? new Float64Array(slope.length) : slope;
    });
    const normal = normalMatrix(slopes);
    const downhill = Matrix.columnVector(slopes.map((slope) => -dot(slope, misses)));
    // The cost in the damping holds back an unknown that the data hardly feel.
    const scales = normal.diag().map((entry) => entry + cost + Number.MIN_VALUE);
    for (; damping < DAMPING.most; damping *= DAMPING.factor) {
      const damped = new CholeskyDecomposition(Matrix.diag(scales).mul(damping).add(normal));
      if (!damped.isPositiveDefinite()) continue;
      const moves = damped.solve(downhill).getColumn(0);
      const tried = bounded(unknowns.map((value, i) => value + moves[i]));
      const left = problem.misses(tried);
      if (!(dot(left, left) < cost)) continue;
      [unknowns, misses] = [tried, left];
      break;
    }
    if (dot(misses, misses) >= (1 - SETTLED) * cost) break;
    damping /= DAMPING.factor ** 2;
  }
  return unknowns;
}

/** The standard error of each unknown, if each miss has an error of 1. */
export const standardErrors = (slopes: Float64Array[]): number[] =>
  inverse(normalMatrix(slopes)).diag().map(Math.sqrt);
