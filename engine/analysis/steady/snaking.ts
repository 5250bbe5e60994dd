// Folds that come only from cutting off the harmonics.
//
// Where a resonator hardly damps them, a wave can rest at silence for a share of its period and sound for the rest.
// That share grows while the parameter stands still, so the branch is upright. But N harmonics leave N ripples on which
// the edge between the two catches, and the branch folds at each one: more harmonics only give more folds.
import { median, mix } from '../../dsp/math.ts';
import type { Orbit } from '../../patch/events.ts';
import type { BranchPoint } from './branch.ts';

/** Two folds are an ordinary hysteresis. */
const FEWEST_FOLDS = 3;
/** Between two folds of a snake, the parameter moves by less than this share of itself. */
const WIDEST_SWING = 0.03;
/** The cut matters if one of the top third of the harmonics has this share of the strongest. */
const LEAST_TAIL = 0.01;

export interface Snake {
  folds: number;
  /** The value that it swings about, and the furthest that it strays. */
  centre: number;
  swing: number;
}

/** The solution at this value of the parameter that lies nearest a guess. */
type Solver = (value: number, guess: Orbit) => Orbit | undefined;

const sizeOf = ({ harmonics }: Orbit): number => harmonics[1][0];

function isCutShort({ harmonics }: Orbit): boolean {
  const sizes = harmonics.slice(1).map(([re, im]) => Math.hypot(re, im));
  return Math.max(...sizes.slice(Math.floor((2 * sizes.length) / 3))) > LEAST_TAIL * Math.max(...sizes);
}

/** The indices of the folds of each snake. */
function findSnakes(points: readonly BranchPoint[]): number[][] {
  const runs: number[][] = [];
  let previous = NaN;
  points.forEach((point, i) => {
    if (point.landmark !== 'fold') return;
    if (Math.abs(point.value - previous) < WIDEST_SWING * Math.abs(point.value))
      runs[runs.length - 1].push(i);
    else runs.push([i]);
    previous = point.value;
  });
  return runs.filter((run) => run.length >= FEWEST_FOLDS && run.every((i) => isCutShort(points[i])));
}

/** The solution at `value` between two neighbours, if they lie either side of it. */
function crossing(a: BranchPoint, b: BranchPoint, value: number, solve: Solver): BranchPoint[] {
  const weight = (value - a.value) / (b.value - a.value);
  if (!(weight > 0 && weight <= 1)) return [];
  const orbit = solve(value, {
    frequency: mix(a.frequency, b.frequency, weight),
    harmonics: a.harmonics.map(([re, im], k) => [
      mix(re, b.harmonics[k][0], weight),
      mix(im, b.harmonics[k][1], weight),
    ]),
  });
  const liesBetween = orbit && (sizeOf(orbit) - sizeOf(a)) * (sizeOf(orbit) - sizeOf(b)) <= 0;
  // The legs are stable and unstable in turn, which is the ripples' doing too.
  return liesBetween ? [{ value, ...orbit, stable: null }] : [];
}

/**
 * Replaces each snake by the solutions at which it crosses its own centre. If the branch leaves it the way that it
 * came, the fold at the louder end stays, since that is where the tone is lost.
 */
export function straightened(
  points: readonly BranchPoint[],
  solve: Solver,
): { points: BranchPoint[]; snakes: Snake[] } {
  const pieces: BranchPoint[][] = [];
  const snakes: Snake[] = [];
  let done = 0;
  for (const run of findSnakes(points)) {
    const values = run.map((i) => points[i].value);
    const centre = median(values.slice(1).map((value, i) => (value + values[i]) / 2));
    const swing = Math.max(...values.map((value) => Math.abs(value - centre)));
    // One that leans this far is not upright, and is better left as it is.
    if (swing > WIDEST_SWING * Math.abs(centre)) continue;
    const ends = [run[0], run[run.length - 1]];
    const kept = run.length % 2 === 0 ? NaN : ends[Number(sizeOf(points[ends[1]]) > sizeOf(points[ends[0]]))];
    const side = (i: number): number => Math.sign(points[i].value - centre);
    /** The nearest point beyond an end that does not overshoot the centre. */
    const clearOf = (fold: number, step: number, limit: number): number => {
      if (fold === kept) return fold;
      const outward = Math.sign(points[fold + step].value - points[fold].value);
      let i = fold + step;
      while (i !== limit && side(i) === -outward) i += step;
      return i;
    };
    const [from, to] = [clearOf(ends[0], -1, 0), clearOf(ends[1], 1, points.length - 1)];
    // Two snakes that overlap have no clear point between them.
    if (from < done) continue;
    pieces.push(
      points.slice(done, from + 1),
      points.slice(from, to).flatMap((point, i) => crossing(point, points[from + i + 1], centre, solve)),
    );
    done = to;
    snakes.push({ folds: run.length, centre, swing });
  }
  return { points: [...pieces.flat(), ...points.slice(done)], snakes };
}
