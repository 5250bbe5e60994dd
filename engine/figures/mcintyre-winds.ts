// The clarinet and the flute of the 1983 paper.
import { findThresholds } from '../analysis/steady/rest.ts';
import { cents, mean, spaced } from '../dsp/math.ts';
import type { Value } from '../patch/parameter.ts';
import { simulate, type Signals } from '../runtime/simulate.ts';
import { disputed, isAbout, paper, theory } from './evidence.ts';
import {
  between,
  near,
  nearPercent,
  over,
  under,
  variant,
  type Check,
  type Figure,
  type Panel,
} from './figure.ts';
import { cycleOf, harmonic, highest, lowest, peakToPeak, periodOf, slopeOf } from './measures.ts';
import { traces } from './plots.ts';
import { CYCLE, settled, T, TIME } from './mcintyre-common.ts';

function clarinetPanels(preset: string): Panel[] {
  const { q, f, qo, qi } = simulate(variant(preset), 5 * CYCLE);
  return [traces(TIME, 1 / T, 'Pressure and flow', { q, f }), traces(TIME, 1 / T, 'Waves', { qo, qi })];
}

function clarinetChecks({ q, f }: Signals): Check[] {
  return [
    paper('2T = 256', near('period (steps)', periodOf(q), CYCLE, 0.01)),
    paper('nearly p = 3', near('highest q', highest(q), 3, 0.002)),
    paper('the peak of F, 1.25', near('peak flow', highest(f), 1.25, 0.015)),
    theory(near('mean q', mean(q), 0, 1e-6), '0 (eq 22)'),
    near('lowest q', lowest(q), -3, 0.002),
  ];
}

export const fig5a: Figure = {
  preset: 'mcintyre-fig5a',
  title: 'Fig 5a: a clarinet with a narrow reflection',
  guide:
    'The pressure is a square wave of two round trips. Air flows only in short puffs as the reed opens and shuts, and those puffs sharpen the edges that each reflection rounds off. The note reaches full strength in two cycles.',
  plot: () => clarinetPanels('mcintyre-fig5a'),
  checks() {
    const { q } = simulate(variant('mcintyre-fig5a'), 3 * CYCLE);
    const attack = [-2.325, -2.975, -3].map((low, i) =>
      near(`lowest q in cycle ${i + 1}`, lowest(cycleOf(q, CYCLE, i)), low, 0.005),
    );
    const signals = settled('mcintyre-fig5a');
    const reached = lowest(cycleOf(q, CYCLE, 1)) / lowest(signals.q);
    return [
      ...clarinetChecks(signals),
      paper('a very short attack', near('share of the final depth in cycle 2', reached, 1, 0.05)),
      ...attack,
    ];
  },
};

export const fig5b: Figure = {
  preset: 'mcintyre-fig5b',
  title: 'Fig 5b: a broad reflection',
  guide:
    'A reflection four times as wide loses more treble on each trip, so the corners are rounder and the tone is darker. Compare the incoming wave with the outgoing one half a period before it. The even harmonics are weak, but not absent.',
  plot: () => clarinetPanels('mcintyre-fig5b'),
  checks() {
    const signals = settled('mcintyre-fig5b');
    return [
      ...clarinetChecks(signals),
      paper(
        'weak, but not zero',
        between(
          'harmonic 2 over harmonic 1',
          harmonic(signals.q, CYCLE, 2) / harmonic(signals.q, CYCLE, 1),
          1e-4,
          0.05,
        ),
      ),
      ...[3.659, 0.027, 0.882].map((size, i) =>
        near(`harmonic ${i + 1}`, harmonic(signals.q, CYCLE, i + 1), size, 0.005),
      ),
    ];
  },
};

/** Both curves keep p − q_c = 5, so that blowing harder slides them rigidly. */
const blown = (preset: string, p: number, cycles: number): Float64Array =>
  settled(preset, { 'exciter.p': p, 'exciter.qc': p - 5 }, cycles).q;

/** The p at which the slope of F at q = 0 just makes up the loss of a Gaussian reflection 20 % wide. */
const thresholdOf = (preset: string, p: number): number => {
  const slid = (value: number): number =>
    findThresholds(variant(preset, { 'exciter.qc': value - 5 }), 'exciter.p', 1.5, 3.5, 3)[0].value;
  // The closing point follows the pressure, so this iterates to the p that is its own threshold.
  const [a, b] = [p, p + 0.01].map((value) => slid(value) - value);
  return p - (0.01 * a) / (b - a);
};

