// A branch of periodic solutions against one parameter, with its stability and its special points.
import { clamp, mix, spaced } from '../../dsp/math.ts';
import { sweepable } from '../../editing/parameters.ts';
import { ComputationError, InputError, messageOf } from '../../errors.ts';
import type { Coupling } from '../../instruments/instrument.ts';
import type { Orbit } from '../../patch/events.ts';
import { valueAt, withValue } from '../../patch/paths.ts';
import type { Patch } from '../../patch/schema.ts';
import { Balance, pack, solveFrom, unpack, type Scales } from './balance.ts';
import {
  correct,
  extended,
  follow,
  placeOf,
  thinned,
  unknownsOf,
  type Ending,
  type Family,
} from './continuation.ts';
import { added } from './linear-solvers.ts';
import { findThresholds } from './rest.ts';
import { straightened } from './snaking.ts';
import { checkHarmonics, couplingOf, findOrbit, warningsFor, type BalanceOptions } from './solve.ts';
import { stabilityOf, type Stability } from './stability.ts';

export type Landmark = 'threshold' | 'fold' | 'period doubling' | 'stability change';

export interface BranchPoint extends Orbit {
  value: number;
  stable: boolean | null;
  landmark?: Landmark;
}

export interface BranchPlan extends BalanceOptions {
  patch: Patch;
  name: string;
  from: number;
  to: number;
  /** The most points each way from the first. */
  budget?: number;
  /** False leaves every `stable` null, and is several times faster. */
  stability?: boolean;
  /** True keeps the folds that come only from cutting off the harmonics. */
  snaking?: boolean;
}

export interface Branch {
  /** In order along the branch. */
  points: BranchPoint[];
  /** Why it ends where it does, and anything else that the user should know. */
  notes: string[];
}

export const BRANCH_HARMONICS = 24;
const BUDGET = 400;
const REFINEMENTS = 7;
const FAINT = 0.03;

const ENDINGS: Partial<Record<Ending, string>> = {
  loop: 'closes on itself',
  budget: 'used up its budget of steps',
  stalled: 'could not be followed further, even in the smallest steps,',
};

interface Station {
  point: Float64Array;
  stability: Stability | null;
}

class Tracer {
  readonly #plan: BranchPlan;
  readonly #scales: Scales;
  readonly #count: number;
  readonly #limits: [number, number];
  #last?: { place: number; equations: Balance };

