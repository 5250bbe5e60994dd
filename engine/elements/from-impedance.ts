// From an input impedance, known over some band, to a causal and passive reflection function (eq 15).
import { Complex, impedanceOf, reflectanceOf } from '../dsp/complex.ts';
import { causalWith } from '../dsp/fourier.ts';
import { cents, clamp, countLeading, decibels, mix, nextPowerOfTwo, smoothstep, sum } from '../dsp/math.ts';
import { LIMITS } from '../limits.ts';
import { madePassive } from './passivity.ts';
import { heightOf, LOWEST_PLAYED_HZ, peakIndices, refinePeak, type Resonance } from './resonances.ts';
import { responseOf, signalOf, spectrumOf, type Taps } from './taps.ts';

export interface Impedance {
  /** Rising. */
  frequencies: number[];
  /** In units of the wave impedance. */
  values: Complex[];
}

const SHORTEST_SECONDS = 0.02;
/** A function is long enough once doubling its length moves its first peaks by no more than this. */
const CLOSE = { peaks: 4, cents: 2, decibels: 0.2 };
/** Keeps the resistance positive, and so the result passive, by a margin. */
const LEAST_RESISTANCE = 0.002;
/** The range of the resistance above the band, in Zc. It is high behind a mouthpiece’s throat. Our choice. */
const RESISTANCE_ABOVE = [0.2, 50] as const;
/** Room within the limits for the handles that close a drawing. */
const SPARE_STEPS = 10;

/** r̂ at `hz`: the mean of the rows within half a bin, or else interpolated between its neighbours. */
function sampled(
  frequencies: readonly number[],
  reflectances: readonly Complex[],
  hz: number,
  binHz: number,
): Complex {
  const [from, to] = [hz - binHz / 2, hz + binHz / 2].map((edge) =>
    countLeading(frequencies.length, (i) => frequencies[i] < edge),
  );
  if (to - from >= 4)
    return reflectances
      .slice(from, to)
      .reduce((total, value) => total.plus(value))
      .scaled(1 / (to - from));
  const next = clamp(
    countLeading(frequencies.length, (i) => frequencies[i] < hz),
    1,
    frequencies.length - 1,
  );
  const [a, b] = [reflectances[next - 1], reflectances[next]];
  const along = (hz - frequencies[next - 1]) / (frequencies[next] - frequencies[next - 1] || 1);
  // r̂ turns quickly and shrinks slowly, so a chord across its circle would lose height.
  return Complex.polar(mix(a.magnitude, b.magnitude, along), a.angle + along * b.times(a.conjugate()).angle);
}

export interface CausalFit {
  /** Z from 0 Hz to half the rate, real and imaginary parts interleaved. */
  spectrum: Float64Array;
  /** How much of the measured impedance it fails to explain: near 0 if the phase is right, and near 1 or more if not. */
  misfit: number;
}

/**
 * The resistance alone fixes a causal impedance (Kramers and Kronig), and keeping it positive makes that
 * passive. Below the band the tube is taken to be open. Above it, the resistance is whatever constant best
 * explains the measured reactance.
 */
export function fitCausal({ frequencies, values }: Impedance, rate: number): CausalFit {
  const top = frequencies[frequencies.length - 1];
  const spacing = (top - frequencies[0]) / (frequencies.length - 1);
  const size = Math.min(2 ** 19, nextPowerOfTwo(rate * clamp(2 / spacing, 0.5, LIMITS.reflectionSeconds)));
  const binHz = rate / size;
  const reflectances = values.map(reflectanceOf);
  const first = Math.max(1, Math.ceil(frequencies[0] / binHz));
  const last = Math.max(first, Math.min(size / 2 - 1, Math.floor(top / binHz)));
  const measured = Array.from({ length: last - first + 1 }, (_, i) =>
    impedanceOf(sampled(frequencies, reflectances, (first + i) * binHz, binHz)),
  );

  const above = Float64Array.from({ length: size / 2 + 1 }, (_, k) =>
    smoothstep(clamp((k - last) / (0.1 * last), 0, 1)),
  );
  const known = above.map((weight, k) => {
    const resistance = Math.max(LEAST_RESISTANCE, measured[clamp(k, first, last) - first].re || 0);
    return k < first ? LEAST_RESISTANCE + (resistance * k) / first : resistance * (1 - weight);
  });
  const [spectrum, outside] = [causalWith(known), causalWith(above)];
  const total = (term: (value: Complex, im: number) => number): number =>
    sum(measured.map((value, i) => term(value, 2 * (first + i) + 1) || 0));
  const weighted = (term: (value: Complex, im: number) => number): number =>
    total((value, im) => term(value, im) / (1 + value.magnitude ** 2));
  const level = clamp(
    weighted((value, im) => (value.im - spectrum[im]) * outside[im]) /
      weighted((_, im) => outside[im] ** 2) || 1,
    ...RESISTANCE_ABOVE,
  );
  outside.forEach((value, i) => (spectrum[i] += level * value));
  return {
    spectrum,
    misfit:
      total((value, im) => value.minus(new Complex(spectrum[im - 1], spectrum[im])).magnitude ** 2) /
      total((value) => value.magnitude ** 2),
  };
}

export function peaksOfTaps(taps: Taps, rate: number, from: number, to: number, most: number): Resonance[] {
  const spectrum = spectrumOf(taps, rate);
  const binHz = rate / (2 * (spectrum.length - 1));
  const first = Math.ceil(Math.max(from, LOWEST_PLAYED_HZ) / binHz);
  return peakIndices(spectrum.slice(first, Math.floor(to / binHz)).map(heightOf))
    .slice(0, most)
    .map((k) =>
      refinePeak((hz) => responseOf(taps, hz / rate), (first + k - 1) * binHz, (first + k + 1) * binHz),
    );
}

/** Fades over the last quarter. */
const cutAt = (signal: Float64Array, length: number): Taps => ({
  delay: 0,
  weights: signal
    .slice(0, length)
    .map((value, i) => value * smoothstep(Math.min(1, (4 * (length - i)) / length))),
});

/** The function is cut as short as its resonances allow, which also sheds the measurement's noise. */
export function tapsFromImpedance(impedance: Impedance, rate: number): Taps {
  const { spectrum } = fitCausal(impedance, rate);
  const size = spectrum.length - 2;
  const signal = signalOf(
    (cycles) => reflectanceOf(new Complex(spectrum[2 * cycles * size], spectrum[2 * cycles * size + 1])),
    size,
  );
  const longest = Math.min(
    size / 2,
    LIMITS.points - SPARE_STEPS,
    Math.floor(LIMITS.reflectionSeconds * rate) - SPARE_STEPS,
  );
  const band = [
    impedance.frequencies[0],
    Math.min(rate / 2, impedance.frequencies[impedance.frequencies.length - 1]),
  ] as const;
  const peaksAt = (length: number): Resonance[] =>
    peaksOfTaps(cutAt(signal, length), rate, ...band, CLOSE.peaks);
  const close = (a: Resonance, b?: Resonance): boolean =>
    !!b &&
    Math.abs(cents(a.frequency, b.frequency)) < CLOSE.cents &&
    Math.abs(decibels(a.height / b.height)) < CLOSE.decibels;

  let length = Math.min(longest, Math.round(SHORTEST_SECONDS * rate));
  for (let peaks = peaksAt(length); 2 * length <= longest; length *= 2) {
    const longer = peaksAt(2 * length);
    if (peaks.length > 0 && peaks.every((peak, i) => close(peak, longer.at(i)))) break;
    peaks = longer;
  }
  return madePassive(cutAt(signal, length), length);
}
