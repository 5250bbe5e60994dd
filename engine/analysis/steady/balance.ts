// The harmonic-balance equations of Farner, Vergez, Kergomard & Lizée, in reflection form:
//   G_k = ((1 − r̂_k)·P_k − (1 + r̂_k)·U_k)/P₁ = 0
// It has the roots of their eq 3 but no poles, so it converges from a far worse guess at the pitch.
import { Complex, ONE, ZERO } from '../../dsp/complex.ts';
import { RealFourier } from '../../dsp/fourier.ts';
import { mean, nextPowerOfTwo, peak } from '../../dsp/math.ts';
import type { Coupling } from '../../instruments/instrument.ts';
import type { Orbit } from '../../patch/events.ts';
import { added } from './linear-solvers.ts';
import { newton, type Equations, type Linearisation } from './newton.ts';

/** Complex numbers 0 to N, with real and imaginary parts interleaved. */
type Spectrum = Float64Array;

/** The linear parts at the harmonics of one frequency: G = (own·P − feed·U)/P₁, and X = response·P. */
interface LinearParts {
  own: Spectrum;
  feed: Spectrum;
  response: Spectrum;
}

const FEWEST_SAMPLES = 512;
const FREQUENCY_STEP = 1e-7;
/** A first harmonic below this share of the usual amplitude is the state of rest, not a tone. */
const FAINTEST = 1e-6;

