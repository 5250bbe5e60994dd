import { computeMap, playableFraction } from '../analysis/maps/map.ts';
import { transientPlan } from '../analysis/maps/studies.ts';
import { verdictOf } from '../analysis/maps/verdict.ts';
import { schellengLimits } from '../analysis/bowing/schelleng.ts';
import { median, spaced, sum } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { FreeMode, Wave } from '../elements/strings.ts';
import type { Patch } from '../patch/schema.ts';
import { simulate } from '../runtime/simulate.ts';
import { about, disputed, isAbout, paper } from './evidence.ts';
import {
  between,
  near,
  nearPercent,
  over,
  under,
  variant,
  type Check,
  type Figure,
  type Paper,
} from './figure.ts';
import { periodOf } from './measures.ts';
import { mapPanel, traces } from './plots.ts';
import {
  forceRange,
  PERIOD,
  plays,
  shareOf,
  strokesOf,
  transientLength,
  unsharedSlips,
  type Stroke,
} from './schumacher-measures.ts';

const modesOf = (patch: Patch, wave: Wave, count: number): FreeMode[] =>
  instrumentOf(patch).freeModes?.(patch, wave, count) ?? [];

const OURS =
  'The paper takes its reflection functions from another, so their constants here are ours, as are the thresholds of the three tests.';

function modeChecks(preset: string, frequencies: number[], qualities: number[]): Check[] {
  const modes = modesOf(variant(preset), 'transverse', 30);
  return [1, 5, 10, 30].flatMap((n, i) => [
    ...(i < frequencies.length
      ? [near(`mode ${n}: frequency over ${n} (Hz)`, modes[n - 1].frequency / n, frequencies[i], 0.3)]
      : []),
    nearPercent(`mode ${n}: Q`, modes[n - 1].quality, qualities[i], 5),
  ]);
}

const fig5: Figure = {
  preset: 'schumacher-fig5',
  title: 'Figs 5 to 7: a transient that finds Helmholtz motion',
  guide:
    'After a jumble of sticks and slips, one slip a period takes over. The lower plot shows why the jumble is so touchy: whenever the incident velocity grazes one of the two hysteresis limits, a hair’s difference decides whether the string slips.',
  caveat: `${OURS} Its torsional pulse exp[(−t/τ)²] should read exp[−(t/τ)²], and vmid is the string’s velocity, not the slip speed. The first torsional Q comes out 10 % above the printed one. A transient’s length is so sensitive that its match with the paper’s is partly luck.`,
  plot() {
    const { q, vh, vRelease, vCapture } = simulate(variant('schumacher-fig5'), 2400);
    return [
      traces('Time (steps)', 1, 'Surface velocity', { q }),
      traces('Time (steps)', 1, 'Incident velocity', { vh, vRelease, vCapture }),
    ];
  },
  checks() {
    const patch = variant('schumacher-fig5');
    const torsional = modesOf(patch, 'torsional', 8);
    const { q, stick } = simulate(patch, 20 * PERIOD, 200 * PERIOD);
    const transients = spaced(5, 6, 101)
      .map((force) => verdictOf(variant('schumacher-fig5', { 'exciter.force': force }), 100).transient)
      .filter((periods) => periods > 0);
    const greatest = schellengLimits(patch)?.(15 / PERIOD).greatest ?? NaN;
    const [firstQuality, ...qualities] = torsional.map(({ quality }) => quality);
    return [
      // It is counted in whole periods.
      paper('about 16', near('periods before Helmholtz motion', transientLength('schumacher-fig5'), 16, 1)),
      paper('139', near('final period (steps)', periodOf(q), PERIOD, 0.5)),
      about('Schelleng’s greatest force', greatest, 12),
      paper('1056', near('first torsional mode (Hz)', torsional[0].frequency, 1056, 0.5)),
      disputed('25', isAbout(firstQuality, 25), nearPercent('torsional mode 1: Q', firstQuality, 27.5, 2)),
      ...[43, 45, 45, 40, 37, 33, 29].map((quality, i) =>
        paper(String(quality), nearPercent(`torsional mode ${i + 2}: Q`, qualities[i], quality, 5)),
      ),
      near('periods until a map’s tests pass', verdictOf(patch, 100).transient, 20, 0),
      near('slipping steps a period', PERIOD - sum(stick) / 20, 15, 1),
      near('of 101 forces from 5 to 6, those that pass', transients.length, 87, 8),
      near('their median transient (periods)', median(transients), 25, 5),
      near('Schelleng’s greatest force', greatest, 11.46, 0.05),
      ...[42.2, 45.7, 43.8, 40.2, 36.4, 32.9, 29.9].map((quality, i) =>
        nearPercent(`torsional mode ${i + 2}: Q`, qualities[i], quality, 2),
      ),
      ...modeChecks('schumacher-fig5', [439.3], [1800, 617, 711, 1670]),
    ];
  },
};

