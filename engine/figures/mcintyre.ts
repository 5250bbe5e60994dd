import { computeColumns, ORBIT_POINTS } from '../analysis/maps/orbit-diagram.ts';
import { axisValue } from '../analysis/maps/map.ts';
import { findThresholds } from '../analysis/steady/rest.ts';
import { mean, rms, spaced } from '../dsp/math.ts';
import type { StaticExciter } from '../instruments/loop/curves.ts';
import { rampFromZero } from '../patch/gestures.ts';
import type { Value } from '../patch/parameter.ts';
import { record, simulate, skip, type Signals } from '../runtime/record.ts';
import { Simulation } from '../runtime/simulation.ts';
import { periodDoublings } from './cascade.ts';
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
  type Paper,
} from './figure.ts';
import { cycleOf, envelope, harmonic, highest, lowest, peakToPeak, periodOf, slopeOf } from './measures.ts';
import { traces } from './plots.ts';

const T = 128;
const CYCLE = 2 * T;
const TIME = 'Time (round trips)';

const settled = (preset: string, values: Record<string, Value> = {}, cycles = 200): Signals =>
  simulate(variant(preset, values), 32 * CYCLE, cycles * CYCLE);

function clarinetPanels(preset: string): Panel[] {
  const { q, f, qo, qi } = simulate(variant(preset), 5 * CYCLE);
  return [traces(TIME, 1 / T, 'Pressure and flow', { q, f }), traces(TIME, 1 / T, 'Waves', { qo, qi })];
}

function clarinetChecks({ q, f }: Signals, top: number, peakFlow: number): Check[] {
  return [
    near('period (steps)', periodOf(q), CYCLE, 0.01, '2T = 256'),
    near('highest q', highest(q), top, 0.002, 'nearly p = 3'),
    near('lowest q', lowest(q), -3, 0.002),
    near('mean q', mean(q), 0, 1e-6, '0 (eq 22)'),
    near('peak flow', highest(f), peakFlow, 0.015, 'the peak of F, 1.25'),
  ];
}

const fig5a: Figure = {
  preset: 'mcintyre-fig5a',
  title: 'Fig 5a: a clarinet with a narrow reflection',
  guide:
    'The pressure is a square wave of two round trips. Air flows only in short puffs as the reed opens and shuts, and those puffs sharpen the edges that each reflection rounds off. The note reaches full strength in two cycles.',
  plot: () => clarinetPanels('mcintyre-fig5a'),
  checks() {
    const { q } = simulate(variant('mcintyre-fig5a'), 3 * CYCLE);
    const attack = [-2.325, -2.975, -3].map((low, i) =>
      near(`lowest q in cycle ${i + 1}`, lowest(cycleOf(q, CYCLE, i)), low, 0.005, 'a very short attack'),
    );
    return [...clarinetChecks(settled('mcintyre-fig5a'), 3, 1.239), ...attack];
  },
};

