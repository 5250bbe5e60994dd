// What the figures of Farner et al. share.
import { solveFrom } from '../analysis/steady/balance.ts';
import { traceBranch, type BranchPoint } from '../analysis/steady/branch.ts';
import { couplingOf, findOrbit } from '../analysis/steady/solve.ts';
import { Complex } from '../dsp/complex.ts';
import { analyse, synthesise } from '../dsp/fourier.ts';
import { spaced } from '../dsp/math.ts';
import { farnerReed } from '../presets/reflections.ts';
import type { Orbit } from '../patch/events.ts';
import type { Value } from '../patch/parameter.ts';
import type { Patch } from '../patch/schema.ts';
import type { Line, Panel } from './figure.ts';

export const GAMMA = 'exciter.gamma';
export const PRESSURE = { label: 'Blowing pressure γ' };
export const FIRST = { label: 'First harmonic P₁' };
export const POINTS = 1024;
const PHASES = spaced(0, 1 - 1 / POINTS, POINTS);

export const first = (orbit?: Orbit): number => orbit?.harmonics[1][0] ?? NaN;
export const third = (orbit?: Orbit): number => orbit?.harmonics[3][0] ?? NaN;
export const solved = (patch: Patch, harmonics: number, samples?: number): Orbit =>
  findOrbit(patch, { harmonics, samples }).orbit;
export const waveOf = ({ harmonics }: Orbit): Float64Array =>
  synthesise(
    harmonics.map(([re, im]) => new Complex(re, im)),
    POINTS,
  );
export const waves = (lines: Line[]): Panel => ({
  x: { label: 'Time (periods)' },
  y: { label: 'Pressure p' },
  lines,
});
export const waveLine = (label: string, orbit: Orbit): Line => ({ label, x: PHASES, y: waveOf(orbit) });
export const branchLine = (label: string, points: readonly BranchPoint[]): Line => ({
  label,
  x: points.map(({ value }) => value),
  y: points.map(first),
});
/** With every fold that the truncation makes, since the paper's figures compare truncations. */
export const sweep = (patch: Patch, from: number, to: number, harmonics: number): BranchPoint[] =>
  traceBranch({ patch, name: GAMMA, from, to, harmonics, stability: false, samples: POINTS, snaking: true })
    .points;

/** Eq 24: the height of the lossless square wave. */
export const helmholtz = (gamma: number): number => Math.sqrt(Math.max(0, -3 * gamma ** 2 + 4 * gamma - 1));

/** A guess with this level at each distance in phase from t = 0. */
export function stepped(
  patch: Patch,
  harmonics: number,
  level: (phase: number) => number,
  samples?: number,
): Orbit | undefined {
  const wave = Float64Array.from({ length: 4096 }, (_, i) => level(Math.min(i, 4096 - i) / 4096));
  const guess: Orbit = {
    frequency: patch.rate / (2 * (patch.resonator as { type: string; roundTrip: number }).roundTrip),
    harmonics: analyse(wave, harmonics).map(({ re }) => [re, 0]),
  };
  return solveFrom(couplingOf(patch), guess, harmonics, samples);
}

export const WEAK = farnerReed(10000, 0.1);
export const NORMAL = farnerReed(2500, 0.2);
export const reedValues = ({ mass, damping }: typeof WEAK): Record<string, Value> => ({
  'exciter.mass': mass,
  'exciter.damping': damping,
});
