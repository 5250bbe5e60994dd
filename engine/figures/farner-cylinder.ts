// Farner et al., Figs 3, 8, 9 and 11: the nearly lossless cylinder.
import { motionOf, solveFrom } from '../analysis/steady/balance.ts';
import { findThresholds } from '../analysis/steady/rest.ts';
import { couplingOf } from '../analysis/steady/solve.ts';
import { bisect, spaced } from '../dsp/math.ts';
import { FARNER_HZ } from '../presets/reflections.ts';
import type { Orbit } from '../patch/events.ts';
import { withValue } from '../patch/paths.ts';
import { about, disputed, paper, theory } from './evidence.ts';
import {
  near,
  nearPercent,
  under,
  variant,
  type Check,
  type Figure,
  type Line,
  type Panel,
} from './figure.ts';
import {
  GAMMA,
  PRESSURE,
  FIRST,
  first,
  third,
  solved,
  waves,
  waveLine,
  branchLine,
  sweep,
  helmholtz,
  stepped,
  WEAK,
  NORMAL,
  reedValues,
} from './farner-common.ts';
import { greatestRatio, lowest } from './measures.ts';

/** The paper's own sweep: each solution starts the next, in steps of 1e-4 down from γ = 0.5. */
function stepDown(preset: string, harmonics: number, to: number): { gamma: number; orbit?: Orbit }[] {
  const patch = variant(preset, { [GAMMA]: 0.5 });
  let last = solved(patch, harmonics, 128);
  return spaced(0.5, to, Math.round((0.5 - to) / 1e-4) + 1).map((gamma) => {
    const orbit = solveFrom(couplingOf(withValue(patch, GAMMA, gamma)), last, harmonics, 128);
    last = orbit ?? last;
    return { gamma, orbit };
  });
}

const holesIn = (results: readonly { orbit?: Orbit }[]): number =>
  results.filter(({ orbit }) => !orbit).length;

function amplitudePanel(preset: string, counts: readonly number[]): Panel {
  const gammas = spaced(1 / 3, 0.5, 100);
  const exact: Line = {
    label: 'Helmholtz, eq 24',
    style: 'dashed',
    x: gammas,
    y: gammas.map((gamma) => (2 * helmholtz(gamma)) / Math.PI),
  };
  return {
    x: PRESSURE,
    y: FIRST,
    lines: [
      ...counts.map((count) => branchLine(`Np = ${count}`, sweep(variant(preset), 0.32, 0.5, count))),
      exact,
    ],
  };
}

export const fig3: Figure = {
  preset: 'farner-fig3',
  title: 'Fig 3: holes in a sweep',
  guide:
    'Plain Newton–Raphson fails at a few pressures, where one time sample lands on the infinite slope of the flow law and the steps hop back and forth. Shortening any step that makes things worse closes every hole, so these curves are unbroken.',
  caveat:
    'How wide the holes are without backtracking depends on the difference step, which the paper does not give. Eq 12 needs the transpose of the Jacobian.',
  plot: () => [amplitudePanel('farner-fig3', [1, 3, 9])],
  checks: () => [
    ...[1, 3, 9].map((count) =>
      paper(
        'cured by backtracking',
        near(
          `holes from γ = 0.5 to 0.41, Np = ${count}`,
          holesIn(stepDown('farner-fig3', count, 0.41)),
          0,
          0,
        ),
      ),
    ),
    near('P₁ in the hole at γ = 0.4196', first(solved(variant('farner-fig3'), 1, 128)), 0.210053, 1e-5),
  ],
};

function squareWave(
  number: number,
  gamma: number,
  guide: string,
  firsts: number[],
  thirds: number[],
  tolerance: number,
  percent: number,
): Figure {
  const preset = `farner-fig${number}`;
  const height = helmholtz(gamma);
  return {
    preset,
    title: `Fig ${number}: the square wave at γ = ${gamma}`,
    guide,
    caveat: 'The paper gives no frequency for this bore; we use that of its Table I, 103.4 Hz.',
    plot: () => [
      waves([
        ...[3, 9, 49].map((count) => waveLine(`Np = ${count}`, solved(variant(preset), count))),
        {
          label: 'Helmholtz, eq 24',
          style: 'dashed',
          x: [0, 0.25, 0.25, 0.75, 0.75, 1],
          y: [1, 1, -1, -1, 1, 1].map((sign) => sign * height),
        },
      ]),
    ],
    checks() {
      const counts = [1, 3, 9, 49, 299, 2000];
      const orbits = counts.map((count) => solved(variant(preset), count));
      const exact = (2 * height) / Math.PI;
      const errors = orbits.slice(1, 5).map((orbit) => Math.abs(first(orbit) - exact));
      return [
        paper(
          'converges on eq 24',
          under('error of P₁ over the one before, at worst, for Np = 3 to 299', greatestRatio(errors), 0.99),
        ),
        theory(
          nearPercent('P₁ against eq 24, Np = 2000', first(orbits[5]), exact, percent),
          exact.toFixed(6),
        ),
        ...counts.flatMap((count, i) => [
          near(`P₁, Np = ${count}`, first(orbits[i]), firsts[i], tolerance),
          ...(i > 0 && i < 5
            ? [near(`−P₃, Np = ${count}`, -third(orbits[i]), thirds[i - 1], tolerance)]
            : []),
        ]),
      ];
    },
  };
}

