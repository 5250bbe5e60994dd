// What we have added so that real wind instruments play their own notes.
import { balance } from '../analysis/steady/solve.ts';
import { brightnessOf, harmonicLevels } from '../analysis/timbre.ts';
import { reflectanceOf } from '../dsp/complex.ts';
import { cents, decibels, mean, spaced, TWO_PI } from '../dsp/math.ts';
import { applyChanges } from '../editing/patches.ts';
import { findResonances } from '../elements/resonances.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { Arena } from '../kernels/arena.ts';
import { SteepeningState } from '../kernels/generated/records.ts';
import type { Bore } from '../parts/bore/geometry.ts';
import { setSteepening } from '../parts/bore/steepening.ts';
import { inputImpedance } from '../parts/bore/transfer-matrix.ts';
import type { Value } from '../patch/parameter.ts';
import { noteFrequency, parseNote, SOFTEST_VELOCITY } from '../patch/notes.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { heldNote, render } from '../runtime/render.ts';
import { record, simulate } from '../runtime/simulate.ts';
import { Simulation } from '../runtime/simulation.ts';
import { theory } from './evidence.ts';
import { between, near, over, under, variant, type Figure, type Paper } from './figure.ts';
import { harmonic, leastRise, pitchOf } from './measures.ts';
import { traces } from './plots.ts';

const quiet = (preset: string, values: Record<string, Value> = {}): Patch =>
  variant(preset, { 'player.noise': 0, ...values });
const settled = (patch: Patch, seconds = 0.2): Float64Array =>
  simulate(patch, Math.round(seconds * stepRate(patch)), stepRate(patch)).q;
const playedBy = (patch: Patch): number => pitchOf(settled(patch), stepRate(patch));
const balanceError = (patch: Patch, harmonics: number): number =>
  cents(balance(patch, { harmonics }).frequency, playedBy(patch));

function peaksOf(patch: Patch): number[] {
  const heard = instrumentOf(patch).heard?.(patch);
  return heard ? findResonances(heard, 100, 1500, 300).map(({ frequency }) => frequency) : [];
}

const PRESSURES = spaced(130, 1400, 28, true);

/** The whistle's pitch as it is blown through these pressures in one breath. */
function swept(pressures: readonly number[]): number[] {
  const patch = variant('whistle', { 'exciter.mouthPressure': pressures[0] });
  const rate = stepRate(patch);
  const simulation = new Simulation(patch);
  const pitches = pressures.map((value) => {
    simulation.handle({ type: 'change', changes: [{ path: 'exciter.mouthPressure', value }] });
    return pitchOf(record(simulation, 0.3 * rate, ['q']).q.subarray(0.2 * rate), rate);
  });
  simulation.dispose();
  return pitches;
}

const upAndDown = (): number[][] => [swept(PRESSURES), swept(PRESSURES.toReversed()).reverse()];

const whistle: Figure = {
  preset: 'whistle',
  title: 'A jet sharpens, and overblows',
  guide:
    'Raise the blowing pressure slowly. The note sharpens and then leaps an octave, and it comes down again only at a lower pressure.',
  caveat:
    'We have the jet-drive model of Auvray et al. (2014) only as OpenWInD states it. That the jet amplifies only a band of wavelengths is our addition.',
  plot() {
    const [up, down] = upAndDown();
    const lines = [
      { label: 'Blowing harder', x: PRESSURES, y: up },
      { label: 'Easing off', x: PRESSURES, y: down, style: 'dashed' as const },
    ];
    return [{ x: { label: 'Blowing pressure (Pa)', log: true }, y: { label: 'Pitch (Hz)' }, lines }];
  },
  checks() {
    const [up, down] = upAndDown();
    const [resonance] = peaksOf(quiet('whistle'));
    const leap = (pitches: number[]): number => pitches.findIndex((hz) => hz > 1.5 * resonance);
    // The jet then takes a quarter of a period to cross the window, at half its own speed.
    const quarter = 0.5 * 1.18 * ((4 * resonance * 5e-3) / 0.5) ** 2;
    const centred = quiet('whistle', { 'exciter.offset': 0, 'resonator.holeLosses': false });
    const [tone, period] = [settled(centred), stepRate(centred) / playedBy(centred)];
    return [
      theory(
        near(
          'pitch from the resonance, at a delay of a quarter period (cents)',
          cents(playedBy(quiet('whistle', { 'exciter.mouthPressure': quarter })), resonance),
          0,
          3,
        ),
      ),
      theory(
        under(
          'second harmonic of a centred jet (dB)',
          decibels(harmonic(tone, period, 2) / harmonic(tone, period, 1)),
          -60,
        ),
      ),
      over('least rise of pitch from one pressure to the next (Hz)', leastRise(up.slice(0, leap(up))), 0),
      between('leap (cents)', cents(up[leap(up)], up[leap(up) - 1]), 1100, 1250),
      over(
        'pressure of the leap up over that of the leap down',
        PRESSURES[leap(up)] / PRESSURES[leap(down)],
        1.1,
      ),
      near('harmonic balance from the simulation (cents)', balanceError(quiet('whistle'), 12), 0, 3),
    ];
  },
};

