import { strongestPartial } from '../dsp/spectrum.ts';
import { findThresholds } from '../analysis/steady/rest.ts';
import { bisect, cents, mean, peak, rms } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { scaledLips, SCALE_NOTE_SECONDS } from '../presets/bores.ts';
import type { Bore } from '../parts/bore/geometry.ts';
import type { Value } from '../patch/parameter.ts';
import type { Patch } from '../patch/schema.ts';
import { simulate, type Signals } from '../runtime/simulate.ts';
import { bandwidthOf, energyDrift, gridModes } from './bilbao-modes.ts';
import { disputed, isAbout, paper, theory } from './evidence.ts';
import { near, nearPercent, over, under, variant, type Check, type Figure, type Paper } from './figure.ts';
import { envelope, greatestRatio, highest, lowest, peakToPeak, pitchOf } from './measures.ts';
import { spectrogramPanel, spectrumPanel, traces } from './plots.ts';

const RATE = 44100;
const OURS = 'The paper prints neither its bores nor their size; those are ours.';
const MISPRINTS =
  'Eq 13a lacks a 2 in its collision term, and eq 18 a division by the last node’s area; as printed, the first squeals and the second overflows.';

const blownAt = (pressure: number): Record<string, Value> => ({ 'exciter.mouthPressure': pressure });
const settled = (patch: Patch): Signals => simulate(patch, patch.rate / 2, 1.5 * patch.rate);
const inCents = (quantity: string, hz: number, expected: number, tolerance: number): Check =>
  near(quantity, hz, expected, expected * (2 ** (tolerance / 1200) - 1));

function spectrumFigure(
  letter: string,
  shape: string,
  hz: number,
  guide: string,
  more: () => Check[] = () => [],
): Figure {
  const preset = `bilbao-fig5${letter}`;
  return {
    preset,
    title: `Fig 5${letter}: ${shape}`,
    guide,
    caveat: `${OURS} ${MISPRINTS}`,
    plot: () => [spectrumPanel(settled(variant(preset)).out, RATE, 4000, 'Radiated pressure')],
    checks: () => [inCents('pitch (Hz)', pitchOf(settled(variant(preset)).q, RATE), hz, 5), ...more()],
  };
}

function levelChecks(preset: string, inside: number[], outside: number[], deepest: number[]): Check[] {
  const levels = [0.013, 0.02].flatMap((pressure, i) => {
    const { q, out, reed } = settled(variant(preset, blownAt(pressure)));
    return [
      nearPercent(`rms inside at pm = ${pressure}`, rms(q), inside[i], 3),
      nearPercent(`rms radiated at pm = ${pressure}`, rms(out), outside[i], 10),
      near(`lowest y at pm = ${pressure}`, lowest(reed), deepest[i], 0.02),
    ];
  });
  const threshold = (wallLosses: boolean): number =>
    findThresholds(
      variant(preset, { 'resonator.wallLosses': wallLosses }),
      'exciter.mouthPressure',
      0.01,
      0.016,
      2,
    )[0].value;
  return [
    ...levels,
    theory(nearPercent('threshold pm, against ω₀²/3Q', threshold(false), 23250 ** 2 / (3 * 1.6e10), 2)),
    nearPercent('threshold pm with wall losses', threshold(true), 0.0136, 2),
  ];
}

/** Fig 4: the scheme's modes against the exact ones, for a cylinder and for a cone of radius 1 + 3x. */
function accuracyChecks(): Check[] {
  const orders = [1, 5, 10, 20];
  const [cylinder, cone] = [0, 3].map((taper) => gridModes(600, taper, orders));
  const coneMode = (m: number): number =>
    (600 * bisect((b) => Math.tan(b) < -b / 3, (m - 0.5) * Math.PI + 1e-9, m * Math.PI)) / (2 * Math.PI);
  const errors = orders.flatMap((m, i) => [
    cents(cylinder[i], (2 * m - 1) * 150),
    cents(cone[i], coneMode(m)),
  ]);
  const each = orders.flatMap((m, i) => [
    near(`cylinder, mode ${m}: error (cents)`, errors[2 * i], [-0.0005, -0.037, -0.17, -0.74][i], 0.02),
    theory(under(`cone, mode ${m}: size of the error (cents)`, Math.abs(errors[2 * i + 1]), 2)),
  ]);
  return [paper('far below audibility', under('worst error of a mode (cents)', peak(errors), 2)), ...each];
}

