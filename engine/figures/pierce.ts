import { cents, spaced, TWO_PI } from '../dsp/math.ts';
import { levelAt, strongestPartial } from '../dsp/spectrum.ts';
import { FILTER_FORMS, setAllpass, type FilterForm } from '../elements/allpass/allpass.ts';
import { Arena } from '../kernels/arena.ts';
import { AllpassState } from '../kernels/generated/records.ts';
import type { Value } from '../patch/parameter.ts';
import { simulate } from '../runtime/simulate.ts';
import { disputed, paper, theory } from './evidence.ts';
import { between, near, over, under, variant, type Check, type Figure, type Paper } from './figure.ts';
import { spectrogramPanel, spectrumPanel } from './plots.ts';

const RATE = 44100;
const FUNDAMENTAL = 219.3;
const OURS = 'The paper prints no values for this figure, so all are ours.';

const ringing = (preset: string): Float64Array => simulate(variant(preset), 4.2 * RATE).qi;
const around = (signal: Float64Array, seconds: number): Float64Array =>
  signal.subarray(Math.round((seconds - 0.05) * RATE), Math.round((seconds + 0.05) * RATE));
const partialAt = (signal: Float64Array, hz: number, seconds: number): number =>
  levelAt(around(signal, seconds), hz, RATE);

const rise = (signal: Float64Array, harmonic: number, from: number, to: number): number =>
  partialAt(signal, harmonic * FUNDAMENTAL, to) - partialAt(signal, harmonic * FUNDAMENTAL, from);

/** Final over initial energy, after a million steps in a lossless loop that starts with harmonics 1, 2, 4 and 5. */
export function energyRatio(form: FilterForm, a1: number, a2: number, length: number, sign: number): number {
  const line = Float64Array.from({ length }, (_, n) =>
    [1, 2, 4, 5].reduce((total, m) => total + Math.sin((TWO_PI * m * n) / length) / m, 0),
  );
  const arena = Arena.acquire();
  const filter = new AllpassState(arena);
  const { allpassEnergy, allpassNext } = arena.kernels;
  setAllpass(filter, form, a1, a2);
  const energy = (): number =>
    line.reduce((total, wave) => total + wave * wave, allpassEnergy(filter.address));
  const initial = energy();
  for (let step = 0; step < 1e6; step++)
    line[step % length] = sign * allpassNext(filter.address, line[step % length]);
  const ratio = energy() / initial;
  arena.release();
  return ratio;
}

const conserved = (check: Check): Check => disputed('conserved', Math.abs(check.computed - 1) < 1e-9, check);
const ENERGY_KEPT = [
  { a1: 0.5, a2: -0.5, fig6: 1, fig7: 1 },
  { a1: 0, a2: 0.5, fig6: 0.869, fig7: 1.072 },
  { a1: 0.2, a2: 0.9, fig6: 1.026, fig7: 1.002 },
  { a1: -0.5, a2: -0.9, fig6: 0.889, fig7: 1.133 },
];

function energyChecks(): Check[] {
  const upright = ENERGY_KEPT.flatMap(({ a1, a2, ...kept }) =>
    FILTER_FORMS.map((form) => {
      const expected = form === 'lattice' ? 1 : kept[form];
      const check = near(
        `energy kept by ${form}, a = ${a1} and ${a2}`,
        energyRatio(form, a1, a2, 100, 1),
        expected,
        expected === 1 ? 1e-9 : 0.002,
      );
      if (form === 'lattice') return theory(check);
      return expected === 1 ? paper('conserved', check) : conserved(check);
    }),
  );
  const inverting = (form: FilterForm): number => energyRatio(form, 0, 0.5, 100, -1);
  return [
    ...upright,
    theory(near('energy kept by lattice, a = 0 and 0.5, inverting loop', inverting('lattice'), 1, 1e-9)),
    conserved(over('energy kept by fig6, a = 0 and 0.5, inverting loop', inverting('fig6'), 100)),
    conserved(near('energy kept by fig7, a = 0 and 0.5, inverting loop', inverting('fig7'), 0.31, 0.01)),
  ];
}

function loopFigure(
  number: number,
  title: string,
  guide: string,
  checks: (signal: Float64Array) => Check[],
  caveat = OURS,
): Figure {
  const preset = `pierce-fig${number}`;
  return {
    preset,
    title: `Fig ${number}: ${title}`,
    guide,
    caveat,
    plot: () => [spectrogramPanel(ringing(preset), RATE, 3000)],
    checks: () => checks(ringing(preset)),
  };
}

const fig9 = loopFigure(
  9,
  'a linear string',
  'The string is set going with no third harmonic. In a linear loop each partial simply decays, the higher ones faster, and the gap stays a gap.',
  (signal) =>
    [0.25, 1, 2].flatMap((seconds, i) => [
      paper(
        'highly attenuated',
        under(`third harmonic at ${seconds} s (dB)`, partialAt(signal, 3 * FUNDAMENTAL, seconds), -55),
      ),
      near(
        `fundamental at ${seconds} s (dB)`,
        partialAt(signal, FUNDAMENTAL, seconds),
        [-0.9, -3.9, -7.8][i],
        0.2,
      ),
    ]),
);

