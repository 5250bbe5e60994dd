import { extent, rounded } from '../../dsp/math.ts';
import { ComputationError, InputError } from '../../errors.ts';
import type { Coupling } from '../../instruments/instrument.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import { checkCount, LIMITS } from '../../limits.ts';
import type { Orbit } from '../../patch/events.ts';
import type { Patch } from '../../patch/schema.ts';
import { motionOf, solveFrom } from './balance.ts';
import { linearOrbit, simulatedOrbit } from './guesses.ts';
import { analyseRest } from './rest.ts';
import { stabilityOf } from './stability.ts';

export interface SteadyState extends Orbit {
  /** Null where the method cannot decide. */
  stable: boolean | null;
  /** Where the first guess came from. */
  start: string;
  warnings: string[];
}

export interface BalanceOptions {
  /** Left out, it is raised until the solution stops changing. */
  harmonics?: number;
  /** A saved solution to start from. */
  start?: Orbit;
  /** N_t; by default the larger of 512 and four times the harmonics. */
  samples?: number;
}

const FIRST_HARMONICS = 32;
const MOST_AUTOMATIC = 256;
const CONVERGED = 1e-4;

/** Throws, with the reason, for a patch that harmonic balance cannot solve. */
export function couplingOf(patch: Patch): Coupling {
  const coupling = instrumentOf(patch).coupling(patch);
  const obstacle = typeof coupling === 'string' ? coupling : coupling.obstacle;
  if (obstacle) throw new InputError(obstacle);
  return coupling as Coupling;
}

export function checkHarmonics(count: number): void {
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`The number of harmonics must be a whole number from 1, not ${count}.`);
  checkCount(count, LIMITS.harmonics, 'harmonics');
}

const countOf = (orbit: Orbit): number => orbit.harmonics.length - 1;

/** Raises the harmonics by a quarter at a time: a longer step can land on a sister solution. */
export function raiseHarmonics(
  coupling: Coupling,
  orbit: Orbit,
  wanted: number,
  samples?: number,
): Orbit | undefined {
  for (let step = Math.max(2, countOf(orbit) >> 2); countOf(orbit) < wanted;) {
    const count = Math.min(wanted, countOf(orbit) + step);
    const raised = solveFrom(coupling, orbit, count, samples);
    if (!raised && step <= Math.max(1, countOf(orbit) / 16)) return undefined;
    step = raised ? Math.max(2, count >> 2) : Math.ceil((count - countOf(orbit)) / 2);
    orbit = raised ?? orbit;
  }
  return orbit;
}

function raiseUntilConverged(coupling: Coupling, orbit: Orbit, samples?: number): Orbit {
  while (countOf(orbit) < MOST_AUTOMATIC) {
    const raised = raiseHarmonics(coupling, orbit, Math.max(8, 2 * countOf(orbit)), samples);
    if (!raised) break;
    const change = Math.abs(raised.harmonics[1][0] / orbit.harmonics[1][0] - 1);
    orbit = raised;
    if (change < CONVERGED && countOf(orbit) >= FIRST_HARMONICS) break;
  }
  return orbit;
}

/** A periodic solution, and where its guess came from. Throws with all that was tried if there is none. */
export function findOrbit(
  patch: Patch,
  { harmonics, start, samples }: BalanceOptions = {},
): { orbit: Orbit; start: string } {
  if (harmonics !== undefined) checkHarmonics(harmonics);
  const coupling = couplingOf(patch);
  const rest = analyseRest(coupling, instrumentOf(patch).frequency(patch));
  const first = Math.min(harmonics ?? FIRST_HARMONICS, 2 * FIRST_HARMONICS);
  const floor = 1e-3 * coupling.amplitude;
  const guesses: [source: string, absent: string, guess: () => Orbit | undefined][] = [
    [
      'a simulation from rest',
      'gave no steady tone',
      () => simulatedOrbit(patch, floor, { harmonics: first }),
    ],
    [
      'linear analysis',
      `found silence stable, with a gain of ${rounded(rest.gain)} a round trip`,
      () => linearOrbit(coupling, rest),
    ],
    [
      'a simulation that was blown harder first',
      'gave no steady tone',
      () => simulatedOrbit(patch, floor, { harmonics: first, overblow: true }),
    ],
  ];
  if (start) guesses.unshift(['the saved solution', '', () => start]);

  const failures: string[] = [];
  for (const [source, absent, make] of guesses) {
    const guess = make();
    const solved =
      guess && solveFrom(coupling, guess, Math.min(countOf(guess), harmonics ?? Infinity), samples);
    const orbit =
      solved &&
      (harmonics
        ? raiseHarmonics(coupling, solved, harmonics, samples)
        : raiseUntilConverged(coupling, solved, samples));
    if (orbit) return { orbit, start: source };
    failures.push(
      `${source} ${!guess ? absent : solved ? 'converged, but not with more harmonics' : 'gave a guess that did not converge'}`,
    );
  }
  throw new ComputationError(`No periodic solution was found: ${failures.join('; ')}.`);
}

export function warningsFor(coupling: Coupling, orbit: Orbit): string[] {
  const caveat = coupling.caveat?.(extent(motionOf(coupling, orbit)[1])[0]);
  return caveat ? [caveat] : [];
}

/** The steady state of a patch by harmonic balance. Gestures, noise and vibrato are left out. */
export function balance(patch: Patch, options: BalanceOptions = {}): SteadyState {
  const { orbit, start } = findOrbit(patch, options);
  const coupling = couplingOf(patch);
  const stability = stabilityOf(coupling, orbit);
  return {
    ...orbit,
    stable: stability && stability.unstable === 0,
    start,
    warnings: warningsFor(coupling, orbit),
  };
}