/** For the paper's own γ, and for a bore of 24 cm, which falls just short of another cell. */
function bandwidthChecks(): Check[] {
  const bore = variant('bilbao-fig5a').resonator as Bore;
  const [usual, short] = [600, 1423].map((gamma) => bandwidthOf(bore, gamma) / 1000);
  const claim = 'about 20 at worst';
  return [
    paper(claim, over('highest mode at γ = 600 (kHz)', usual, 20)),
    theory(near('highest mode at γ = 600, against (fs/π)·asin λ (kHz)', usual, 20.4, 0.1)),
    disputed(
      claim,
      short > 20 || isAbout(short, 20),
      near('highest mode of a 24 cm bore (kHz)', short, 18.5, 0.1),
    ),
  ];
}

const fig5a = spectrumFigure(
  'a',
  'a cylinder',
  125.1,
  'A cylinder that is shut at the reed supports only odd harmonics, and the spectrum shows it. The grid’s own modes are within a cent of the exact ones, even at the twentieth.',
  () => [
    ...levelChecks('bilbao-fig5a', [0.00995, 0.0195], [1.9e-4, 6.5e-4], [-0.72, -1.11]),
    ...accuracyChecks(),
    ...bandwidthChecks(),
    theory(under('drift of the energy in a closed tube', energyDrift([]), 1e-11), 'stable'),
    theory(under('the same with three holes in one cell', energyDrift([40.2, 40.5, 40.9]), 1e-11), 'stable'),
  ],
);
const fig5b = spectrumFigure(
  'b',
  'a clarinet’s bell',
  141.5,
  'The bell shortens the tube acoustically, so the note is two semitones higher, and it lets the treble out. The scheme costs no more for a flared bore than for a straight one.',
  () => [
    ...levelChecks('bilbao-fig5b', [0.00924, 0.0189], [4e-5, 1.6e-4], [-0.738, -1.083]),
    inCents(
      'pitch with wall losses at pm = 0.0148 (Hz)',
      pitchOf(settled(variant('bilbao-fig5b', { ...blownAt(0.0148), 'resonator.wallLosses': true })).q, RATE),
      139.3,
      5,
    ),
  ],
);
const fig5c = spectrumFigure(
  'c',
  'an extreme flare',
  177.4,
  'A wide flare raises the pitch by six semitones and pulls the resonances out of line, so fewer harmonics are supported. Webster’s equation is itself doubtful for so fast a flare.',
);

const fig6: Figure = {
  preset: 'bilbao-fig6',
  title: 'Fig 6: the reed beats',
  guide:
    'Blown gently, the reed swings freely. Blown harder, it passes −1, where it meets the lay, and is held there for half of each cycle. The tone brightens as that begins, near a pressure of 0.016.',
  caveat: `${OURS} ${MISPRINTS}`,
  plot: () => [
    traces(
      'Time (ms)',
      1000 / RATE,
      'Reed displacement y',
      Object.fromEntries(
        [0.013, 0.02].map((pressure) => [
          `pm = ${pressure}`,
          settled(variant('bilbao-fig6', blownAt(pressure))).reed.slice(0, 1000),
        ]),
      ),
    ),
  ],
  checks() {
    const [gentle, hard] = [0.013, 0.02].map((pressure) =>
      lowest(settled(variant('bilbao-fig6', blownAt(pressure))).reed),
    );
    return [
      paper('below −1', under('lowest y at pm = 0.02', hard, -1)),
      near('lowest y at pm = 0.013', gentle, -0.738, 0.02),
      near('lowest y at pm = 0.02', hard, -1.083, 0.02),
    ];
  },
};

const PRESSURES = [0.0134, 0.0148, 0.0168];

/** The centre, in ms, of the first two periods in which the pressure has 90 % of its final rms. */
function onset(preset: string, pressure: number): number {
  const { q } = simulate(variant(preset, blownAt(pressure)), RATE);
  const window = Math.round((2 * RATE) / pitchOf(q.subarray(RATE / 2), RATE));
  const level = envelope(q, window, 20);
  return (
    (1000 * (20 * level.findIndex((value) => value >= 0.9 * level[level.length - 1]) + window / 2)) / RATE
  );
}

