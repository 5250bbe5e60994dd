// The least-squares problem of making a sum of modes follow an impedance.
import { Complex, ZERO } from '../../dsp/complex.ts';
import { leastSquares, type LeastSquares } from '../../dsp/least-squares.ts';
import { dot, extent, spaced } from '../../dsp/math.ts';
import type { Impedance } from '../../elements/from-impedance.ts';
import { modalImpedance, RADIANS_A_DEGREE, type ModalSum } from './impedance.ts';
import { MODE_RANGES, type Mode } from './schema.ts';

/** All our choices. Modes may stand this many times lower or higher than the band, where they speak for the rest. */
export const BEYOND = { below: 100, above: 2 };
/** Below the band a mode is kept broad. From this share of its top on, none may be taller than the peaks near there. */
const EDGE = { quality: 2, share: 0.95, near: 0.6 };
/** In one refinement a mode moves by no more than this many times its width. */
const MOST_WIDTHS = 1;
/** In radians. Real instruments' modes are within a few degrees of 0. */
const MOST_PHASE = 0.5;
/** Beyond each end of the band a negative resistance is penalised at this many frequencies, with this weight. */
const GUARDS = { count: 16, weight: 3, reach: 8 };

/** The resistance, and then for each mode the logarithms of frequency, Q and height, and the phase in radians. */
const unknownsOf = ({ resistance, modes }: ModalSum): number[] => [
  resistance,
  ...modes.flatMap(({ frequency, quality, height, phase }) => [
    ...[frequency, quality, height].map(Math.log),
    phase * RADIANS_A_DEGREE,
  ]),
];
const UNKNOWNS_A_MODE = 4;

function sumOf([resistance, ...rest]: readonly number[]): ModalSum {
  const modes = Array.from({ length: rest.length / UNKNOWNS_A_MODE }, (_, n): Mode => {
    const own = rest.slice(UNKNOWNS_A_MODE * n, UNKNOWNS_A_MODE * (n + 1));
    const [frequency, quality, height] = own.map(Math.exp);
    return { frequency, quality, height, phase: own[3] / RADIANS_A_DEGREE };
  });
  return { resistance, modes };
}

/** Its lists hold the real part and then the imaginary part of each row, and after the rows come the guards. */
export class Refinement {
  readonly band: [number, number];
  readonly #rows: Impedance;
  readonly #frequencies: number[];
  readonly #weights: Float64Array;
  readonly #tallestAtTop: number;

  constructor(rows: Impedance) {
    const [low, high] = (this.band = extent(rows.frequencies));
    const guards = [
      ...spaced(0, low, GUARDS.count),
      ...spaced(high, GUARDS.reach * high, GUARDS.count, true),
    ];
    this.#rows = rows;
    this.#frequencies = [...rows.frequencies, ...guards];
    this.#weights = new Float64Array(2 * this.#frequencies.length);
    rows.values.forEach(({ magnitude }, i) => this.#weights.fill(1 / (1 + magnitude), 2 * i, 2 * i + 2));
    const top = rows.values.filter((_, i) => rows.frequencies[i] >= EDGE.near * high);
    this.#tallestAtTop = extent(top.map(({ magnitude }) => magnitude))[1];
  }

  /** It also sets which guards count, for the slopes that follow. */
  misses(sum: ModalSum): Float64Array {
    const misses = new Float64Array(this.#weights.length);
    this.#frequencies.forEach((hz, i) => {
      const miss = modalImpedance(sum, hz).minus(this.#rows.values[i] ?? ZERO);
      if (i >= this.#rows.values.length) this.#weights[2 * i] = miss.re < 0 ? GUARDS.weight : 0;
      this.#put(misses, i, miss);
    });
    return misses;
  }

  /** The root mean square of the error in Z, over |Z| + Zc. */
  error(sum: ModalSum): number {
    const misses = this.misses(sum);
    return Math.sqrt(dot(misses, misses) / this.#rows.values.length);
  }

  /** A mode's own part of the misses, which is also their slope by the logarithm of its height. */
  shareOf(mode: Mode): Float64Array {
    const share = new Float64Array(this.#weights.length);
    const alone = { modes: [mode], resistance: 0 };
    this.#frequencies.forEach((hz, i) => this.#put(share, i, modalImpedance(alone, hz)));
    return share;
  }

  /** The least and greatest frequency, Q and height that a mode may move to from where it is. */
  rangesOf({ frequency, quality: own }: Mode): [number, number][] {
    const [low, high] = this.band;
    const { quality, height } = MODE_RANGES;
    const [below, above] = [frequency <= low, frequency >= EDGE.share * high];
    const reach = 1 + MOST_WIDTHS / own;
    return [
      below
        ? [low / BEYOND.below, low]
        : [Math.max(low, frequency / reach), Math.min(BEYOND.above * high, frequency * reach)],
      [quality.min, below ? EDGE.quality : quality.max],
      [height.min, above ? this.#tallestAtTop : height.max],
    ];
  }

  refined(sum: ModalSum, steps: number): ModalSum {
    const bounds = sum.modes.flatMap((mode): [number, number][] => [
      ...this.rangesOf(mode).map(([least, most]): [number, number] => [Math.log(least), Math.log(most)]),
      [-MOST_PHASE, MOST_PHASE],
    ]);
    const problem: LeastSquares = {
      misses: (unknowns) => this.misses(sumOf(unknowns)),
      slopes: (unknowns) => [
        this.#weights.map((weight, i) => (i % 2 === 0 ? weight : 0)),
        ...sumOf(unknowns).modes.flatMap((mode) => this.#slopes(mode)),
      ],
      bounds: [[0, 1], ...bounds],
    };
    return sumOf(leastSquares(problem, unknownsOf(sum), steps));
  }

  /** Of Z = H·N/D by each of a mode's unknowns, where N = jx·cos φ − sin φ and D = Q·(1 − x²) + jx. */
  #slopes({ frequency, quality, height, phase }: Mode): Float64Array[] {
    const slopes = Array.from({ length: UNKNOWNS_A_MODE }, () => new Float64Array(this.#weights.length));
    const [byFrequency, byQuality, byHeight, byPhase] = slopes;
    const [cos, sin] = [Math.cos(phase * RADIANS_A_DEGREE), Math.sin(phase * RADIANS_A_DEGREE)];
    this.#frequencies.forEach((hz, i) => {
      const x = hz / frequency;
      const d = new Complex(quality * (1 - x * x), x);
      const scale = new Complex(height).over(d);
      const z = scale.times(new Complex(-sin, x * cos));
      const zOverD = z.over(d);
      this.#put(
        byFrequency,
        i,
        scale.times(new Complex(0, -x * cos)).minus(zOverD.times(new Complex(2 * quality * x * x, -x))),
      );
      this.#put(byQuality, i, zOverD.scaled(-d.re));
      this.#put(byHeight, i, z);
      this.#put(byPhase, i, scale.times(new Complex(-cos, -x * sin)));
    });
    return slopes;
  }

  #put(list: Float64Array, row: number, { re, im }: Complex): void {
    list[2 * row] = this.#weights[2 * row] * re;
    list[2 * row + 1] = this.#weights[2 * row + 1] * im;
  }
}