export const pianissimo: Figure = {
  preset: 'mcintyre-pianissimo',
  title: 'Section II B: playing softly',
  guide:
    'With the parabola, a tone that starts at all grows until the reed slams shut. The cubic is steeper on its open side, as real reeds are, and holds a soft, nearly pure tone whose third harmonic grows as the cube of the first. Lower the pressure slowly and listen to it fade.',
  caveat: 'The paper prints no values for this case; K = 0.02 and the span of 5 are ours.',
  plot() {
    const pressures = spaced(2.15, 2.3, 31);
    const tones = pressures.map((p) => blown('mcintyre-pianissimo', p, 600));
    return [
      {
        x: { label: 'Blowing pressure p' },
        y: { label: 'Amplitude' },
        lines: [1, 3].map((k) => ({
          label: `harmonic ${k}`,
          x: pressures,
          y: tones.map((q) => harmonic(q, CYCLE, k)),
        })),
      },
    ];
  },
  checks() {
    const pressures = [2.167, 2.17, 2.18, 2.2];
    const tones = pressures.map((p) => blown('mcintyre-pianissimo', p, 3000));
    const [first, third] = [1, 3].map((k) => tones.map((q) => harmonic(q, CYCLE, k)));
    const loudest = lowest(blown('mcintyre-fig5b', 2.55, 2000));
    return [
      paper(
        'a stable soft tone',
        between('cubic at p = 2.167: lowest q, where the reed shuts at −2.8', lowest(tones[0]), -0.5, -0.01),
      ),
      paper(
        'grows until the reed shuts',
        under('parabola at p = 2.55: lowest q, where the reed shuts at −2.45', loudest, -2.45),
      ),
      near('threshold p, cubic', thresholdOf('mcintyre-pianissimo', 2.16), 2.1651, 2e-4),
      ...[0.216, 0.346, 0.604, 0.927].map((size, i) =>
        nearPercent(`harmonic 1 at p = ${pressures[i]}`, first[i], size, 2),
      ),
      paper(
        '3',
        near(
          'growth of harmonic 3, as a power of harmonic 1',
          Math.log(third[2] / third[0]) / Math.log(first[2] / first[0]),
          3,
          0.1,
        ),
      ),
      near('threshold p, parabola', thresholdOf('mcintyre-fig5b', 2.54), 2.5445, 2e-4),
      paper(
        'dies out',
        under('parabola at p = 2.53: peak to peak', peakToPeak(blown('mcintyre-fig5b', 2.53, 2000)), 0.01),
      ),
      over(
        'parabola at p = 2.54, from rest: peak to peak',
        peakToPeak(blown('mcintyre-fig5b', 2.54, 2000)),
        4,
      ),
      near('parabola at p = 2.55: lowest q', loudest, -2.549, 0.01),
    ];
  },
};

const flute = (values: Record<string, Value> = {}): Signals => settled('mcintyre-fig13', values, 600);

