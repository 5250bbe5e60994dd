// Passive modes for a measured bridge admittance. They are added where most is left unexplained, a few at a time, and
// then all are refined by least squares on the logarithm, so that a valley counts as much as a peak.
import { Complex } from '../dsp/complex.ts';
import { leastSquares } from '../dsp/least-squares.ts';
import { clamp, decibels, median, rmsFromZero, rounded, spaced } from '../dsp/math.ts';
import type { Admittance } from '../formats/admittance-table.ts';
import { modalAdmittance } from '../parts/fiddle/body.ts';
import { BODY_RANGES, type BodyMode } from '../parts/fiddle/schema.ts';

/** The band that is fitted, and that within it which counts fully and is reported. In Hz. */
const [FITTED, JUDGED] = [
  [60, 7000],
  [200, 4000],
];
const OUTSIDE_WEIGHT = 0.35;
/** A measurement's phase drifts with any delay left in it, so it counts for less than its level, and only in the bass. */
const PHASE = { weight: 0.5, belowHz: 600 };
const [ROWS, BATCH, MOST_MODES, GOOD_ENOUGH_DB] = [700, 4, 48, 0.9];
const NEW_QUALITY = 30;
/** A mode that adds less than this share, even at its own frequency, is dropped. */
const NEGLIGIBLE = 0.05;

export interface BodyFit {
  modes: BodyMode[];
  band: [number, number];
  /** Rms, in dB, over all the rows in that band. */
  error: number;
}

const modesOf = (unknowns: readonly number[]): BodyMode[] =>
  Array.from({ length: unknowns.length / 3 }, (_, i) => {
    const [frequency, quality, height] = unknowns.slice(3 * i, 3 * i + 3).map(Math.exp);
    return { frequency, quality, height };
  });

export function fitBody({ frequencies, values, hasPhase }: Admittance): BodyFit {
  const within = ([low, high]: number[]): number[] =>
    [...frequencies.keys()].filter((i) => frequencies[i] >= low && frequencies[i] <= high);
  const [all, judged] = [within(FITTED), within(JUDGED)];
  const [low, high] = [frequencies[all[0]], frequencies[all[all.length - 1]]];
  const picked = [
    ...new Set(
      spaced(Math.sqrt(low), Math.sqrt(high), ROWS).map(
        (root) => all.find((i) => frequencies[i] >= root * root) ?? all[all.length - 1],
      ),
    ),
  ];
  const weights = picked.map((i) =>
    frequencies[i] >= JUDGED[0] && frequencies[i] <= JUDGED[1] ? 1 : OUTSIDE_WEIGHT,
  );
  const phaseWeights = picked.map((i) =>
    hasPhase ? PHASE.weight / (1 + (frequencies[i] / PHASE.belowHz) ** 4) : 0,
  );
  const modelAt = (modes: BodyMode[]): Complex[] => picked.map((i) => modalAdmittance(modes, frequencies[i]));

  function misses(unknowns: readonly number[]): Float64Array {
    return Float64Array.from(
      modelAt(modesOf(unknowns)).flatMap((model, k) => {
        const ratio = model.over(values[picked[k]]);
        return [weights[k] * Math.log(ratio.magnitude), weights[k] * phaseWeights[k] * ratio.angle];
      }),
    );
  }
  function slopes(unknowns: readonly number[]): Float64Array[] {
    const modes = modesOf(unknowns);
    const models = modelAt(modes);
    return modes.flatMap(({ frequency, quality, height }) => {
      const own = [0, 1, 2].map(() => new Float64Array(2 * picked.length));
      picked.forEach((i, k) => {
        const x = frequencies[i] / frequency;
        const divisor = new Complex(1, quality * (x - 1 / x));
        const share = new Complex(height * weights[k]).over(divisor.times(models[k]));
        const turned = share.over(divisor).times(new Complex(0, quality));
        [turned.scaled(x + 1 / x), turned.scaled(1 / x - x), share].forEach(({ re, im }, j) =>
          own[j].set([re, phaseWeights[k] * im], 2 * k),
        );
      });
      return own;
    });
  }
  const errorOf = (modes: BodyMode[]): number =>
    rmsFromZero(
      judged.map((i) => decibels(modalAdmittance(modes, frequencies[i]).magnitude / values[i].magnitude)),
    );
  const bounds = [BODY_RANGES.frequency, { min: 0.3, max: 150 }, BODY_RANGES.height].map(
    ({ min, max }) => [Math.log(min), Math.log(max)] as const,
  );
  const refined = (from: number[], steps: number): number[] =>
    leastSquares({ misses, slopes, bounds: from.map((_, i) => bounds[i % 3]) }, from, steps);

  let unknowns = [0.6 * high, 1, median(picked.map((i) => values[i].magnitude))].map(Math.log);
  unknowns = refined(unknowns, 10);
  while (unknowns.length < 3 * MOST_MODES && errorOf(modesOf(unknowns)) > GOOD_ENOUGH_DB) {
    for (let added = 0; added < BATCH && unknowns.length < 3 * MOST_MODES; added++) {
      const models = modelAt(modesOf(unknowns));
      const short = picked.map((i, k) => weights[k] * Math.log(values[i].magnitude / models[k].magnitude));
      const left = short.map((_, k) =>
        short.slice(Math.max(0, k - 2), k + 3).reduce((total, each) => total + each),
      );
      const k = left.indexOf(Math.max(...left));
      const height = clamp(
        values[picked[k]].magnitude - models[k].magnitude,
        0.1 * models[k].magnitude,
        BODY_RANGES.height.max,
      );
      unknowns.push(...[frequencies[picked[k]], NEW_QUALITY, height].map(Math.log));
    }
    unknowns = refined(unknowns, 8);
  }
  const modes = modesOf(refined(unknowns, 20))
    .filter(
      ({ frequency, height }, _, all) => height > NEGLIGIBLE * modalAdmittance(all, frequency).magnitude,
    )
    .map(({ frequency, quality, height }) => ({
      frequency: rounded(frequency, 5),
      quality: rounded(quality, 3),
      height: rounded(height, 3),
    }))
    .sort((a, b) => a.frequency - b.frequency);
  return {
    modes,
    band: [frequencies[judged[0]], frequencies[judged[judged.length - 1]]],
    error: errorOf(modes),
  };
}
