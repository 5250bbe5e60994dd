import { spaced, TWO_PI } from '../dsp/math.ts';
import { levelAt, strongestPartial } from '../dsp/spectrum.ts';
import { FILTER_FORMS, setAllpass, type FilterForm } from '../elements/allpass/allpass.ts';
import { Arena } from '../kernels/arena.ts';
import { AllpassState } from '../kernels/generated/records.ts';
import type { Value } from '../patch/parameter.ts';
import { simulate } from '../runtime/simulate.ts';
import { near, over, under, variant, type Check, type Figure, type Paper } from './figure.ts';
import { spectrogramPanel, spectrumPanel } from './plots.ts';

const RATE = 44100;
const FUNDAMENTAL = 219.3;
const OURS = 'The paper prints no values for this figure, so all are ours.';

const ringing = (preset: string): Float64Array => simulate(variant(preset), 4.2 * RATE).qi;
const around = (signal: Float64Array, seconds: number): Float64Array =>
  signal.subarray(Math.round((seconds - 0.05) * RATE), Math.round((seconds + 0.05) * RATE));
const partialAt = (signal: Float64Array, hz: number, seconds: number): number =>
  levelAt(around(signal, seconds), hz, RATE);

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

const NOT_CONSERVED = 'conserved, which does not hold';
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
      const published = form === 'lattice' ? '' : expected === 1 ? 'conserved' : NOT_CONSERVED;
      return near(
        `energy kept by ${form}, a = ${a1} and ${a2}`,
        energyRatio(form, a1, a2, 100, 1),
        expected,
        expected === 1 ? 1e-9 : 0.002,
        published,
      );
    }),
  );
  const inverting = (form: FilterForm): number => energyRatio(form, 0, 0.5, 100, -1);
  return [
    ...upright,
    near('lattice in an inverting loop, a = 0 and 0.5', inverting('lattice'), 1, 1e-9),
    over('the same for fig6', inverting('fig6'), 100, NOT_CONSERVED),
    near('the same for fig7', inverting('fig7'), 0.31, 0.01, NOT_CONSERVED),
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
      under(
        `third harmonic at ${seconds} s (dB)`,
        partialAt(signal, 3 * FUNDAMENTAL, seconds),
        -55,
        'highly attenuated',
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
    ...[0.25, 0.5, 1, 2, 3.9].map((seconds, i) =>
      near(
        `third harmonic at ${seconds} s (dB)`,
        partialAt(signal, 3 * FUNDAMENTAL, seconds),
        [-27.9, -20.6, -14.3, -18.1, -30.5][i],
        2,
        'builds up, then decays',
      ),
    ),
    near('sixth harmonic at 0.5 s (dB)', partialAt(signal, 6 * FUNDAMENTAL, 0.5), -15.7, 2, 'grows'),
    under('the same with the filter off', partialAt(ringing('pierce-fig9'), 6 * FUNDAMENTAL, 0.5), -55),
    ...energyChecks(),
  ],
  `${OURS} The printed filter conserves energy only when a₂ = −a₁, and can otherwise blow up. Our lattice form always does, and is identical in that case.`,
);

const fig11 = loopFigure(
  11,
  'a detuned linear string',
  'Two allpasses stretch the partials, as stiffness does in a bell or a piano. The partials still keep to themselves.',
  (signal) =>
    [201.4, 403.3, 606.1, 810.2, 1016].map((hz, i) =>
      near(
        `partial ${i + 1} (Hz)`,
        strongestPartial(signal.subarray(RATE / 4, RATE), RATE, hz - 20, hz + 20).frequency,
        hz,
        0.5,
        'slightly detuned',
      ),
    ),
);

const fig12 = loopFigure(
  12,
  'detuned partials trade energy',
  'The sum and difference tones no longer fall exactly on the partials, so energy flows into each and then back out. The tone shimmers.',
  (signal) => {
    const levels = spaced(0.2, 2.4, 45).map((seconds) => partialAt(signal, 606.1, seconds));
    const depth = (level: number, i: number): number =>
      Math.min(Math.max(...levels.slice(Math.max(0, i - 6), i + 1)), Math.max(...levels.slice(i, i + 7))) -
      level;
    const dips = levels.filter(
      (level, i) => level < levels[i - 1] && level <= levels[i + 1] && depth(level, i) > 8,
    );
    return [
      near('third partial at 0.2 s (dB)', levels[0], -19, 2),
      over('its dips deeper than 8 dB', dips.length, 2, 'a more dynamic exchange'),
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
  published: string,
): Check[] {
  const signal = modulated(values);
  return levels.map((level, i) =>
    near(
      `${name}: ${2 * (i + 1)} kHz (dB)`,
      levelAt(signal, 2000 * (i + 1), RATE),
      level,
      tolerance,
      published,
    ),
  );
}

const fig13: Figure = {
  preset: 'pierce-fig13',
  title: 'Fig 13: sidebands',
  guide:
    'An 8 kHz tone passes through an allpass whose coefficient is swept at 2 kHz. That is phase modulation, and it puts sidebands 2 kHz apart. In the gated filter the signal does the sweeping itself, which is how energy reaches nearby modes.',
  caveat: 'The paper prints the two frequencies; the depth of 0.3 is ours.',
  plot: () => [spectrumPanel(modulated().subarray(0, 4096), RATE, 20000, 'Output')],
  checks: () => [
    ...sidebands(
      'Fig 6 form',
      {},
      [-51.1, -30.8, -12.2, -0.6, -11.3, -27.6, -44.5],
      0.3,
      'sidebands 2 kHz apart',
    ),
    ...sidebands(
      'lattice',
      { 'resonator.form': 'lattice' },
      [-47.8, -29.7, -12.2, -0.6, -11.3, -27.8, -44.9],
      0.3,
      '',
    ),
    ...sidebands(
      'square sweep',
      { 'resonator.wave': 'square' },
      [-21.9, -31.2, -10.1, -1.2, -9.5, -33.2, -18.9],
      1,
      'odd sidebands stronger',
    ),
  ],
};

export const PIERCE: Paper = {
  citation: 'Pierce & Van Duyne (1997)',
  title: 'A passive nonlinear digital filter design',
  figures: [fig9, fig10, fig11, fig12, fig13],
};
