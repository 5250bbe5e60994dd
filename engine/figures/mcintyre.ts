import { axisValue } from '../analysis/maps/map.ts';
import { computeColumns, ORBIT_POINTS } from '../analysis/maps/orbit-diagram.ts';
import { mean, rms } from '../dsp/math.ts';
import { rampFromZero } from '../patch/gestures.ts';
import { record, simulate, skip } from '../runtime/simulate.ts';
import { Simulation } from '../runtime/simulation.ts';
import { periodDoublings } from './cascade.ts';
import { disputed, paper, theory } from './evidence.ts';
import { between, near, over, under, variant, type Check, type Figure, type Paper } from './figure.ts';
import { CYCLE, settled, T, TIME } from './mcintyre-common.ts';
import { fig13, fig5a, fig5b, overblowing, pianissimo } from './mcintyre-winds.ts';
import { cycleOf, envelope, highest, leastRise, lowest, periodOf, slopeOf } from './measures.ts';
import { traces } from './plots.ts';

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
    const lifted = (crossings[5] - crossings[0]) / 5;
    const slowStart = {
      ...variant('mcintyre-fig7'),
      gestures: [rampFromZero('exciter.force', (4 * T) / 48000)],
    };
    return [
      paper('268', near('period (steps)', periodOf(q), 268, 0.5)),
      near('lowest q', lowest(q), -1.276, 0.01),
      disputed('256', Math.round(lifted) === CYCLE, near('period with the bow lifted', lifted, 257.04, 0.3)),
      ...[32, 64, 256, 512].map((trip) =>
        near(
          `period over 2T, at T = ${trip}`,
          periodOf(settled('mcintyre-fig7', { 'resonator.roundTrip': trip }).q) / (2 * trip),
          1.0469,
          0.002,
        ),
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
    const changes = slopeOf(Float64Array.from({ length: 8 }, (_, i) => lowest(cycleOf(q, 64, i))));
    const reversals = changes
      .subarray(1)
      .filter((change, i) => change / changes[i] < 0 && change / changes[i] > -1);
    return [
      paper(
        'a decaying second subharmonic',
        near('of 6 changes in the slip’s depth, those that reverse and shrink', reversals.length, 6, 0),
      ),
      paper('2T = 64', near('period (steps)', periodOf(q.subarray(100 * 64)), 64, 0.01)),
      ...[-1.506, -0.819, -1.329, -0.914, -1.225].map((low, i) =>
        near(`lowest q in cycle ${i + 1}`, lowest(cycleOf(q, 64, i)), low, 0.01),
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
      paper('unstable', over('change from cycle 100 to 101, no torsion', none, 0.2)),
      paper('stable', under('the same at Y′/Y = 0.2', some, 1e-4)),
      paper('stable', under('the same at Y′/Y = 0.4', more, 1e-4)),
    ];
  },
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
      near('wolf period at force 1.6', periods[1], 17.5, 1),
      near('wolf period at force 2', periods[2], 19.8, 1),
      paper(
        'rises monotonically',
        over('least rise of the period, from force 1.2 to 2.4 in 3 steps', leastRise(periods), 0.1),
      ),
      // The paper has about 3/2, but our curve was picked for that.
      between('ratio of the periods at 2.4 and 1.2', periods[3] / periods[0], 1.3, 1.6),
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
    const found = periodDoublings(variant('mcintyre-cascade'), 7, 0.82);
    return [
      ...[0.843488, 0.916264, 0.925749, 0.927775, 0.928211, 0.928305, 0.928325].map((gain, i) =>
        near(`−A at doubling ${i + 1}`, found[i], gain, 1e-5),
      ),
      theory(
        near('ratio of the last two steps', (found[5] - found[4]) / (found[6] - found[5]), 4.669, 0.02),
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