  constructor(plan: BranchPlan, scales: Scales, count: number) {
    const { min, max } = sweepable(plan.patch, plan.name, plan.from, plan.to);
    [this.#plan, this.#scales, this.#count, this.#limits] = [plan, scales, count, [min, max]];
  }

  readonly family: Family = (place) => {
    if (this.#last?.place !== place)
      this.#last = {
        place,
        equations: new Balance(this.coupling(place), this.#count, this.#scales, this.#plan.samples),
      };
    return this.#last.equations;
  };

  value(place: number): number {
    return clamp(mix(this.#plan.from, this.#plan.to, place), ...this.#limits);
  }

  coupling(place: number): Coupling {
    return couplingOf(withValue(this.#plan.patch, this.#plan.name, this.value(place)));
  }

  station(point: Float64Array): Station {
    const wanted = this.#plan.stability ?? true;
    return {
      point,
      stability: wanted
        ? stabilityOf(this.coupling(placeOf(point)), unpack(unknownsOf(point), this.#scales))
        : null,
    };
  }

  describe({ point, stability }: Station, landmark?: Landmark): BranchPoint {
    const described = {
      value: this.value(placeOf(point)),
      ...unpack(unknownsOf(point), this.#scales),
      stable: stability && stability.unstable === 0,
    };
    return landmark ? { ...described, landmark } : described;
  }

  /** Closes in on a change between stable and unstable. */
  boundary(before: Station, after: Station): BranchPoint | undefined {
    const [a, b] = [before.stability, after.stability];
    if (!a || !b || (a.unstable === 0) === (b.unstable === 0)) return undefined;
    let [stable, unstable] = a.unstable === 0 ? [before, after] : [after, before];
    for (let count = 0; count < REFINEMENTS; count++) {
      const chord = added(unstable.point, stable.point, -1);
      const middle = correct(this.family, added(stable.point, chord, 0.5), chord);
      const station = middle && this.station(middle.root);
      if (!station?.stability) break;
      if (station.stability.unstable === 0) stable = station;
      else unstable = station;
    }
    return this.describe(stable, unstable.stability?.doubling ? 'period doubling' : 'stability change');
  }

  /** The point at which the branch meets silence, just beyond its last one. */
  threshold(last: BranchPoint): BranchPoint | undefined {
    const { patch, name, from, to } = this.#plan;
    const reach = 0.02 * Math.abs(to - from);
    const found = findThresholds(
      patch,
      name,
      clamp(last.value - reach, ...this.#limits),
      clamp(last.value + reach, ...this.#limits),
      3,
    ).at(0);
    if (!found || Math.abs(found.frequency / last.frequency - 1) > 0.05) return undefined;
    const harmonics = last.harmonics.map((harmonic, k): [number, number] => (k === 0 ? harmonic : [0, 0]));
    return {
      value: found.value,
      frequency: found.frequency,
      harmonics,
      stable: last.stable,
      landmark: 'threshold',
    };
  }
}

/** Starts at the patch's own value if that sounds, then just past each threshold, then anywhere in the range. */
function seed(plan: BranchPlan, harmonics: number): { orbit: Orbit; value: number } {
  const { patch, name, from, to } = plan;
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  function* candidates(): Generator<number> {
    const own = valueAt(patch, name) as number;
    if (own >= low && own <= high) yield own;
    for (const { value, growsAbove } of findThresholds(patch, name, from, to))
      yield clamp(value + (growsAbove ? 0.1 : -0.1) * (high - low), low, high);
    yield* spaced(high, low, 5);
  }
  let failure = '';
  for (const value of candidates()) {
    try {
      return { value, orbit: findOrbit(withValue(patch, name, value), { ...plan, harmonics }).orbit };
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
      failure ||= `At ${value}: ${messageOf(error)}`;
    }
  }
  throw new ComputationError(
    `Nothing sounds with ${name} anywhere that was tried from ${from} to ${to}. ${failure}`,
  );
}

/** Marks each point at which the parameter turns back, and drops a change of stability that is only that fold. */
function markFolds(all: BranchPoint[]): BranchPoint[] {
  // A boundary can fall on the point beside it.
  const points = all.filter(
    ({ value, landmark }, i) =>
      landmark ??
      ![all[i - 1], all[i + 1]].some((other?: BranchPoint) => other?.landmark && other.value === value),
  );
  const turns = (i: number): boolean =>
    i > 0 &&
    i < points.length - 1 &&
    (points[i].value - points[i - 1].value) * (points[i + 1].value - points[i].value) < 0;
  return points.map((point, i) => {
    if (turns(i) && point.landmark !== 'period doubling') return { ...point, landmark: 'fold' };
    return point.landmark === 'stability change' && [-2, -1, 1, 2].some((offset) => turns(i + offset))
      ? { ...point, landmark: undefined }
      : point;
  });
}

/** `onProgress` receives the whole branch so far after each new point. */
export function traceBranch(plan: BranchPlan, onProgress?: (points: BranchPoint[]) => void): Branch {
  const { patch, name, from, to, harmonics = BRANCH_HARMONICS, budget = BUDGET } = plan;
  sweepable(patch, name, from, to);
  checkHarmonics(harmonics);
  if (from === to) throw new InputError(`The range of ${name} is empty: both ends are ${from}.`);
  const { orbit, value } = seed(plan, harmonics);
  const scales = {
    amplitude: Math.max(couplingOf(withValue(patch, name, value)).amplitude, orbit.harmonics[1][0]),
    frequency: orbit.frequency,
  };
  const tracer = new Tracer(plan, scales, harmonics);
  const first = tracer.station(extended(pack(orbit, harmonics, scales), (value - from) / (to - from)));
  const points = [tracer.describe(first)];
  const notes = new Set<string>();

  for (const heading of [-1, 1] as const) {
    const add = (point?: BranchPoint): unknown =>
      point && (heading < 0 ? points.unshift(point) : points.push(point));
    const path = thinned(follow(tracer.family, first.point, heading, budget), first.point);
    let previous = first;
    let next = path.next();
    for (; !next.done; next = path.next()) {
      // So near silence, growth and decay are too slow to tell apart.
      const faint = Math.abs(next.value[2]) < FAINT && Math.abs(next.value[2]) < Math.abs(previous.point[2]);
      const station = faint ? { ...previous, point: next.value } : tracer.station(next.value);
      add(tracer.boundary(previous, station));
      add(tracer.describe(station));
      for (const warning of warningsFor(tracer.coupling(placeOf(station.point)), tracer.describe(station)))
        notes.add(warning);
      previous = station;
      onProgress?.(points);
    }
    const end = tracer.describe(previous);
    if (next.value === 'threshold') add(tracer.threshold(end));
    if (ENDINGS[next.value])
      notes.add(`The branch ${ENDINGS[next.value]} at ${name} = ${end.value.toPrecision(5)}.`);
    if (next.value === 'loop') break;
  }
  if ((plan.stability ?? true) && points.some(({ stable }) => stable === null)) {
    notes.add(
      'Stability is undecided at some points, because the resonator hardly damps their highest harmonics.',
    );
  }
  if (plan.snaking) return { points: markFolds(points), notes: [...notes] };
  const straight = straightened(markFolds(points), (at, guess) =>
    solveFrom(couplingOf(withValue(patch, name, at)), guess, harmonics, plan.samples),
  );
  for (const { folds, centre, swing } of straight.snakes)
    notes.add(
      `Cutting off at ${harmonics} harmonics makes the branch zigzag through ${folds} folds within ${swing.toPrecision(2)} of ${name} = ${centre.toPrecision(4)}. Only the solutions at that value are shown there.`,
    );
  return { points: straight.points, notes: [...notes] };
}
