import { solveFrom } from '../analysis/steady/balance.ts';
import { simulatedOrbit } from '../analysis/steady/guesses.ts';
import { findThresholds, restOf } from '../analysis/steady/rest.ts';
import { balance, couplingOf } from '../analysis/steady/solve.ts';
import { cents, mean, spaced } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { FARNER_HZ } from '../presets/reflections.ts';
import type { Orbit } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import { paper, theory } from './evidence.ts';
import { near, over, under, variant, type Check, type Figure, type Panel, type Paper } from './figure.ts';
import {
  GAMMA,
  PRESSURE,
  FIRST,
  POINTS,
  first,
  third,
  solved,
  waveOf,
  waves,
  waveLine,
  sweep,
  helmholtz,
  stepped,
  WEAK,
  NORMAL,
  reedValues,
} from './farner-common.ts';
import { fig12, fig13 } from './farner-cone.ts';
import { fig11, fig3, fig8, fig9 } from './farner-cylinder.ts';

const TABLE: [zeta: number, name: string, reed: typeof WEAK, rows: number[][]][] = [
  [
    0.5,
    'weak',
    WEAK,
    [
      [0.16439, 0.96577],
      [0.24221, 0.96657],
      [0.29269, 0.96729],
    ],
  ],
  [
    0.5,
    'normal',
    NORMAL,
    [
      [0.16571, 0.9645],
      [0.24305, 0.9653],
      [0.29324, 0.96583],
    ],
  ],
  [
    0.35,
    'weak',
    WEAK,
    [
      [0.13249, 0.96546],
      [0.22648, 0.96606],
      [0.28407, 0.96666],
    ],
  ],
  [
    0.35,
    'normal',
    NORMAL,
    [
      [0.13407, 0.96454],
      [0.22745, 0.96515],
      [0.28477, 0.96576],
    ],
  ],
];
/** For each ζ, pressures either side of the period doubling, with 1 where the tone is stable. */
const DOUBLING: Record<number, number[][]> = {
  0.5: [
    [0.486, 1],
    [0.487, 0],
    [0.502, 0],
    [0.504, 1],
  ],
  0.35: [[0.495, 1]],
};
const clarinet = (zeta: number, reed: typeof WEAK, gamma = 0.44): Patch =>
  variant('farner-fig14', { ...reedValues(reed), 'exciter.zeta': zeta, [GAMMA]: gamma });
const heard = (patch: Patch): Orbit | undefined => simulatedOrbit(patch, 0, { harmonics: 3, periods: 600 });

function agreement(): Check[] {
  const pairs = TABLE.flatMap(([zeta, , reed]) =>
    [0.4, 0.44, 0.48].map((gamma) => clarinet(zeta, reed, gamma)),
  ).map((patch) => [solved(patch, 63), heard(patch)] as const);
  return [
    paper(
      'the symbols fall on the lines',
      under(
        'time domain against balance: worst P₁ (%)',
        Math.max(...pairs.map(([a, b]) => 100 * Math.abs(first(b) / first(a) - 1))),
        0.1,
      ),
    ),
    paper(
      'the symbols fall on the lines',
      under(
        'the same, worst pitch (cents)',
        Math.max(...pairs.map(([a, b]) => Math.abs(cents(a.frequency, b?.frequency ?? NaN)))),
        1,
      ),
    ),
  ];
}

const fig14: Figure = {
  preset: 'farner-fig14',
  title: 'Fig 14: two methods agree',
  guide:
    'Lines are harmonic balance and dots are the time-domain engine, on the same patch. A reed with mass plays a little flat. Between γ = 0.487 and 0.503 the solution is unstable, and the bench sounds an octave below it.',
  caveat:
    'The second ζ is ours. The filter of eq 31 adds delay, so the bore resonates at 99.9 Hz, not 103.4; it also leaves a small steady pressure in the mouthpiece, which delays the threshold. The paper does not mention that the doubling ends again.',
  plot() {
    const gammas = spaced(0.39, 0.48, 4);
    const cases = TABLE.map(([zeta, name, reed]) => ({
      label: `ζ = ${zeta}, ${name}`,
      points: sweep(clarinet(zeta, reed), 0.35, 0.5, 15),
      dots: gammas.map((gamma) => heard(clarinet(zeta, reed, gamma))),
    }));
    const panel = (y: Panel['y'], measure: (orbit?: Orbit) => number): Panel => ({
      x: PRESSURE,
      y,
      lines: [
        ...cases.map(({ label, points }) => ({
          label,
          x: points.map(({ value }) => value),
          y: points.map(measure),
        })),
        {
          label: 'time domain',
          style: 'dots',
          x: cases.flatMap(() => gammas),
          y: cases.flatMap(({ dots }) => dots.map(measure)),
        },
      ],
    });
    return [
      panel(FIRST, first),
      panel({ label: 'Playing frequency fp/fr' }, (orbit) => (orbit?.frequency ?? NaN) / FARNER_HZ),
    ];
  },
  checks() {
    const table = TABLE.flatMap(([zeta, name, reed, rows]) =>
      [0.4, 0.44, 0.48].flatMap((gamma, i) => {
        const orbit = solved(clarinet(zeta, reed, gamma), 15);
        return [
          near(`P₁, ζ = ${zeta}, ${name} reed, γ = ${gamma}`, first(orbit), rows[i][0], 1e-4),
          near('its f/fr', orbit.frequency / FARNER_HZ, rows[i][1], 1e-4),
        ];
      }),
    );
    const thresholds = [WEAK, NORMAL].map((reed, i) => {
      const [{ value }] = findThresholds(clarinet(0.5, reed), GAMMA, 0.35, 0.39, 2);
      return near(
        `threshold γ less the steady pressure, ${i === 0 ? 'weak' : 'normal'} reed`,
        value - (restOf(clarinet(0.5, reed, value))?.level ?? NaN),
        [0.36221, 0.36184][i],
        2e-5,
      );
    });
    const stability = TABLE.flatMap(([zeta, name, reed]) =>
      DOUBLING[zeta].map(([gamma, stable]) =>
        near(
          `stable (1 is yes), ζ = ${zeta}, ${name} reed, γ = ${gamma}`,
          Number(balance(clarinet(zeta, reed, gamma), { harmonics: 15 }).stable ?? NaN),
          stable,
          0,
        ),
      ),
    );
    const doubling = [0.48, 0.49].map((gamma, i) =>
      paper(
        ['periodic up to 0.48', 'doubles above 0.48'][i],
        near(
          `stable (1 is yes), ζ = 0.5, normal reed, γ = ${gamma}`,
          Number(balance(clarinet(0.5, NORMAL, gamma), { harmonics: 15 }).stable ?? NaN),
          1 - i,
          0,
        ),
      ),
    );
    return [...doubling, ...table, ...agreement(), ...thresholds, ...stability];
  },
};