const fig8: Figure = {
  preset: 'schumacher-fig8',
  title: 'Fig 8: the same bow stroke, 4 % lighter',
  guide:
    'The two transients run together until one slips where the other sticks, and are unrelated from then on. Both reach Helmholtz motion, at different times. No player could repeat an attack exactly.',
  caveat: OURS,
  plot: () => [
    traces('Time (steps)', 1, 'Surface velocity', {
      'force 5.5': simulate(variant('schumacher-fig5'), 2400).q,
      'force 5.3': simulate(variant('schumacher-fig8'), 2400).q,
    }),
  ],
  checks() {
    const presets = ['schumacher-fig5', 'schumacher-fig8'];
    const [heavy, light] = presets.map((preset) => simulate(variant(preset), 2400).stick);
    const [onlyHeavy, onlyLight] = [unsharedSlips(heavy, light), unsharedSlips(light, heavy)];
    const parting = Math.min(...onlyHeavy, ...onlyLight);
    const soonAfter = [...onlyHeavy, ...onlyLight].filter((time) => time < parting + 5);
    const lengths = presets.map(transientLength);
    return [
      paper('very similar at first', between('periods for which the two share every slip', parting, 3, 16)),
      paper(
        'Fig 5 slips while Fig 8 sticks',
        near('the first unshared slip is at force 5.5 (1 is yes)', Number(onlyHeavy[0] === parting), 1, 0),
      ),
      paper('they rapidly diverge', over('unshared slips in the next five periods', soonAfter.length, 5)),
      paper(
        'both reach it, at different times',
        over('periods between their arrivals at Helmholtz motion', Math.abs(lengths[1] - lengths[0]), 1),
      ),
      near('periods until a map’s tests pass', verdictOf(variant('schumacher-fig8'), 100).transient, 25, 0),
    ];
  },
};

const fig10: Figure = {
  preset: 'schumacher-fig10',
  title: 'Fig 10: three tests for Helmholtz motion',
  guide:
    'Each pixel is one bow stroke, judged after 40 periods. The motion is periodic almost everywhere but at high force. It is Helmholtz motion only where five periods also hold exactly five slips and five travelling corners.',
  caveat: OURS,
  plot() {
    const plan = transientPlan('schumacher-fig10', 64, 32, 40);
    const values = computeMap(plan);
    return (['correlation', 'slips', 'corners', 'regime'] as const).map((measure) =>
      mapPanel(plan, values, measure),
    );
  },
  checks() {
    const plan = transientPlan('schumacher-fig10', 64, 32, 40);
    const strokes = strokesOf(plan, computeMap(plan));
    const periodic = ({ correlation }: Stroke): boolean => correlation > 0.95;
    const helmholtz = ({ regime }: Stroke): boolean => regime === 'Helmholtz';
    const forceful = strokes.filter(({ force }) => force > 15);
    return [
      paper(
        'most of the region',
        over('share of strokes that are periodic', shareOf(strokes, periodic), 0.5),
      ),
      paper('except at high force', under('the same at forces above 15', shareOf(forceful, periodic), 0.5)),
      paper(
        'periodic is not enough',
        over(
          'share of the periodic ones that fail a count',
          shareOf(strokes.filter(periodic), ({ slips, corners }) => slips !== 5 || corners !== 5),
          0.05,
        ),
      ),
      near('share that passes test 1, of periodicity', shareOf(strokes, periodic), 0.82, 0.03),
      near(
        'share that passes test 2, of five slips',
        shareOf(strokes, ({ slips }) => slips === 5),
        0.29,
        0.03,
      ),
      near(
        'share that passes test 3, of five corners',
        shareOf(strokes, ({ corners }) => corners === 5),
        0.3,
        0.03,
      ),
      near('share that passes all three', shareOf(strokes, helmholtz), 0.23, 0.03),
      ...modeChecks('schumacher-fig10', [439.3, 440.1, 441.8, 457], [1799, 615, 700, 381]),
    ];
  },
};

