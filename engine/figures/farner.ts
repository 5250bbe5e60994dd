import { solveFrom } from '../analysis/steady/balance.ts';
import { traceBranch, type BranchPoint } from '../analysis/steady/branch.ts';
import { simulatedOrbit } from '../analysis/steady/guesses.ts';
import { findThresholds, restOf } from '../analysis/steady/rest.ts';
import { balance, couplingOf, findOrbit } from '../analysis/steady/solve.ts';
import { Complex } from '../dsp/complex.ts';
import { analyse, synthesise } from '../dsp/fourier.ts';
import { cents, mean, spaced } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { FARNER_HZ, farnerReed } from '../instruments/loop/presets.ts';
import type { Orbit } from '../patch/events.ts';
import type { Value } from '../patch/parameter.ts';
import type { Patch } from '../patch/schema.ts';
import {
  near,
  over,
  under,
  variant,
  type Check,
  type Figure,
  type Line,
  type Panel,
  type Paper,
} from './figure.ts';

const GAMMA = 'exciter.gamma';
const PRESSURE = { label: 'Blowing pressure γ' };
const FIRST = { label: 'First harmonic P₁' };
const POINTS = 1024;
const PHASES = spaced(0, 1 - 1 / POINTS, POINTS);

const first = (orbit?: Orbit): number => orbit?.harmonics[1][0] ?? NaN;
const third = (orbit?: Orbit): number => orbit?.harmonics[3][0] ?? NaN;
const solved = (patch: Patch, harmonics: number, samples?: number): Orbit =>
  findOrbit(patch, { harmonics, samples }).orbit;
const waveOf = ({ harmonics }: Orbit): Float64Array =>
  synthesise(
    harmonics.map(([re, im]) => new Complex(re, im)),
    POINTS,
  );
const waves = (lines: Line[]): Panel => ({
  x: { label: 'Time (periods)' },
  y: { label: 'Pressure p' },
  lines,
});
const waveLine = (label: string, orbit: Orbit): Line => ({ label, x: PHASES, y: waveOf(orbit) });
const branchLine = (label: string, points: readonly BranchPoint[]): Line => ({
  label,
  x: points.map(({ value }) => value),
  y: points.map(first),
});
const sweep = (patch: Patch, from: number, to: number, harmonics: number): BranchPoint[] =>
  traceBranch({ patch, name: GAMMA, from, to, harmonics, stability: false, samples: POINTS }).points;

/** Eq 24: the height of the lossless square wave. */
const helmholtz = (gamma: number): number => Math.sqrt(Math.max(0, -3 * gamma ** 2 + 4 * gamma - 1));
/** Eq 30: the long level in a cone of two cylinders, on its upper (+1) or lower (−1) branch. */
const coneLevel = (gamma: number, branch: number): number =>
  (2 - 3 * gamma + branch * Math.sqrt(-27 * gamma ** 2 + 36 * gamma - 8)) / 6;
/** Eq 29 for two cylinders. */
const CONE_SHAPE = Math.sin(Math.PI / 3) / (Math.PI / 3);

