import FFT from 'fft.js';
import { Complex } from './complex.ts';

const plans = new Map<number, RealFourier>();

/** Transforms of real signals whose length is a power of two. Spectra hold bins 0 to size/2. */
export class RealFourier {
  readonly #fft: FFT;
  readonly #spectrum: Float64Array;
  readonly #signal: Float64Array;

  private constructor(readonly size: number) {
    this.#fft = new FFT(size);
    this.#spectrum = new Float64Array(2 * size);
    this.#signal = new Float64Array(2 * size);
  }

  static of(size: number): RealFourier {
    const plan = plans.get(size) ?? new RealFourier(size);
    plans.set(size, plan);
    return plan;
  }

  /** The returned spectrum, real and imaginary parts interleaved, is overwritten by the next call. */
  forward(signal: Float64Array): Float64Array {
    this.#fft.realTransform(this.#spectrum, signal);
    return this.#spectrum;
  }

  /** An empty interleaved spectrum, to be filled and then passed through `inverse`. */
  blank(): Float64Array {
    return this.#spectrum.fill(0);
  }

  /** Inverts the spectrum that `forward` or `blank` last returned. */
  inverse(signal: Float64Array = new Float64Array(this.size)): Float64Array {
    this.#fft.completeSpectrum(this.#spectrum);
    this.#fft.inverseTransform(this.#signal, this.#spectrum);
    for (let i = 0; i < this.size; i++) signal[i] = this.#signal[2 * i];
    return signal;
  }
}

/** One period of Σ cₖ·e^(jkθ), summed over k from −N to N, at `size` points. */
export function synthesise(harmonics: readonly Complex[], size: number): Float64Array {
  const fourier = RealFourier.of(size);
  const spectrum = fourier.blank();
  harmonics.forEach(({ re, im }, k) => {
    spectrum[2 * k] = re * size;
    spectrum[2 * k + 1] = k === 0 ? 0 : im * size;
  });
  return fourier.inverse();
}

/** The inverse of `synthesise`: c₀ to c_count of one period. */
export function analyse(period: Float64Array, count: number): Complex[] {
  const spectrum = RealFourier.of(period.length).forward(period);
  return Array.from(
    { length: count + 1 },
    (_, k) => new Complex(spectrum[2 * k] / period.length, spectrum[2 * k + 1] / period.length),
  );
}

/** The causal spectrum, interleaved, with these real parts, which are given from 0 Hz to half the rate. */
export function causalWith(realParts: Float64Array | readonly number[]): Float64Array {
  const size = 2 * (realParts.length - 1);
  const fourier = RealFourier.of(size);
  const spectrum = fourier.blank();
  realParts.forEach((value, k) => (spectrum[2 * k] = value));
  const folded = fourier
    .inverse()
    .map((value, i) => (i === 0 || i === size / 2 ? value : i < size / 2 ? 2 * value : 0));
  return fourier.forward(folded).slice(0, size + 2);
}