function product(a: Spectrum, b: Spectrum): Spectrum {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i += 2) {
    result[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
    result[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
  }
  return result;
}

/** ∂u/∂p and ∂u/∂x by central differences, which also keep the Bernoulli law's infinite slope finite. */
export function flowSlopes(
  { flow, amplitude }: Coupling,
  p: Float64Array,
  x: Float64Array,
): [Float64Array, Float64Array] {
  const h = 1e-7 * amplitude;
  const [byP, byX] = [new Float64Array(p.length), new Float64Array(p.length)];
  for (let i = 0; i < p.length; i++) {
    byP[i] = (flow(p[i] + h, x[i]) - flow(p[i] - h, x[i])) / (2 * h);
    byX[i] = (flow(p[i], x[i] + h) - flow(p[i], x[i] - h)) / (2 * h);
  }
  return [byP, byX];
}

export const flowOver = (
  { flow, cycle }: Coupling,
  p: Float64Array,
  x: Float64Array,
  frequency: number,
): Float64Array => cycle?.(p, x, frequency) ?? p.map((value, i) => flow(value, x[i]));

/** Units for the unknowns, which make them all of order one. */
export interface Scales {
  amplitude: number;
  frequency: number;
}

/**
 * The unknowns are laid out like a spectrum. P₁ is taken to be real, so its imaginary slot holds the
 * frequency. The imaginary slot of P₀ is always zero, in the unknowns and in the residual.
 */
export function pack({ frequency, harmonics }: Orbit, count: number, scales: Scales): Float64Array {
  const turn = -Math.atan2(harmonics[1][1], harmonics[1][0]);
  const unknowns = new Float64Array(2 * count + 2);
  harmonics.slice(0, count + 1).forEach(([re, im], k) => {
    const turned = new Complex(re, im).times(Complex.polar(1 / scales.amplitude, k * turn));
    unknowns.set([turned.re, k === 0 ? 0 : turned.im], 2 * k);
  });
  unknowns[3] = frequency / scales.frequency;
  return unknowns;
}

/** A negative P₁ is the same motion half a period later. */
export function unpack(unknowns: Float64Array, scales: Scales): Orbit {
  const harmonics = Array.from({ length: unknowns.length >> 1 }, (_, k): [number, number] => {
    const scale = scales.amplitude * (unknowns[2] < 0 && k % 2 === 1 ? -1 : 1);
    return [scale * unknowns[2 * k], k < 2 ? 0 : scale * unknowns[2 * k + 1]];
  });
  return { frequency: unknowns[3] * scales.frequency, harmonics };
}

export class Balance implements Equations {
  readonly #coupling: Coupling;
  readonly #count: number;
  readonly #scales: Scales;
  readonly #fourier: RealFourier;
  #last?: { frequency: number; parts: LinearParts };

  /** `samples` is N_t, the points in one period. */
  constructor(coupling: Coupling, count: number, scales: Scales, samples = FEWEST_SAMPLES) {
    this.#coupling = coupling;
    this.#count = count;
    this.#scales = scales;
    this.#fourier = RealFourier.of(nextPowerOfTwo(Math.max(samples, 4 * count)));
  }

  /** One period of p and of x. */
  motion(unknowns: Float64Array): [p: Float64Array, x: Float64Array] {
    const pressure = this.#pressure(unknowns);
    return [this.#waveform(pressure), this.#waveform(product(this.#linear(unknowns[3]).response, pressure))];
  }

  residual(unknowns: Float64Array): Float64Array {
    if (!(unknowns[3] > 0)) return unknowns.map(() => NaN);
    const flow = flowOver(this.#coupling, ...this.motion(unknowns), unknowns[3] * this.#scales.frequency);
    return this.#miss(unknowns, this.#pressure(unknowns), this.#spectrum(flow));
  }

  /** The product with the Jacobian costs three transforms, and no matrix is formed. */
  linearise(unknowns: Float64Array): Linearisation {
    const residual = this.residual(unknowns);
    const motion = this.motion(unknowns);
    const frequency = unknowns[3] * this.#scales.frequency;
    const { cycle, filter, amplitude } = this.#coupling;
    const [byP, byX] = flowSlopes(this.#coupling, ...motion);
    const parts = this.#linear(unknowns[3]);
    const shifted = this.residual(unknowns.with(3, unknowns[3] + FREQUENCY_STEP));
    const byFrequency = added(shifted, residual, -1).map((change) => change / FREQUENCY_STEP);
    const moves = cycle !== undefined || byX.some((slope) => slope !== 0);

    /** The flow's change for a change of the motion, which it overwrites. A flow with a memory is differenced whole. */
    const flowChange = (p: Float64Array, x: Float64Array): Float64Array => {
      const h = (1e-7 * amplitude) / (peak(p) || 1);
      const [more, less] = cycle
        ? [h, -h].map((by) => cycle(added(motion[0], p, by), added(motion[1], x, by), frequency))
        : [];
      for (let i = 0; i < p.length; i++)
        p[i] = cycle ? (more[i] - less[i]) / (2 * h) : byP[i] * p[i] + byX[i] * x[i];
      return p;
    };

    const apply = (change: Float64Array): Float64Array => {
      const pressure = this.#pressure(change);
      const flow = this.#waveform(pressure);
      const x = moves ? this.#waveform(product(parts.response, pressure)) : byX;
      const result = this.#miss(unknowns, pressure, this.#spectrum(flowChange(flow, x)), parts);
      return added(added(result, residual, -change[2] / unknowns[2], result), byFrequency, change[3], result);
    };

    // Each harmonic on its own, with the flow's slopes at their means. P₁ and the frequency form a 2 × 2 block.
    const [meanP, meanX] = [mean(byP), mean(byX)];
    const filtered = filter
      ? product(
          parts.response,
          parts.response.map((_, i) => filter((i >> 1) * frequency)[i % 2 === 0 ? 're' : 'im']),
        )
      : parts.response;
    const slopes = filtered.map((value, i) => meanX * value + (i % 2 === 0 ? meanP : 0));
    const inverse = added(parts.own, product(parts.feed, slopes), -1);
    for (let i = 0; i < inverse.length; i += 2) {
      const scale = unknowns[2] / Math.max(inverse[i] ** 2 + inverse[i + 1] ** 2, 1e-12);
      inverse[i] = inverse[i] === 0 ? unknowns[2] : inverse[i] * scale;
      inverse[i + 1] *= -scale;
    }
    const byFirst = apply(unknowns.map((_, i) => Number(i === 2)));
    const determinant = byFirst[2] * byFrequency[3] - byFirst[3] * byFrequency[2];
    const precondition = (miss: Float64Array): Float64Array => {
      const change = product(inverse, miss);
      change[1] = 0;
      change[2] =
        determinant === 0 ? miss[2] : (miss[2] * byFrequency[3] - miss[3] * byFrequency[2]) / determinant;
      change[3] = determinant === 0 ? miss[3] : (miss[3] * byFirst[2] - miss[2] * byFirst[3]) / determinant;
      return change;
    };
    return { apply, precondition };
  }

  #pressure(unknowns: Float64Array): Spectrum {
    const pressure = new Float64Array(2 * this.#count + 2);
    for (let i = 0; i < pressure.length; i++)
      pressure[i] = i === 1 || i === 3 ? 0 : unknowns[i] * this.#scales.amplitude;
    return pressure;
  }

  #miss(
    unknowns: Float64Array,
    pressure: Spectrum,
    flow: Spectrum,
    { own, feed } = this.#linear(unknowns[3]),
  ): Float64Array {
    const miss = added(product(own, pressure), product(feed, flow), -1);
    const first = unknowns[2] * this.#scales.amplitude;
    for (let i = 0; i < miss.length; i++) miss[i] = i === 1 ? 0 : miss[i] / first;
    return miss;
  }

  #linear(frequency: number): LinearParts {
    if (this.#last?.frequency === frequency) return this.#last.parts;
    const coupling = this.#coupling;
    const [own, feed, response] = [0, 1, 2].map(() => new Float64Array(2 * this.#count + 2));
    for (let k = 0; k <= this.#count; k++) {
      const hz = k * frequency * this.#scales.frequency;
      const reflectance = coupling.reflectance(hz);
      const through = ONE.plus(reflectance);
      const kept = ONE.minus(reflectance).minus(through.times(coupling.admittance?.(hz) ?? ZERO));
      const moved = coupling.response(hz);
      [own[2 * k], feed[2 * k], response[2 * k]] = [kept.re, through.re, moved.re];
      if (k > 0) [own[2 * k + 1], feed[2 * k + 1], response[2 * k + 1]] = [kept.im, through.im, moved.im];
    }
    this.#last = { frequency, parts: { own, feed, response } };
    return this.#last.parts;
  }

  #waveform(spectrum: Spectrum): Float64Array {
    const blank = this.#fourier.blank();
    for (let i = 0; i < spectrum.length; i++) blank[i] = spectrum[i] * this.#fourier.size;
    return this.#fourier.inverse();
  }

  #spectrum(waveform: Float64Array): Spectrum {
    const spectrum = this.#fourier.forward(waveform).slice(0, 2 * this.#count + 2);
    for (let i = 0; i < spectrum.length; i++) spectrum[i] /= waveform.length;
    return spectrum;
  }
}

/** The solution with this many harmonics that Newton's method reaches from a guess, if it reaches one. */
export function solveFrom(
  coupling: Coupling,
  guess: Orbit,
  count: number,
  samples?: number,
): Orbit | undefined {
  const scales = { amplitude: coupling.amplitude, frequency: guess.frequency };
  const found = newton(new Balance(coupling, count, scales, samples), pack(guess, count, scales));
  return found && Math.abs(found.root[2]) > FAINTEST ? unpack(found.root, scales) : undefined;
}

export function motionOf(
  coupling: Coupling,
  orbit: Orbit,
  samples?: number,
): [p: Float64Array, x: Float64Array] {
  const scales = { amplitude: 1, frequency: orbit.frequency };
  const count = orbit.harmonics.length - 1;
  return new Balance(coupling, count, scales, samples).motion(pack(orbit, count, scales));
}