export const fig13: Figure = {
  preset: 'mcintyre-fig13',
  title: 'Fig 13: a flute at resonance',
  guide:
    'The jet switches fully in and out, so its flow is a square wave and the air’s velocity in the mouth is a triangle. Only losses limit the size, which is why the note is slow to speak. Offset the jet to hear the even harmonics come in.',
  caveat:
    'The caption’s triangle of 3.84 does not follow from its own values, which give 5.74. It fits Z = 2 steps instead of 2.98, or a width of 18 %. The initial displacement of 0.1 is ours.',
  plot() {
    const { q, f } = flute();
    return [
      traces(TIME, 1 / T, 'Mouth velocity and jet flow', {
        'dq/dt': slopeOf(q.subarray(0, 3 * T + 1)),
        f: f.slice(0, 3 * T),
      }),
    ];
  },
  checks() {
    const { q } = flute();
    const lighter = flute({ 'exciter.z': 2 / T }).q;
    const evenShare = (h: number): number => {
      const velocity = slopeOf(flute({ 'exciter.h': h }).q);
      return harmonic(velocity, T, 2) / harmonic(velocity, T, 1);
    };
    const triangle = (8 * peakToPeak(q)) / T;
    const [sharp, flat] = [0.4, 0.6].map((delay) => T / periodOf(flute({ 'exciter.delay': delay }).q));
    const offset = [0.1, 0.2].map(evenShare);
    return [
      paper('T = 128', near('period (steps)', periodOf(q), T, 0.01)),
      disputed(
        '3.84',
        isAbout(triangle, 3.84),
        nearPercent('triangle of dq/dt, peak to peak', triangle, 5.74, 1),
      ),
      paper(
        'a triangle: 1/9',
        nearPercent(
          'harmonic 3 of dq/dt, over harmonic 1',
          harmonic(slopeOf(q), T, 3) / harmonic(slopeOf(q), T, 1),
          1 / 9,
          5,
        ),
      ),
      paper('sharp', over('pitch with a short delay, 0.4T (cents)', cents(sharp, 1), 1)),
      paper('flat', under('pitch with a long delay, 0.6T (cents)', cents(flat, 1), -1)),
      paper('even harmonics', over('harmonic 2 of dq/dt with the jet offset by 0.1', offset[0], 0.01)),
      theory(near('harmonic 2 of dq/dt at h = 0', evenShare(0), 0, 1e-6)),
      nearPercent('q, peak to peak', peakToPeak(q), 91.65, 1),
      nearPercent('dq/dt, peak to peak', peakToPeak(slopeOf(q)), 6.79, 2),
      nearPercent('q with Z = 2, peak to peak', peakToPeak(lighter), 61.22, 1),
      nearPercent('dq/dt with Z = 2, peak to peak', peakToPeak(slopeOf(lighter)), 4.03, 2),
      nearPercent('triangle with Z = 2', (8 * peakToPeak(lighter)) / T, 3.83, 1),
      near(
        'harmonic 3 of dq/dt with Z = 2',
        harmonic(slopeOf(lighter), T, 3) / harmonic(slopeOf(lighter), T, 1),
        0.109,
        0.003,
      ),
      near('pitch ratio at τ = 0.4T', sharp, 1.0098, 0.002),
      near('pitch ratio at τ = 0.6T', flat, 0.9908, 0.002),
      near('harmonic 2 of dq/dt at h = 0.1', offset[0], 0.152, 0.01),
      near('harmonic 2 of dq/dt at h = 0.2', offset[1], 0.272, 0.01),
      theory(near('mean flow at h = 0.2', mean(flute({ 'exciter.h': 0.2 }).f), 0, 0.001), '0 (eq 27)'),
    ];
  },
};

const overblown = (share: number): Float64Array =>
  settled('mcintyre-overblowing', { 'exciter.delay': 1 / share }, 600).q;

export const overblowing: Figure = {
  preset: 'mcintyre-overblowing',
  title: 'Section II E: overblowing',
  guide:
    'Blowing harder shortens the jet’s delay. At a quarter, a sixth and an eighth of the round trip, the pipe sounds its octave, twelfth and double octave. Sweep the delay down to climb the series.',
  caveat:
    'With the values of Fig 13 the two higher notes are below threshold and stay silent. We raise l from 0.2 to 0.5.',
  plot: () => [
    traces(
      TIME,
      1 / T,
      'Air displacement q',
      Object.fromEntries([4, 6, 8].map((share) => [`τ = T/${share}`, overblown(share).slice(0, T)])),
    ),
  ],
  checks: () => [
    ...[4, 6, 8].map((share) =>
      near(`harmonic at τ = T/${share}, with l = 0.5`, T / periodOf(overblown(share)), share / 2, 0.01),
    ),
    ...[4, 6, 8].map((share) =>
      near(
        `harmonic at τ = T/${share}, with l = 0.2 and a width of 5 %`,
        T / periodOf(flute({ 'exciter.delay': 1 / share, 'resonator.width': 0.05 }).q),
        share / 2,
        0.01,
      ),
    ),
    paper(
      '2',
      near(
        'harmonic at τ = T/4 with the values of Fig 13',
        T / periodOf(flute({ 'exciter.delay': 1 / 4 }).q),
        2,
        0.01,
      ),
    ),
    ...[6, 8].map((share) => {
      const size = peakToPeak(flute({ 'exciter.delay': 1 / share }).q);
      return disputed(
        `sounds harmonic ${share / 2}`,
        size > 1e-3,
        under(`q at τ = T/${share} with the values of Fig 13`, size, 1e-3),
      );
    }),
  ],
};