/** A guess with this level at each distance in phase from t = 0. */
function stepped(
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

/** The paper's own sweep: each solution starts the next, in steps of 1e-4 down from γ = 0.5. */
function stepDown(preset: string, harmonics: number, to: number): { gamma: number; orbit?: Orbit }[] {
  let last = solved(variant(preset, { [GAMMA]: 0.5 }), harmonics, 128);
  return spaced(0.5, to, Math.round((0.5 - to) / 1e-4) + 1).map((gamma) => {
    const orbit = solveFrom(couplingOf(variant(preset, { [GAMMA]: gamma })), last, harmonics, 128);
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

const fig3: Figure = {
  preset: 'farner-fig3',
  title: 'Fig 3: holes in a sweep',
  guide:
    'Plain Newton–Raphson fails at a few pressures, where one time sample lands on the infinite slope of the flow law and the steps hop back and forth. Shortening any step that makes things worse closes every hole, so these curves are unbroken.',
  caveat:
    'How wide the holes are without backtracking depends on the difference step, which the paper does not give. Eq 12 needs the transpose of the Jacobian.',
  plot: () => [amplitudePanel('farner-fig3', [1, 3, 9])],
  checks: () => [
    ...[1, 3, 9].map((count) =>
      near(
        `holes from γ = 0.5 to 0.41, Np = ${count}`,
        holesIn(stepDown('farner-fig3', count, 0.41)),
        0,
        0,
        'cured by backtracking',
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
    checks: () =>
      [1, 3, 9, 49, 299, 2000].flatMap((count, i) => {
        const orbit = solved(variant(preset), count);
        const limit = (k: number): string => `tends to ${((2 * height) / (k * Math.PI)).toFixed(6)}`;
        return [
          near(`P₁, Np = ${count}`, first(orbit), firsts[i], tolerance, limit(1)),
          ...(i > 0 && i < 5
            ? [near(`−P₃, Np = ${count}`, -third(orbit), thirds[i - 1], tolerance, limit(3))]
            : []),
        ];
      }),
  };
}

const fig8 = squareWave(
  8,
  0.334,
  'Without losses, even the faintest tone is a square wave. More harmonics bring the solution closer to it, but this near the threshold the slightest loss shows, and P₁ stays 0.75 % short.',
  [0.020908, 0.022338, 0.022913, 0.023052, 0.02306, 0.02306],
  [0.006154, 0.007322, 0.007626, 0.007643],
  1e-5,
);
const fig9 = squareWave(
  9,
  0.4,
  'Far from the threshold the losses no longer matter, and the solution converges on the square wave. The overshoot at its edges is the Gibbs effect, and never goes away.',
  [0.192686, 0.210579, 0.21838, 0.2204, 0.220517, 0.220521],
  [0.054625, 0.069092, 0.073226, 0.073494],
  2e-5,
);

const WEAK = farnerReed(10000, 0.1);
const NORMAL = farnerReed(2500, 0.2);
const reedValues = ({ mass, damping }: typeof WEAK): Record<string, Value> => ({
  'exciter.mass': mass,
  'exciter.damping': damping,
});

const fig11: Figure = {
  preset: 'farner-fig11',
  title: 'Fig 11: amplitude against pressure',
  guide:
    'The tone grows continuously from γ = 1/3: a direct Hopf bifurcation, which is why a clarinet can whisper. One harmonic is enough at the threshold, but further up the first harmonic itself needs many.',
  caveat:
    'The paper still has a few holes at 49 harmonics; we find none. It expects beating to start at γ = 0.5 as Np grows, but the Gibbs overshoot holds it near 0.488.',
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
    return [
      ...[1, 3, 9, 49].map((count) =>
        near(
          `holes from γ = 0.5 to 0.334, Np = ${count}`,
          holesIn(stepDown('farner-fig11', count, 0.334)),
          0,
          0,
          count === 49 ? 'a few' : 'none',
        ),
      ),
      ...thresholds,
    ];
  },
};

const CONE_COUNTS = [2, 5, 8, 20, 63, 180];
const cone = (count: number, branch: number): Orbit | undefined =>
  stepped(
    variant('farner-fig12'),
    count,
    (phase) => coneLevel(0.31, branch) * (phase < 1 / 3 ? 1 : -2),
    POINTS,
  );
const EQ_27 =
  'The second term of eq 27 is misprinted: its argument is Nω′, not ω′/N. As printed, the first resonance is an octave too high.';

const fig12: Figure = {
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
  checks: () =>
    CONE_COUNTS.flatMap((count, i) => [
      near(
        `upper P₁, Np = ${count}`,
        first(solved(variant('farner-fig12'), count, POINTS)),
        [0.19756, 0.22289, 0.23235, 0.2435, 0.24867, 0.25025][i],
        2e-4,
        'tends to 0.251112',
      ),
      near(
        `lower P₁, Np = ${count}`,
        first(cone(count, -1)),
        [0.0385, 0.0415, 0.04246, 0.04347, 0.0439, 0.04401][i],
        2e-5,
        'tends to 0.043849',
      ),
    ]),
};

const fig13: Figure = {
  preset: 'farner-fig13',
  title: 'Fig 13: the cone’s fold',
  guide:
    'The branch leaves the threshold backwards and turns round at a fold, so a saxophone starts with a jump and cannot be faded in. The paper could not compute near the fold; pseudo-arclength continuation goes through it.',
  caveat: `${EQ_27} The fold does not approach the lossless value of 0.2818 as Np grows, and from five harmonics on the branch snakes through several folds.`,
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
  checks: () =>
    [0.2856, 0.2868, 0.2872, 0.2874, 0.2873].map((gamma, i) => {
      const folds = sweep(variant('farner-fig12'), 0.27, 0.31, CONE_COUNTS[i]).filter(
        ({ landmark }) => landmark === 'fold',
      );
      return near(
        `first fold, Np = ${CONE_COUNTS[i]}`,
        folds.at(-1)?.value ?? NaN,
        gamma,
        3e-4,
        'about 0.28',
      );
    }),
};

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
const clarinet = (zeta: number, reed: typeof WEAK, gamma = 0.44): Patch =>
  variant('farner-fig14', { ...reedValues(reed), 'exciter.zeta': zeta, [GAMMA]: gamma });
const heard = (patch: Patch): Orbit | undefined => simulatedOrbit(patch, 0, { harmonics: 3, periods: 600 });

function agreement(): Check[] {
  const pairs = TABLE.flatMap(([zeta, , reed]) =>
    [0.4, 0.44, 0.48].map((gamma) => clarinet(zeta, reed, gamma)),
  ).map((patch) => [solved(patch, 63), heard(patch)] as const);
  return [
    under(
      'time domain against balance: worst P₁ (%)',
      Math.max(...pairs.map(([a, b]) => 100 * Math.abs(first(b) / first(a) - 1))),
      0.1,
      'the symbols fall on the lines',
    ),
    under(
      'the same, worst pitch (cents)',
      Math.max(...pairs.map(([a, b]) => Math.abs(cents(a.frequency, b?.frequency ?? NaN)))),
      1,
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
    const stability = [
      [0.486, 1],
      [0.487, 0],
      [0.502, 0],
      [0.504, 1],
    ].map(([gamma, stable]) =>
      near(
        `stable at γ = ${gamma} (1 is yes)`,
        Number(balance(clarinet(0.5, NORMAL, gamma), { harmonics: 15 }).stable ?? NaN),
        stable,
        0,
        'doubles above 0.48',
      ),
    );
    return [...table, ...agreement(), ...thresholds, ...stability];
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
      near('upper level', level(0), helmholtz(0.4), 0.02, 'that of eq 24'),
      near('middle level', level(1), 0, 0.02, '0'),
      over(
        'P₁ of the square wave, less the sister’s',
        first(sister(0)) - first(orbit),
        0.03,
        'another solution',
      ),
    ];
  },
};

const ROOTS = [-1.51513, -0.27762, 0.79264];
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
          near(
            `root ${i + 1}: P₃/P₁`,
            third(orbit) / first(orbit),
            root,
            1e-4,
            ['−1.5151', '−0.2776', '0.7926'][i],
          ),
          near('its P₁', first(orbit), [0.12228, 0.26368, 0.14137][i], 1e-4),
          near(
            'P₃/P₁ with the Bernoulli law',
            third(other) / first(other),
            [-1.5783, -0.2594, 0.8396][i],
            1e-3,
          ),
        ];
      }),
      near(
        'height of the cubic law’s square wave',
        (Math.PI / 2) * first(solved(cubic, 299)),
        0.427618,
        1e-4,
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
