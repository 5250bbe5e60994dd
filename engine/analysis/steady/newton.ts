import { clamp } from '../../dsp/math.ts';
import { added, gmres, norm, type Operator } from './linear-solvers.ts';

export interface Linearisation {
  /** The Jacobian times a vector. */
  apply: Operator;
  /** A cheap approximation to its inverse. */
  precondition: Operator;
}

export interface Equations {
  residual(unknowns: Float64Array): Float64Array;
  linearise(unknowns: Float64Array): Linearisation;
}

const TOLERANCE = 1e-10;
/** A flow law with corners can leave Newton's method stalled just short of TOLERANCE. */
const ACCEPTABLE = 1e-8;
const KRYLOV_TOLERANCE = 1e-4;
/** Across a square-root cusp, full steps hop from side to side and gain a little each time. That must not count. */
const LEAST_GAIN = 0.5;
const SHORTEST_STEP = 1e-2;
const MOST_LEAPS = 6;
const LONGEST_LEAP = 0.01;

/** Farner et al., section III D: the step length at which a parabola, and then a cubic, through h = ½|G|² is least. */
function shorterStep(start: number, [length, value]: number[], earlier?: number[]): number {
  const slope = -2 * start;
  const excess = (at: number, height: number): number => (height - start - slope * at) / (at * at);
  let next = -slope / (2 * excess(length, value)); // (13)
  if (earlier) {
    const cubic = (excess(length, value) - excess(earlier[0], earlier[1])) / (length - earlier[0]);
    const square = excess(length, value) - cubic * length;
    next = -slope / (square + Math.sqrt(square * square - 3 * cubic * slope));
  }
  return clamp(Number.isNaN(next) ? 0 : next, 0.1 * length, 0.5 * length);
}

/** The longest step along `direction` that lowers the residual, if one does. */
function backtrack(
  equations: Equations,
  from: Float64Array,
  residual: Float64Array,
  direction: Float64Array,
): [Float64Array, Float64Array] | undefined {
  const start = norm(residual) ** 2 / 2;
  const tried: number[][] = [];
  for (let length = 1; length > SHORTEST_STEP; length = shorterStep(start, tried[0], tried.at(1))) {
    const candidate = added(from, direction, -length);
    const miss = equations.residual(candidate);
    const value = norm(miss) ** 2 / 2;
    if (value < start * (1 - LEAST_GAIN * length)) return [candidate, miss];
    tried.unshift([length, value]);
  }
  return undefined;
}

/** Newton–Krylov with backtracking. Undefined means that it did not converge. */
export function newton(
  equations: Equations,
  guess: Float64Array,
  mostSteps = 60,
): { root: Float64Array; steps: number } | undefined {
  let root = guess;
  let residual = equations.residual(root);
  let [steps, leaps] = [0, 0];
  for (; steps < mostSteps && norm(residual) > TOLERANCE; steps++) {
    const { apply, precondition } = equations.linearise(root);
    const direction = gmres(apply, precondition, residual, KRYLOV_TOLERANCE);
    const lower = backtrack(equations, root, residual, direction);
    if (lower) {
      [root, residual] = lower;
      continue;
    }
    if (norm(residual) < ACCEPTABLE || leaps === MOST_LEAPS) break;
    // A sample on a cusp of the flow law makes a dip in |G| that is not a root. Only a step uphill leaves it.
    root = added(root, direction, -Math.min(2 ** leaps++, LONGEST_LEAP / norm(direction)));
    residual = equations.residual(root);
  }
  return norm(residual) < ACCEPTABLE ? { root, steps } : undefined;
}