const fig7: Figure = {
  preset: 'bilbao-fig7',
  title: 'Fig 7: onset times',
  guide:
    'Just above the threshold, the note swells slowly out of nothing. A quarter more pressure halves the wait. Use Restart on the bench to hear the attack again.',
  caveat: `${OURS} So is the definition of the onset, which is taken inside the mouthpiece because the radiated click of a sudden start can exceed the note.`,
  plot: () =>
    PRESSURES.map((pressure) =>
      traces('Time (ms)', 1000 / RATE, `q at pm = ${pressure}`, {
        q: simulate(variant('bilbao-fig7', blownAt(pressure)), RATE / 4).q,
      }),
    ),
  checks() {
    const onsets = PRESSURES.map((pressure) => onset('bilbao-fig7', pressure));
    const each = PRESSURES.flatMap((pressure, i) => [
      nearPercent(`bell: onset at pm = ${pressure} (ms)`, onsets[i], [144, 94, 71][i], 10),
      nearPercent(
        `cylinder: onset at pm = ${pressure} (ms)`,
        onset('bilbao-fig5a', pressure),
        [159, 106, 75][i],
        10,
      ),
    ]);
    return [
      paper(
        'varies with pressure',
        under('greatest ratio of an onset to that at the pressure below', greatestRatio(onsets), 0.9),
      ),
      ...each,
    ];
  },
};

const fig8: Figure = {
  preset: 'bilbao-fig8',
  title: 'Fig 8: a moving embouchure',
  guide:
    'The reed’s opening at rest swings by a tenth, twice a second, at constant pressure. A tighter lip moves the reed towards beating, so the tone swells and brightens while the pitch hardly moves.',
  caveat: `${OURS} So are the rate and depth of the swing.`,
  plot: () => [spectrogramPanel(simulate(variant('bilbao-fig8'), 2 * 48000).out, 48000, 3000)],
  checks() {
    const held = (embouchure: number): number =>
      rms(settled({ ...variant('bilbao-fig8', { 'exciter.embouchure': embouchure }), gestures: [] }).q);
    const { q, out } = simulate(variant('bilbao-fig8'), 48000, 2 * 48000);
    const level = envelope(q, 679, 200);
    const swings = [3, 5, 7, 9].map((k) => {
      const relative = Float64Array.from({ length: 20 }, (_, i) => {
        const window = out.subarray(2400 * i, 2400 * (i + 1));
        const levelOf = (n: number): number =>
          strongestPartial(window, 48000, 141 * n - 40, 141 * n + 40).level;
        return levelOf(k) - levelOf(1);
      });
      return peakToPeak(relative);
    });
    return [
      paper(
        'the timbre varies',
        over('mean swing of harmonics 3, 5, 7 and 9 against the first (dB)', mean(swings), 3),
      ),
      ...[
        [0.8, 0.0119],
        [0.9, 0.011],
        [1.1, 0.0055],
      ].map(([embouchure, size]) => nearPercent(`rms at H/H₀ = ${embouchure}`, held(embouchure), size, 5)),
      under('rms at H/H₀ = 1.2', held(1.2), 1e-4),
      nearPercent('least rms while it swings', lowest(level), 0.0065, 10),
      nearPercent('greatest rms while it swings', highest(level), 0.011, 10),
    ];
  },
};

const scale = (): Signals => simulate(variant('bilbao-fig9'), 11 * SCALE_NOTE_SECONDS * RATE);

const fig9: Figure = {
  preset: 'bilbao-fig9',
  title: 'Fig 9: a scale on toneholes',
  guide:
    'Five holes in a cone open one after another, each over 10 ms, and close again. The notes join without a break, as in a slur. A cone has all the harmonics, even and odd.',
  caveat: `${OURS} So are the holes. Cones as wide as a saxophone’s sound their second register with this reed, so ours only doubles its radius.`,
  plot: () => [spectrogramPanel(scale().out, RATE, 2000)],
  checks() {
    const { q } = scale();
    const note = (index: number): number =>
      pitchOf(
        q.subarray((index + 0.6) * SCALE_NOTE_SECONDS * RATE, (index + 1) * SCALE_NOTE_SECONDS * RATE),
        RATE,
      );
    const steps = [200, 301, 499, 699, 799, 699, 499, 301, 200, 0];
    return [
      inCents('lowest note (Hz)', note(0), 161.5, 15),
      ...steps.map((step, i) => near(`note ${i + 2} (cents)`, cents(note(i + 1), note(0)), step, 15)),
    ];
  },
};