/** Resting at zero for a share of each half period, between the two levels of eq 24. */
const sister = (rest: number): Orbit | undefined =>
  stepped(variant('farner-fig15'), 99, (phase) =>
    Math.abs(phase - 0.25) < rest / 4 ? 0 : Math.sign(0.25 - phase) * helmholtz(0.4),
  );

const fig15: Figure = {
  preset: 'farner-fig15',
  title: 'Figs 15 and 17: sister solutions',
  guide:
    'Without losses, each instant only has to agree with the one half a period before, so the pressure may rest at zero for any share of the period. These three-level waves solve the equations, but silence is unstable here, so none can be played.',
  plot: () => [
    waves(
      [0, 0.25, 0.5].flatMap((rest) =>
        [sister(rest)].flatMap((orbit) =>
          orbit ? [waveLine(rest === 0 ? 'Helmholtz' : `at rest for ${100 * rest} %`, orbit)] : [],
        ),
      ),
    ),
  ],
  checks() {
    const orbit = sister(0.5);
    const wave = orbit ? waveOf(orbit) : new Float64Array();
    // The mean over the middle of a step, which the Gibbs ripples cancel out of.
    const level = (step: number): number =>
      mean(wave.subarray(((4 * step + 1) * POINTS) / 32, ((4 * step + 3) * POINTS) / 32));
    return [
      theory(near('upper level', level(0), helmholtz(0.4), 0.02), 'that of eq 24'),
      paper('0', near('middle level', level(1), 0, 0.02)),
      paper(
        'another solution',
        over('P₁ of the square wave, less the sister’s', first(sister(0)) - first(orbit), 0.03),
      ),
    ];
  },
};

const ROOTS = [-1.5151, -0.2776, 0.7926];
const threeHarmonics = (patch: Patch, i: number): Orbit | undefined => {
  const size = [0.12, 0.26, 0.14][i] * (patch.exciter.type === 'reed' ? 0.8 : 1);
  return solveFrom(
    couplingOf(patch),
    {
      frequency: FARNER_HZ,
      harmonics: [
        [0, 0],
        [size, 0],
        [0, 0],
        [[-1.5, -0.3, 0.8][i] * size, 0],
      ],
    },
    3,
  );
};

const fig16: Figure = {
  preset: 'farner-fig16',
  title: 'Fig 16: three solutions with three harmonics',
  guide:
    'With the cubic flow law and three harmonics, the ratio P₃/P₁ solves a cubic, and each of its roots is a periodic solution. Only the middle one grows into the square wave. Which one Newton’s method finds depends on where it starts.',
  caveat:
    'Eq 36 is garbled in print, though eq 37 follows from the right form. The printed roots are those with losses; the exact ones are −1.51487, −0.27765 and 0.79252.',
  plot: () => [
    waves(
      ROOTS.flatMap((root, i) =>
        [threeHarmonics(variant('farner-fig16'), i)].flatMap((orbit) =>
          orbit ? [waveLine(`P₃/P₁ = ${root.toFixed(2)}`, orbit)] : [],
        ),
      ),
    ),
  ],
  checks() {
    const cubic = variant('farner-fig16');
    const full = parsePatch({ ...cubic, exciter: { ...cubic.exciter, type: 'reed' } });
    return [
      ...ROOTS.flatMap((root, i) => {
        const [orbit, other] = [threeHarmonics(cubic, i), threeHarmonics(full, i)];
        return [
          paper(
            String(root).replace('-', '−'),
            near(`root ${i + 1}: P₃/P₁`, third(orbit) / first(orbit), root, 1e-4),
          ),
          near(`root ${i + 1}: P₁`, first(orbit), [0.12228, 0.26368, 0.14137][i], 1e-4),
          near(
            `root ${i + 1}: P₃/P₁ with the Bernoulli law`,
            third(other) / first(other),
            [-1.5783, -0.2594, 0.8396][i],
            1e-3,
          ),
        ];
      }),
      theory(
        near(
          'height of the cubic law’s square wave',
          (Math.PI / 2) * first(solved(cubic, 299)),
          0.427618,
          1e-4,
        ),
        'eq 26; the true law gives 0.3464',
      ),
    ];
  },
};

export const FARNER: Paper = {
  citation: 'Farner, Vergez, Kergomard & Lizée (2006)',
  title: 'Harmonic balance calculations of self-sustained oscillations',
  figures: [fig3, fig8, fig9, fig11, fig12, fig13, fig14, fig15, fig16],
};
