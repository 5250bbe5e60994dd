// Farner et al., Figs 12 and 13: the stepped cone.
import { spaced } from '../dsp/math.ts';
import type { Orbit } from '../patch/events.ts';
import { about, paper, theory } from './evidence.ts';
import { near, nearPercent, under, variant, type Figure, type Line } from './figure.ts';
import { greatestRatio, lowest } from './measures.ts';
import {
  PRESSURE,
  FIRST,
  POINTS,
  first,
  solved,
  waveOf,
  waves,
  waveLine,
  branchLine,
  sweep,
  stepped,
} from './farner-common.ts';

/** Eq 30: the long level in a cone of two cylinders, on its upper (+1) or lower (−1) branch. */
const coneLevel = (gamma: number, branch: number): number =>
  (2 - 3 * gamma + branch * Math.sqrt(-27 * gamma ** 2 + 36 * gamma - 8)) / 6;
/** Eq 29 for two cylinders. */
const CONE_SHAPE = Math.sin(Math.PI / 3) / (Math.PI / 3);

const CONE_COUNTS = [2, 5, 8, 20, 63, 180];
const cone = (count: number, branch: number): Orbit | undefined =>
  stepped(
    variant('farner-fig12'),
    count,
    (phase) => coneLevel(0.31, branch) * (phase < 1 / 3 ? 1 : -2),
    POINTS,
  );
/** The points of the long level's middle that lie over 15 % below it. */
const dipWidth = (orbit: Orbit): number =>
  waveOf(orbit)
    .subarray(0, POINTS / 6)
    .filter((p) => p < 0.85 * coneLevel(0.31, 1)).length;
const EQ_27 =
  'The second term of eq 27 is misprinted: its argument is Nω′, not ω′/N. As printed, the first resonance is an octave too high.';

export const fig12: Figure = {
  preset: 'farner-fig12',
  title: 'Fig 12: a stepped cone',
  guide:
    'In a cone the reed is open for two thirds of the period and the wave is lopsided, like a bowed string’s. Truncation leaves a dip in the middle of the long level, which narrows as harmonics are added. At this pressure silence is stable too: on the bench, blow above γ = 1/3 and ease back.',
  caveat: EQ_27,
  plot: () => [
    waves([
      ...[5, 20, 180].map((count) =>
        waveLine(`Np = ${count}`, solved(variant('farner-fig12'), count, POINTS)),
      ),
      {
        label: 'Helmholtz, eq 30',
        style: 'dashed',
        x: [0, 1 / 3, 1 / 3, 2 / 3, 2 / 3, 1],
        y: [1, 1, -2, -2, 1, 1].map((level) => level * coneLevel(0.31, 1)),
      },
    ]),
  ],
  checks() {
    const uppers = CONE_COUNTS.map((count) => solved(variant('farner-fig12'), count, POINTS));
    const each = CONE_COUNTS.flatMap((count, i) => {
      const upper = uppers[i];
      const dip = lowest(waveOf(upper).subarray(0, POINTS / 8));
      return [
        ...(count >= 5 ? [near(`dip in the long level, Np = ${count}`, dip, 0.1765, 0.01)] : []),
        near(
          `upper P₁, Np = ${count}`,
          first(upper),
          [0.19756, 0.22289, 0.23235, 0.2435, 0.24867, 0.25025][i],
          2e-4,
        ),
        near(
          `lower P₁, Np = ${count}`,
          first(cone(count, -1)),
          [0.0385, 0.0415, 0.04246, 0.04347, 0.0439, 0.04401][i],
          2e-5,
        ),
      ];
    });
    const [upper, lower] = [1, -1].map((branch) => CONE_SHAPE * coneLevel(0.31, branch));
    return [
      paper(
        'the dip narrows',
        under(
          'width of the dip over the one before, at worst, for Np = 5 to 180',
          greatestRatio(uppers.slice(1).map(dipWidth)),
          0.99,
        ),
      ),
      paper(
        'approaches eq 30',
        under(
          'error of P₁ over the one before, at worst, for Np = 2 to 180',
          greatestRatio(uppers.map((orbit) => Math.abs(first(orbit) - upper))),
          0.99,
        ),
      ),
      theory(nearPercent('upper P₁ against eq 30, Np = 180', first(uppers[5]), upper, 1), upper.toFixed(6)),
      theory(
        nearPercent('lower P₁ against eq 30, Np = 180', first(cone(180, -1)), lower, 1),
        lower.toFixed(6),
      ),
      ...each,
    ];
  },
};

export const fig13: Figure = {
  preset: 'farner-fig13',
  title: 'Fig 13: the cone’s fold',
  guide:
    'The branch leaves the threshold backwards and turns round at a fold, so a saxophone starts with a jump and cannot be faded in. The paper could not compute near the fold; pseudo-arclength continuation goes through it.',
  caveat: `${EQ_27} The fold does not approach the lossless value of 0.2818 as Np grows, and from five harmonics on the branch snakes through folds that come from the truncation. The Steady states view leaves those out.`,
  plot() {
    const gammas = spaced((6 - 2 * Math.sqrt(3)) / 9 + 1e-9, 1 / 3, 80);
    const exact: Line = {
      label: 'Helmholtz, eq 30',
      style: 'dashed',
      x: [...gammas.toReversed(), ...gammas],
      y: [
        ...gammas.toReversed().map((gamma) => CONE_SHAPE * coneLevel(gamma, -1)),
        ...gammas.map((gamma) => CONE_SHAPE * coneLevel(gamma, 1)),
      ],
    };
    return [
      {
        x: PRESSURE,
        y: FIRST,
        lines: [
          ...[2, 5, 20].map((count) =>
            branchLine(`Np = ${count}`, sweep(variant('farner-fig12'), 0.27, 0.335, count)),
          ),
          exact,
        ],
      },
    ];
  },
  checks() {
    const folds = CONE_COUNTS.slice(0, 5).map(
      (count) =>
        sweep(variant('farner-fig12'), 0.27, 0.31, count).findLast(({ landmark }) => landmark === 'fold')
          ?.value ?? NaN,
    );
    return [
      about('γ at which the tone is lost, Np = 63', folds[4], 0.28),
      ...[0.2856, 0.2868, 0.2872, 0.2874, 0.2873].map((gamma, i) =>
        near(`first fold, Np = ${CONE_COUNTS[i]}`, folds[i], gamma, 3e-4),
      ),
    ];
  },
};