const fig5b: Figure = {
  preset: 'mcintyre-fig5b',
  title: 'Fig 5b: a broad reflection',
  guide:
    'A reflection four times as wide loses more treble on each trip, so the corners are rounder and the tone is darker. Compare the incoming wave with the outgoing one half a period before it. The even harmonics are weak, but not absent.',
  plot: () => clarinetPanels('mcintyre-fig5b'),
  checks() {
    const signals = settled('mcintyre-fig5b');
    return [
      ...clarinetChecks(signals, 2.9996, 1.25),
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

const pianissimo: Figure = {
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
    return [
      near('threshold p, cubic', thresholdOf('mcintyre-pianissimo', 2.16), 2.1651, 2e-4),
      ...[0.216, 0.346, 0.604, 0.927].map((size, i) =>
        nearPercent(`harmonic 1 at p = ${pressures[i]}`, first[i], size, 2, 'a stable soft tone'),
      ),
      near(
        'growth of harmonic 3, as a power of harmonic 1',
        Math.log(third[2] / third[0]) / Math.log(first[2] / first[0]),
        2.99,
        0.1,
        '3',
      ),
      near('threshold p, parabola', thresholdOf('mcintyre-fig5b', 2.54), 2.5445, 2e-4),
      under(
        'parabola at p = 2.53: peak to peak',
        peakToPeak(blown('mcintyre-fig5b', 2.53, 2000)),
        0.01,
        'dies out',
      ),
      near(
        'parabola at p = 2.55: lowest q',
        lowest(blown('mcintyre-fig5b', 2.55, 2000)),
        -2.549,
        0.01,
        'grows until the reed shuts',
      ),
    ];
  },
};

const fig7: Figure = {
  preset: 'mcintyre-fig7',
  title: 'Fig 7: the bow flattens the note',
  guide:
    'The string jumps further when the bow lets go than when it catches. That asymmetry delays each cycle, and the note is nearly a semitone flat although the string’s modes are harmonic. Lift the bow and the pitch jumps up.',
  caveat:
    'The paper says that the frequency is 4.7 % less; it is the period that is 4.7 % longer. The free decay has period 257, not 256, because a decaying wave sees a late-weighted reflection. Some slow starts reach a second regime, of period 357.',
  plot() {
    const { q, f } = simulate(variant('mcintyre-fig7'), 3 * CYCLE, 100 * CYCLE);
    return [traces(TIME, 1 / T, 'Velocity and friction', { q, f })];
  },
  checks() {
    const simulation = new Simulation(variant('mcintyre-fig7'));
    skip(simulation, 100 * CYCLE);
    const { q } = record(simulation, 32 * CYCLE);
    simulation.handle({ type: 'gate', on: false });
    skip(simulation, 6 * CYCLE);
    const free = record(simulation, 8 * CYCLE).q;
    const crossings = [...free.keys()]
      .filter((i) => free[i] < 0 && free[i + 1] >= 0)
      .map((i) => i + free[i] / (free[i] - free[i + 1]));
    const slowStart = {
      ...variant('mcintyre-fig7'),
      gestures: [rampFromZero('exciter.force', (4 * T) / 48000)],
    };
    return [
      near('period (steps)', periodOf(q), 268, 0.5, '268'),
      near('lowest q', lowest(q), -1.276, 0.01),
      near('period with the bow lifted', (crossings[5] - crossings[0]) / 5, 257.04, 0.3, '256'),
      near(
        'period over 2T, at T = 512',
        periodOf(settled('mcintyre-fig7', { 'resonator.roundTrip': 512 }).q) / 1024,
        1.0469,
        0.002,
        '1.047',
      ),
      near(
        'period after a force ramp of 4T',
        periodOf(simulate(slowStart, 32 * CYCLE, 200 * CYCLE).q),
        357,
        0.5,
      ),
    ];
  },
};

const fig9: Figure = {
  preset: 'mcintyre-fig9',
  title: 'Fig 9: a subharmonic in the attack',
  guide:
    'With a gentler friction curve there is no hysteresis. Slips are alternately deep and shallow at first, a pattern an octave below the note, which dies away in a dozen cycles.',
  plot: () => [traces(TIME, 1 / 32, 'String velocity', { q: simulate(variant('mcintyre-fig9'), 16 * 64).q })],
  checks() {
    const { q } = simulate(variant('mcintyre-fig9'), 200 * 64);
    return [
      near('period (steps)', periodOf(q.subarray(100 * 64)), 64, 0.01, '2T = 64'),
      ...[-1.506, -0.819, -1.329, -0.914, -1.225].map((low, i) =>
        near(`lowest q in cycle ${i + 1}`, lowest(cycleOf(q, 64, i)), low, 0.01, 'alternating'),
      ),
      near('lowest q at last', lowest(cycleOf(q, 64, 199)), -1.073, 0.01),
    ];
  },
};

const sheared = (torsion: number): Float64Array =>
  simulate(variant('mcintyre-fig10', { 'exciter.torsion': torsion }), 101 * CYCLE).q;

const fig10: Figure = {
  preset: 'mcintyre-fig10',
  title: 'Fig 10: torsion steadies the string',
  guide:
    'With a realistically narrow reflection and no torsion, the subharmonic never dies and the note is rough. Letting the string roll under the bow shears the friction curve, and the motion settles. Turn the torsion down to hear it break up.',
  caveat:
    'The paper shows only the sheared curve. This run, with the curve of Fig 9 and a width of 5 %, is ours.',
  plot: () =>
    [0, 0.4].map((torsion) =>
      traces(TIME, 1 / T, `q, with Y′/Y = ${torsion}`, { q: sheared(torsion).subarray(93 * CYCLE) }),
    ),
  checks() {
    const [none, some, more] = [0, 0.2, 0.4]
      .map(sheared)
      .map((q) => rms(cycleOf(q, CYCLE, 100).map((value, i) => value - q[99 * CYCLE + i])));
    return [
      over('change from cycle 100 to 101, no torsion', none, 0.2, 'unstable'),
      under('the same at Y′/Y = 0.2', some, 1e-4, 'stable'),
      under('the same at Y′/Y = 0.4', more, 1e-4, 'stable'),
    ];
  },
};

const flute = (values: Record<string, Value> = {}): Signals => settled('mcintyre-fig13', values, 600);

const fig13: Figure = {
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
    return [
      near('period (steps)', periodOf(q), T, 0.01, 'T = 128'),
      nearPercent('q, peak to peak', peakToPeak(q), 91.65, 1),
      nearPercent('dq/dt, peak to peak', peakToPeak(slopeOf(q)), 6.79, 2, '3.84, which does not follow'),
      nearPercent('triangle with Z = 2', (8 * peakToPeak(lighter)) / T, 3.83, 1, '3.84'),
      near(
        'harmonic 3 of dq/dt with Z = 2',
        harmonic(slopeOf(lighter), T, 3) / harmonic(slopeOf(lighter), T, 1),
        0.109,
        0.003,
        'a triangle: 1/9',
      ),
      near(
        'pitch ratio at τ = 0.4T',
        T / periodOf(flute({ 'exciter.delay': 0.4 }).q),
        1.0098,
        0.002,
        'sharp',
      ),
      near('pitch ratio at τ = 0.6T', T / periodOf(flute({ 'exciter.delay': 0.6 }).q), 0.9908, 0.002, 'flat'),
      ...[
        [0, 0],
        [0.1, 0.152],
        [0.2, 0.272],
      ].map(([h, share]) =>
        near(
          `harmonic 2 of dq/dt at h = ${h}`,
          evenShare(h),
          share,
          h === 0 ? 1e-6 : 0.01,
          h === 0 ? 'none' : 'present',
        ),
      ),
      near('mean flow at h = 0.2', mean(flute({ 'exciter.h': 0.2 }).f), 0, 0.001, '0 (eq 27)'),
    ];
  },
};

const overblown = (share: number): Float64Array =>
  settled('mcintyre-overblowing', { 'exciter.delay': 1 / share }, 600).q;

const overblowing: Figure = {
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
      near(
        `harmonic sounded at τ = T/${share}`,
        T / periodOf(overblown(share)),
        share / 2,
        0.01,
        String(share / 2),
      ),
    ),
    under(
      'q at τ = T/6 with the values of Fig 13',
      peakToPeak(flute({ 'exciter.delay': 1 / 6 }).q),
      1e-3,
      'sounds, which does not reproduce',
    ),
  ],
};