export const fig8 = squareWave(
  8,
  0.334,
  'Without losses, even the faintest tone is a square wave. More harmonics bring the solution closer to it, but this near the threshold the slightest loss shows, and P₁ stays 0.75 % short.',
  [0.020908, 0.022338, 0.022913, 0.023052, 0.02306, 0.02306],
  [0.006154, 0.007322, 0.007626, 0.007643],
  1e-5,
  1,
);
export const fig9 = squareWave(
  9,
  0.4,
  'Far from the threshold the losses no longer matter, and the solution converges on the square wave. The overshoot at its edges is the Gibbs effect, and never goes away.',
  [0.192686, 0.210579, 0.21838, 0.2204, 0.220517, 0.220521],
  [0.054625, 0.069092, 0.073226, 0.073494],
  2e-5,
  0.01,
);

/** Without losses the square wave doubles its period where u′(p)·u′(−p) = −1. */
function losslessDoubling(): number {
  const stable = (gamma: number): boolean => {
    const { flow } = couplingOf(variant('farner-fig11', { [GAMMA]: gamma }));
    const slope = (p: number): number => (flow(p + 1e-7, p + 1e-7) - flow(p - 1e-7, p - 1e-7)) / 2e-7;
    return slope(helmholtz(gamma)) * slope(-helmholtz(gamma)) > -1;
  };
  return bisect(stable, 0.4, 0.48);
}

/** The γ at which the pressure first falls to γ − 1. */
function beatingThreshold(harmonics: number): number {
  const isFree = (gamma: number): boolean => {
    const patch = variant('farner-fig11', { [GAMMA]: gamma });
    const orbit = stepped(patch, harmonics, (phase) => Math.sign(0.25 - phase) * helmholtz(gamma));
    return orbit !== undefined && lowest(motionOf(couplingOf(patch), orbit)[0]) > gamma - 1;
  };
  return bisect(isFree, 0.47, 0.5, 6);
}

export const fig11: Figure = {
  preset: 'farner-fig11',
  title: 'Fig 11: amplitude against pressure',
  guide:
    'The tone grows continuously from γ = 1/3: a direct Hopf bifurcation, which is why a clarinet can whisper. One harmonic is enough at the threshold, but further up the first harmonic itself needs many.',
  caveat:
    'The paper still has a few holes at 49 harmonics; we find none. It expects beating to start at γ = 0.5 as Np grows, but the Gibbs overshoot holds it at 0.488 with 49 harmonics and 0.485 with 299.',
  plot: () => [amplitudePanel('farner-fig11', [1, 3, 9, 49])],
  checks() {
    const expected = [
      [0.35395, 1, 0.35378, 0.98358],
      [0.35393, 0.9998, 0.35375, 0.98339],
      [0.35354, 0.99843, 0.35338, 0.98205],
    ];
    const thresholds = Object.entries({
      massless: { mass: 0, damping: 0 },
      weak: WEAK,
      normal: NORMAL,
    }).flatMap(([name, reed], i) =>
      [false, true].flatMap((dispersion, j) => {
        const [{ value, frequency }] = findThresholds(
          variant('farner-fig11', {
            ...reedValues(reed),
            'resonator.eta': 0.02,
            'resonator.dispersion': dispersion,
          }),
          GAMMA,
          0.34,
          0.37,
          2,
        );
        const label = `${name} reed, η = 0.02${dispersion ? ', dispersion' : ''}`;
        return [
          near(`threshold γ, ${label}`, value, expected[i][2 * j], 2e-5),
          near(`its f/fr`, frequency / FARNER_HZ, expected[i][2 * j + 1], 2e-5),
        ];
      }),
    );
    const holes = (count: number): Check =>
      near(
        `holes from γ = 0.5 to 0.334, Np = ${count}`,
        holesIn(stepDown('farner-fig11', count, 0.334)),
        0,
        0,
      );
    const [finest, beating, doubling] = [holes(49), beatingThreshold(299), losslessDoubling()];
    return [
      ...[1, 3, 9].map((count) => paper('none', holes(count))),
      disputed('a few', finest.computed > 0, finest),
      disputed(
        'converges to 0.5',
        beating > 0.495,
        near('γ at which the reed beats, Np = 299', beating, 0.485, 0.002),
      ),
      about('period doubling without losses', doubling, 0.45),
      near('period doubling without losses', doubling, 0.44976, 1e-5),
      ...thresholds,
    ];
  },
};