const twelfth = (holeLosses: boolean): Patch =>
  variant('register-key', { 'resonator.holeLosses': holeLosses });

/** The pitch after the register hole has opened in the middle of the low note. */
function slurred(holeLosses: boolean): number {
  const points = [
    [0.4, 0],
    [0.42, 1],
  ];
  const gesture = { type: 'envelope', target: 'resonator.holes.0.opening', mode: 'set', points };
  return playedBy(applyChanges(twelfth(holeLosses), [{ path: 'gestures', value: [gesture] }]));
}

const registerKey: Figure = {
  preset: 'register-key',
  title: 'A register key needs its nonlinear loss',
  guide:
    'Switch off the nonlinear loss in holes, close the small hole and open it again. The note no longer leaps to the twelfth.',
  caveat: 'Szwarcberg et al. (2024) found this need. We have the size of the loss only from memory.',
  plot: () => [
    traces('Time (ms)', 1000 / 72000, 'Mouthpiece pressure (Pa)', {
      'With the loss': settled(twelfth(true), 0.01),
      'Without it': settled(twelfth(false), 0.01),
    }),
  ],
  checks() {
    const [first, second] = peaksOf(twelfth(true));
    return [
      between(
        'from rest, pitch from the second resonance (cents)',
        cents(playedBy(twelfth(true)), second),
        -70,
        0,
      ),
      between('on a slur, pitch from the second resonance (cents)', cents(slurred(true), second), -70, 0),
      between(
        'on a slur without the loss, pitch from the first (cents)',
        cents(slurred(false), first),
        -100,
        0,
      ),
    ];
  },
};

const SINGLE_REED = { 'exciter.confinement': 0, 'exciter.loss': 0.7 };

const chanter: Figure = {
  preset: 'chanter',
  title: 'A double reed keeps a narrow bore in its first register',
  guide: 'Lower the reed’s damping to 0.7 and the duct loss to 0, and start the note again. It squeaks.',
  caveat: 'The reed’s values are ours.',
  plot: () => [
    traces('Time (ms)', 1000 / 144000, 'Mouthpiece pressure (Pa)', {
      'Double reed': settled(variant('chanter'), 0.01),
      'Lightly damped': settled(variant('chanter', SINGLE_REED), 0.01),
    }),
  ],
  checks() {
    const [first] = peaksOf(variant('chanter'));
    return [
      between('pitch from the first resonance (cents)', cents(playedBy(variant('chanter')), first), -100, 0),
      over(
        'lightly damped, pitch over the first resonance',
        playedBy(variant('chanter', SINGLE_REED)) / first,
        2.5,
      ),
    ];
  },
};

const saxophone: Figure = {
  preset: 'saxophone',
  title: 'Harmonic balance of a reed that strikes the lay',
  guide: 'Trace it in Steady states, and compare the branch with its simulated dots.',
  plot: () => [
    traces('Time (ms)', 1000 / 72000, 'Reed opening (mm)', {
      Simulated: simulate(quiet('saxophone'), 720, 72000).reed,
    }),
  ],
  checks: () => [
    near('harmonic balance from the simulation (cents)', balanceError(quiet('saxophone'), 60), 0, 3),
  ],
};