const fig10: Figure = {
  preset: 'bilbao-fig10',
  title: 'Fig 10: a multiphonic',
  guide:
    'After one second a small hole opens, far from the bell. Two resonances that are not harmonically related now both sound, along with their sum, and the tone warbles.',
  caveat: `${OURS} So is the pressure. The warble is shallow, and wall losses turn it into a plain note.`,
  plot: () => [spectrogramPanel(simulate(variant('bilbao-fig10'), 3 * RATE).out, RATE, 2000)],
  checks() {
    const { q } = simulate(variant('bilbao-fig10'), 4 * RATE);
    const partials = [
      [170, 210],
      [520, 560],
      [720, 750],
    ].map(([from, to]) => strongestPartial(q.subarray(3 * RATE), RATE, from, to));
    const levels = Float64Array.from(partials, ({ level }) => level);
    const [low, high] = partials.map(({ frequency }) => frequency);
    const warble = 3 * low - high;
    return [
      paper(
        'distinct pitches',
        over(
          'partial 2 from the nearest harmonic of partial 1 (cents)',
          Math.abs(cents(high, Math.round(high / low) * low)),
          30,
        ),
      ),
      nearPercent('pitch before (Hz)', pitchOf(q.subarray(RATE / 2, RATE), RATE), 141.4, 1),
      ...[189.8, 546.9, 736.8].map((hz, i) =>
        nearPercent(`partial ${i + 1} after (Hz)`, partials[i].frequency, hz, 1),
      ),
      under('spread of their levels (dB)', highest(levels) - lowest(levels), 2),
      disputed(
        'perhaps sub-audio, so under 20',
        Math.abs(warble) < 20,
        near('warble, 3f₁ − f₂ (Hz)', warble, 22.6, 3),
      ),
    ];
  },
};

const lips = (hz: number): Float64Array =>
  settled(parsePatch({ ...variant('bilbao-brass'), exciter: scaledLips(hz) })).q;

function signAlone(): Check {
  const size = rms(settled(variant('bilbao-fig5b', { ...blownAt(0.02), 'exciter.blownOpen': true })).q);
  return disputed(
    'a change of sign gives brass',
    size > 1e-3,
    under('rms of Fig 5b, blown open at pm = 0.02', size, 1e-3),
  );
}

const brass: Figure = {
  preset: 'bilbao-brass',
  title: 'Conclusion: from reed to lips',
  guide:
    'Pressure blows lips open where it blows a reed shut. Lips then play above both their own frequency and the nearest resonance of the bore, so tightening them climbs the harmonic series.',
  caveat:
    'The paper calls this a single change of sign. That alone is silent: the lips must also be tuned near a resonance, and the swept flow changes sign too. All the values are ours.',
  plot: () => [
    traces(
      'Time (ms)',
      1000 / RATE,
      'Mouthpiece pressure',
      Object.fromEntries([250, 400].map((hz) => [`lips at ${hz} Hz`, lips(hz).slice(0, 500)])),
    ),
  ],
  checks: () => [
    signAlone(),
    ...[
      [250, 269.6],
      [300, 351.7],
      [400, 457.8],
    ].map(([own, played]) =>
      nearPercent(`pitch with lips at ${own} Hz`, pitchOf(lips(own), RATE), played, 1),
    ),
    ...[250, 300, 400].map((own) => near(`rms with lips at ${own} Hz`, rms(lips(own)), 0.0195, 0.002)),
    under('rms with lips at 150 Hz', rms(lips(150)), 1e-3),
  ],
};

export const BILBAO: Paper = {
  citation: 'Bilbao (2009)',
  title: 'Direct simulation of reed wind instruments',
  figures: [fig5a, fig5b, fig5c, fig6, fig7, fig8, fig9, fig10, brass],
};