const fig10 = loopFigure(
  10,
  'the nonlinear spring fills the gap',
  'With the filter on, the missing harmonic builds up out of the others, and the sound brightens for a second before it fades. The effect is the same however softly the string is plucked.',
  (signal) => [
    paper('builds up', over('rise of the third harmonic, 0.25 to 1 s (dB)', rise(signal, 3, 0.25, 1), 3)),
    paper('then decays', under('the same from 1 to 3.9 s (dB)', rise(signal, 3, 1, 3.9), -3)),
    paper(
      'higher ones build up',
      over('rise of the sixth harmonic, 0.1 to 0.5 s (dB)', rise(signal, 6, 0.1, 0.5), 3),
    ),
    ...[0.25, 0.5, 1, 2, 3.9].map((seconds, i) =>
      near(
        `third harmonic at ${seconds} s (dB)`,
        partialAt(signal, 3 * FUNDAMENTAL, seconds),
        [-27.9, -20.6, -14.3, -18.1, -30.5][i],
        2,
      ),
    ),
    near('sixth harmonic at 0.5 s (dB)', partialAt(signal, 6 * FUNDAMENTAL, 0.5), -15.7, 2),
    under('the same with the filter off', partialAt(ringing('pierce-fig9'), 6 * FUNDAMENTAL, 0.5), -55),
    ...energyChecks(),
  ],
  `${OURS} The printed filter conserves energy only when a₂ = −a₁, and can otherwise blow up. Our lattice form always does, and is identical in that case.`,
);

const fig11 = loopFigure(
  11,
  'a detuned linear string',
  'Two allpasses stretch the partials, as stiffness does in a bell or a piano. The partials still keep to themselves.',
  (signal) => {
    const expected = [201.4, 403.3, 606.1, 810.2, 1016];
    const found = expected.map(
      (hz) => strongestPartial(signal.subarray(RATE / 4, RATE), RATE, hz - 20, hz + 20).frequency,
    );
    return [
      paper(
        'slightly detuned',
        between('partial 5 from the fifth harmonic (cents)', cents(found[4], 5 * found[0]), 5, 50),
      ),
      ...expected.map((hz, i) => near(`partial ${i + 1} (Hz)`, found[i], hz, 0.5)),
    ];
  },
);

/** How often a partial dips by more than 8 dB and recovers. */
function deepDips(signal: Float64Array, hz: number): number {
  const levels = spaced(0.2, 2.4, 45).map((seconds) => partialAt(signal, hz, seconds));
  const depth = (level: number, i: number): number =>
    Math.min(Math.max(...levels.slice(Math.max(0, i - 6), i + 1)), Math.max(...levels.slice(i, i + 7))) -
    level;
  return levels.filter((level, i) => level < levels[i - 1] && level <= levels[i + 1] && depth(level, i) > 8)
    .length;
}

const fig12 = loopFigure(
  12,
  'detuned partials trade energy',
  'The sum and difference tones no longer fall exactly on the partials, so energy flows into each and then back out. The tone shimmers.',
  (signal) => {
    const dips = deepDips(signal, 606.1);
    return [
      paper(
        'a more dynamic exchange',
        over(
          'dips of partial 3, less those in Fig 10',
          dips - deepDips(ringing('pierce-fig10'), 3 * FUNDAMENTAL),
          1,
        ),
      ),
      near('third partial at 0.2 s (dB)', partialAt(signal, 606.1, 0.2), -19, 2),
      over('its dips deeper than 8 dB', dips, 2),
    ];
  },
);

const modulated = (values: Record<string, Value> = {}): Float64Array =>
  simulate(variant('pierce-fig13', values), RATE, RATE / 10).out;

function sidebands(
  name: string,
  values: Record<string, Value>,
  levels: number[],
  tolerance: number,
): Check[] {
  const signal = modulated(values);
  return levels.map((level, i) =>
    near(`${name}: ${2 * (i + 1)} kHz (dB)`, levelAt(signal, 2000 * (i + 1), RATE), level, tolerance),
  );
}

function sidebandClaims(): Check[] {
  const [sine, square] = [modulated(), modulated({ 'resonator.wave': 'square' })];
  const levels = (signal: Float64Array, khz: number[]): number[] =>
    khz.map((at) => levelAt(signal, 1000 * at, RATE));
  const gains = (khz: number[]): number[] =>
    levels(square, khz).map((level, i) => level - levels(sine, khz)[i]);
  const contrast = Math.min(...levels(sine, [4, 6, 10, 12])) - Math.max(...levels(sine, [5, 7, 9, 11]));
  return [
    paper('sidebands 2 kHz apart', over('the nearest four, above the gaps between (dB)', contrast, 40)),
    paper(
      'odd sidebands stronger',
      over(
        'square sweep: least gain of an odd one over the even ones (dB)',
        Math.min(...gains([2, 6, 10, 14])) - Math.max(...gains([4, 12])),
        1,
      ),
    ),
  ];
}

const fig13: Figure = {
  preset: 'pierce-fig13',
  title: 'Fig 13: sidebands',
  guide:
    'An 8 kHz tone passes through an allpass whose coefficient is swept at 2 kHz. That is phase modulation, and it puts sidebands 2 kHz apart. In the gated filter the signal does the sweeping itself, which is how energy reaches nearby modes.',
  caveat: 'The paper prints the two frequencies; the depth of 0.3 is ours.',
  plot: () => [spectrumPanel(modulated().subarray(0, 4096), RATE, 20000, 'Output')],
  checks: () => [
    ...sidebandClaims(),
    ...sidebands('Fig 6 form', {}, [-51.1, -30.8, -12.2, -0.6, -11.3, -27.6, -44.5], 0.3),
    ...sidebands(
      'lattice',
      { 'resonator.form': 'lattice' },
      [-47.8, -29.7, -12.2, -0.6, -11.3, -27.8, -44.9],
      0.3,
    ),
    ...sidebands(
      'square sweep',
      { 'resonator.wave': 'square' },
      [-21.9, -31.2, -10.1, -1.2, -9.5, -33.2, -18.9],
      1,
    ),
  ],
};

export const PIERCE: Paper = {
  citation: 'Pierce & Van Duyne (1997)',
  title: 'A passive nonlinear digital filter design',
  figures: [fig9, fig10, fig11, fig12, fig13],
};