/** The beat period in round trips, and how far the bridge's motion dips. */
export function wolfBeat(force: number): { period: number; dip: number } {
  const { bridgeVelocity } = simulate(
    variant('mcintyre-fig14a', { 'exciter.force': force }),
    600 * T,
    300 * T,
  );
  const level = envelope(bridgeVelocity, 130, T / 8);
  const middle = mean(level);
  const rises = [...level.keys()]
    .filter((i) => level[i] < middle && level[i + 1] >= middle)
    .filter((i, n, all) => n === 0 || i - all[n - 1] > 32);
  return {
    period: (rises[rises.length - 1] - rises[0]) / (8 * (rises.length - 1)),
    dip: 1 - lowest(level) / highest(level),
  };
}

function wolf(
  letter: string,
  force: number,
  beat: number,
  guide: string,
  more: () => Check[] = () => [],
): Figure {
  const preset = `mcintyre-fig14${letter}`;
  return {
    preset,
    title: `Fig 14${letter}: a wolf note at bow force ${force}`,
    guide,
    caveat:
      'The friction curve of Fig 16 is not printed. Ours was picked from 45 trial curves for its ratio of wolf periods, so that ratio is not independent evidence; the others gave 1.10 to 1.47.',
    plot() {
      const { centre, bridgeVelocity } = simulate(variant(preset), 50 * T, 300 * T);
      return [
        traces(TIME, 1 / T, 'String velocity', { centre }),
        traces(TIME, 1 / T, 'Bridge velocity', { bridgeVelocity }),
      ];
    },
    checks() {
      const { period, dip } = wolfBeat(force);
      return [
        near('wolf period (round trips)', period, beat, 1),
        between('dip in the bridge’s motion', dip, 0.7, 0.86),
        ...more(),
      ];
    },
  };
}