const PERIOD = 400;

/** One period of a sine wave of unit height that has gone `sigma` times the way to its first shock. */
function steepened(sigma: number): Float64Array {
  const arena = Arena.acquire();
  const state = new SteepeningState(arena);
  setSteepening(state, PERIOD, (sigma * PERIOD) / TWO_PI);
  const sine = (step: number): number => Math.sin((TWO_PI * step) / PERIOD);
  const wave = Float64Array.from(
    { length: 12 * PERIOD },
    (_, step) => sine(step - 0.5) + arena.kernels.steepen(state.address, sine(step)),
  );
  arena.release();
  return wave.subarray(4 * PERIOD);
}

/** Fubini's 2·Jₙ(nσ)/nσ, with Bessel's integral. */
const fubini = (n: number, sigma: number): number =>
  (2 *
    mean(
      Array.from({ length: 64 }, (_, i) => (Math.PI * (i + 0.5)) / 64).map((angle) =>
        Math.cos(n * (angle - sigma * Math.sin(angle))),
      ),
    )) /
  (n * sigma);

function brightness(velocity: number, brassiness: number): number {
  const [patch, note] = [variant('trumpet-bb', { 'resonator.brassiness': brassiness }), parseNote('Bb4')];
  const sound = render(patch, { seconds: 0.8, events: heldNote(note, velocity) });
  return brightnessOf(harmonicLevels(sound.subarray(24000), 48000, noteFrequency(note)));
}

/** How far a plain tube with its valve down lies from one that is as much longer. */
function valveError(): number {
  const own = variant('trumpet-bb').resonator as Bore;
  const tube = (length: number, valves: Bore['valves']): number => {
    const impedance = inputImpedance({
      ...own,
      profile: [
        [0, 5.8],
        [length, 5.8],
      ],
      valves,
    });
    return findResonances((hz) => reflectanceOf(impedance(hz)), 30, 400, 100)[2].frequency;
  };
  const [valve] = own.valves;
  return cents(
    tube(1000, [{ ...valve, pressed: 1 }]),
    tube(1000 + valve.length - (valve.reconnection - valve.position), []),
  );
}

const trumpet: Figure = {
  preset: 'trumpet-bb',
  title: 'A loud note turns brassy',
  guide: 'Play a note softly and then loudly, and again with the brassiness at 0.',
  caveat: 'Only the wave on its way out is steepened. What returns to the lips is linear.',
  plot: () => [
    traces(
      'Time (periods)',
      1 / PERIOD,
      'Pressure',
      Object.fromEntries(
        [0, 1, 3].map((sigma) => [
          `${sigma} times the way to a shock`,
          steepened(sigma).subarray(0, 2 * PERIOD),
        ]),
      ),
    ),
  ],
  checks: () => [
    ...[1, 2, 3, 5].map((n) =>
      theory(
        near(
          `harmonic ${n} before the shock, against Fubini’s series`,
          harmonic(steepened(0.8), PERIOD, n),
          fubini(n, 0.8),
          0.001,
        ),
      ),
    ),
    ...[1, 2, 3].map((n) =>
      theory(
        near(
          `harmonic ${n} after it, against a sawtooth’s 2/n(1 + σ)`,
          harmonic(steepened(4), PERIOD, n),
          2 / (5 * n),
          0.008,
        ),
      ),
    ),
    theory(near('a valve that is down, from a tube as much longer (cents)', valveError(), 0, 0.01)),
    between('centroid over the fundamental of B♭4, pp', brightness(SOFTEST_VELOCITY, 1), 1.5, 2.5),
    over('the same, ff', brightness(127, 1), 5),
    under('the same, ff, with no brassiness', brightness(127, 0), 4),
  ],
};

export const REAL_WINDS: Paper = {
  citation: 'Our additions',
  title: 'Jets, register keys, double reeds, valves and brassiness',
  figures: [whistle, registerKey, chanter, saxophone, trumpet],
};
