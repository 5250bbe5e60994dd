import { axisValue, computeMap, playableFraction, verdictAt, type MapPlan } from '../analysis/maps/map.ts';
import { transientPlan } from '../analysis/maps/studies.ts';
import { verdictOf } from '../analysis/maps/verdict.ts';
import { schellengLimits } from '../analysis/schelleng.ts';
import { median, spaced, sum } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Wave } from '../parts/string/reflections.ts';
import type { Patch } from '../patch/schema.ts';
import type { FreeMode } from '../port/part.ts';
import { simulate } from '../runtime/simulate.ts';
import { between, near, nearPercent, over, variant, type Check, type Figure, type Paper } from './figure.ts';
import { periodOf } from './measures.ts';
import { mapPanel, traces } from './plots.ts';

const modesOf = (patch: Patch, wave: Wave, count: number): FreeMode[] =>
  instrumentOf(patch).freeModes?.(patch, wave, count) ?? [];

const PERIOD = 139;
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
  caveat: `${OURS} Its torsional pulse exp[(−t/τ)²] should read exp[−(t/τ)²], and vmid is the string’s velocity, not the slip speed. The first torsional Q comes out 10 % above the printed one.`,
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
    const published = [25, 43, 45, 45, 40, 37, 33, 29];
    return [
      between('periods until the tests pass', verdictOf(patch, 100).transient, 15, 40, 'about 16'),
      near('final period (steps)', periodOf(q), PERIOD, 0.5, '139'),
      near('slipping steps a period', PERIOD - sum(stick) / 20, 15, 1),
      over('of 101 forces from 5 to 6, those that pass', transients.length, 70, 'speckled'),
      between('their median transient (periods)', median(transients), 15, 40),
      near(
        'Schelleng’s greatest force',
        schellengLimits(patch)?.(15 / PERIOD).greatest ?? NaN,
        11.46,
        0.05,
        'about 12',
      ),
      near('first torsional mode (Hz)', torsional[0].frequency, 1056, 0.5, '1056'),
      ...[27.5, 42.2, 45.7, 43.8, 40.2, 36.4, 32.9, 29.9].map((quality, i) =>
        nearPercent(`torsional mode ${i + 1}: Q`, torsional[i].quality, quality, 2, String(published[i])),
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
  checks: () => [
    between(
      'periods until the tests pass',
      verdictOf(variant('schumacher-fig8'), 100).transient,
      15,
      40,
      'Helmholtz, after another length',
    ),
  ],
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
  checks: () => modeChecks('schumacher-fig10', [439.3, 440.1, 441.8, 457], [1799, 615, 700, 381]),
};

/** The forces of the first and last columns in which at least half the pixels pass. */
function forceRange(plan: MapPlan, values: Float32Array): [number, number] {
  const passes = (column: number): number =>
    sum(
      Array.from({ length: plan.y.count }, (_, row) =>
        Number((verdictAt(values, row * plan.x.count + column)?.transient ?? NaN) > 0),
      ),
    );
  const columns = [...Array(plan.x.count).keys()].filter((column) => passes(column) >= plan.y.count / 2);
  return [axisValue(plan.x, columns[0]), axisValue(plan.x, columns[columns.length - 1])];
}

const MAPS: [fraction: number, least: number, greatest: number, published: string, guide: string][] = [
  [
    0.27,
    4.3,
    11.5,
    'a speckled stripe',
    'With strong hysteresis, Helmholtz motion is confined to a speckled vertical stripe: the final force matters, and the way it is reached hardly does.',
  ],
  [
    0.3,
    3.4,
    10.3,
    'a speckled stripe',
    'Stiffness changes little while hysteresis is strong. Neighbouring pixels have quite different transients, which a player would feel as unevenness.',
  ],
  [
    0.31,
    1.3,
    20,
    'curving black streaks',
    'With less hysteresis the range of forces widens, but curving black streaks cover much of it. Those are multiple-flyback motions; click one on the Maps page to hear it.',
  ],
  [
    0.59,
    1.3,
    15.4,
    'wide, sprinkled with black',
    'A stiff string rounds its corners, which leaves no room for multiple flybacks. It is far easier to play than the flexible string of Fig 11c.',
  ],
  [
    0.42,
    0.8,
    20,
    'smooth at low force',
    'With little hysteresis there is a smooth, docile region at low force, though its transients are long. The black streaks remain.',
  ],
  [
    0.61,
    0.9,
    10.6,
    'a fuzzy upper edge',
    'The largest and smoothest playable region of the six, with a fuzzy upper limit on the force.',
  ],
];

const maps = MAPS.map(([fraction, least, greatest, published, guide], i): Figure => {
  const letter = 'abcdef'[i];
  const preset = `schumacher-fig11${letter}`;
  return {
    preset,
    title: `Fig 11${letter}: ${i % 2 === 0 ? 'flexible' : 'stiff'} string, vmid = ${[0.9, 0.2, -2][i >> 1]}`,
    guide,
    caveat: `${OURS}${letter === 'f' ? ' We chose the stiffness because it shows the lowered upper edge, so that is not independent evidence.' : i === 2 || i === 4 ? ' Our flexible string also passes above Schelleng’s greatest force, which the paper does not mention.' : ''}`,
    plot() {
      const plan = transientPlan(preset, 64, 32);
      return [mapPanel(plan, computeMap(plan), 'transient')];
    },
    checks() {
      const plan = transientPlan(preset, 64, 32);
      const values = computeMap(plan);
      const range = forceRange(plan, values);
      return [
        near('playable fraction', playableFraction(values), fraction, 0.06, published),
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