function stripe(strokes: readonly Stroke[]): Check[] {
  const [least, greatest] = forceRange(strokes);
  const inside = shareOf(strokes.filter(plays), ({ force }) => force >= least && force <= greatest);
  return [
    paper('a vertical stripe', over('share of the playable strokes within the range of forces', inside, 0.8)),
    paper(
      'relatively narrow limits',
      under('that range, as a share of the map’s width', Math.log(greatest / least) / Math.log(40), 0.5),
    ),
  ];
}

function flybacks(strokes: readonly Stroke[]): Check[] {
  const cornered = shareOf(strokes, ({ regime, corners }) => regime !== 'aperiodic' && corners >= 10);
  const flyback = shareOf(strokes, ({ regime }) => regime === 'multiple flyback');
  return [
    paper(
      'a large area with more corners',
      over('share of strokes that end periodic, with two corners or more', cornered, 0.1),
    ),
    disputed(
      'that area is multiple flyback',
      flyback > cornered / 2,
      near('share of strokes that end in multiple flyback', flyback, 0.02, 0.01),
    ),
  ];
}

/** Against the flexible string with the same friction, on a coarser grid that is good to 0.025. */
const easierThan =
  (letter: string) =>
  (strokes: readonly Stroke[]): Check[] => {
    const flexible = playableFraction(computeMap(transientPlan(`schumacher-fig11${letter}`, 32, 16)));
    return [
      paper(
        'easier to play',
        over(`playable fraction, less that of Fig 11${letter}`, shareOf(strokes, plays) - flexible, 0.05),
      ),
    ];
  };

/** What the paper says of each map. */
const CLAIMS = [stripe, stripe, flybacks, easierThan('c'), flybacks, easierThan('e')];

const MAPS: [fraction: number, least: number, greatest: number, guide: string][] = [
  [
    0.27,
    4.3,
    11.5,
    'With strong hysteresis, Helmholtz motion is confined to a speckled vertical stripe: the final force matters, and the way it is reached hardly does.',
  ],
  [
    0.3,
    3.4,
    10.3,
    'Stiffness changes little while hysteresis is strong. Neighbouring pixels have quite different transients, which a player would feel as unevenness.',
  ],
  [
    0.31,
    1.3,
    20,
    'With less hysteresis the range of forces widens, but curving black streaks cover much of it. Those are periodic motions with more than one corner; click one on the Maps page to hear it.',
  ],
  [
    0.59,
    1.3,
    15.4,
    'A stiff string rounds its corners, which leaves no room for multiple flybacks. It is far easier to play than the flexible string of Fig 11c.',
  ],
  [
    0.42,
    0.8,
    20,
    'With little hysteresis there is a smooth, docile region at low force, though its transients are long. The black streaks remain.',
  ],
  [
    0.61,
    0.9,
    10.6,
    'The largest and smoothest playable region of the six, with a fuzzy upper limit on the force.',
  ],
];

const maps = MAPS.map(([fraction, least, greatest, guide], i): Figure => {
  const letter = 'abcdef'[i];
  const preset = `schumacher-fig11${letter}`;
  return {
    preset,
    title: `Fig 11${letter}: ${i % 2 === 0 ? 'flexible' : 'stiff'} string, vmid = ${[0.9, 0.2, -2][i >> 1]}`,
    guide,
    caveat: `${OURS}${letter === 'f' ? ' We chose the stiffness because it shows the lowered upper edge, so that is not independent evidence.' : i === 2 || i === 4 ? ' Our flexible string also passes above Schelleng’s greatest force, which the paper does not mention. The paper calls the streaks multiple flyback; our tests class most of ours as multiple slip.' : ''}`,
    plot() {
      const plan = transientPlan(preset, 64, 32);
      return [mapPanel(plan, computeMap(plan), 'transient')];
    },
    checks() {
      const plan = transientPlan(preset, 64, 32);
      const values = computeMap(plan);
      const strokes = strokesOf(plan, values);
      const range = forceRange(strokes);
      return [
        ...CLAIMS[i](strokes),
        near('playable fraction', playableFraction(values), fraction, 0.06),
        nearPercent('least force', range[0], least, 20),
        nearPercent('greatest force', range[1], greatest, 20),
      ];
    },
  };
});

export const SCHUMACHER: Paper = {
  citation: 'Schumacher & Woodhouse (1995)',
  title: 'The transient behaviour of models of bowed-string motion',
  figures: [fig5, fig8, fig10, ...maps],
};