const fig14a = wolf(
  'a',
  1.2,
  15.7,
  'A body resonance sits on the note and drains the string until the bow can no longer hold one slip a cycle. A second slip grows, takes over out of phase, and the cycle repeats: a stutter at some 24 Hz.',
);
const fig14b = wolf(
  'b',
  2.4,
  23.1,
  'Only the bow force differs from Fig 14a, yet the beat is half as long again. A theory of two coupled linear modes cannot explain that.',
  () => {
    const periods = [1.2, 1.6, 2, 2.4].map((force) => wolfBeat(force).period);
    return [
      near('wolf period at force 1.6', periods[1], 17.5, 1, 'rises monotonically'),
      near('wolf period at force 2', periods[2], 19.8, 1, 'rises monotonically'),
      between('ratio of the periods at 2.4 and 1.2', periods[3] / periods[0], 1.3, 1.6, 'about 3/2'),
    ];
  },
);

export const CASCADE_AXIS = { name: 'resonator.area', from: -0.8, to: -1, count: 300, log: false };

const cascade: Figure = {
  preset: 'mcintyre-cascade',
  title: 'Appendix A: period doubling',
  guide:
    'With a delta function for r(t), the instrument is an iterated map. As the losses shrink, the period doubles again and again, each step 4.669 times shorter than the last, and then the tone turns to noise. Move the area towards −1 to hear each lower octave arrive.',
  caveat:
    'The paper gives no curve, and the parabola of Fig 5 never doubles. The cubic with K = 0.038, p = 2.4 and qc = −2.6 is ours.',
  plot() {
    const columns = [...Array(CASCADE_AXIS.count).keys()];
    const y = computeColumns(
      { patch: variant('mcintyre-cascade', { 'resonator.roundTrip': 32 }), axis: CASCADE_AXIS, periods: 300 },
      columns,
    );
    return [
      {
        x: { label: '−A' },
        y: { label: 'Lowest q in each period' },
        lines: [
          {
            label: 'q',
            style: 'dots',
            x: y.map((_, i) => -axisValue(CASCADE_AXIS, Math.floor(i / ORBIT_POINTS))),
            y,
          },
        ],
      },
    ];
  },
  checks() {
    const found = periodDoublings(variant('mcintyre-cascade').exciter as StaticExciter, 7, 0.82);
    return [
      ...[0.843488, 0.916264, 0.925749, 0.927775, 0.928211, 0.928305, 0.928325].map((gain, i) =>
        near(`−A at doubling ${i + 1}`, found[i], gain, 1e-5),
      ),
      near(
        'ratio of the last two steps',
        (found[5] - found[4]) / (found[6] - found[5]),
        4.669,
        0.02,
        'Feigenbaum’s 4.669',
      ),
    ];
  },
};

export const MCINTYRE: Paper = {
  citation: 'McIntyre, Schumacher & Woodhouse (1983)',
  title: 'On the oscillations of musical instruments',
  figures: [fig5a, fig5b, pianissimo, fig7, fig9, fig10, fig13, overblowing, fig14a, fig14b, cascade],
};
