// The resonators of Farner, Vergez, Kergomard & Lizée (2006). `f` is frequency over the first resonance.
import { Complex } from '../../dsp/complex.ts';
import { RealFourier } from '../../dsp/fourier.ts';
import { nextPowerOfTwo, TWO_PI } from '../../dsp/math.ts';
import { TapBuffer } from '../../elements/tap-buffer.ts';
import type { Reflection } from './schema.ts';

export type Tube = Extract<Reflection, { type: 'cylinder' | 'steppedCone' }>;

/** ψ of eq 20, for air. */
const PSI = 1.3;
const ROUND_TRIPS_KEPT = 24;
const MOST_TAPS = 65536;
/** The loss filter's tail is kept until it is this small. */
const FAINTEST_TAP = 1e-12;

/** Results are left in these, so that a tube can be retuned without allocating. */
const [a, b] = [0, 1].map(() => ({ re: 0.5, im: 0.5 }));

/** exp(−2(α + iπf/2)): one round trip of a quarter-wave tube, with the dispersion that belongs to α or without. */
function roundTripInto(into: typeof a, f: number, eta: number, dispersion: boolean): void {
  const alpha = PSI * eta * Math.sqrt(f);
  const size = Math.exp(-2 * alpha);
  const angle = -(Math.PI * f + (dispersion ? 2 * alpha : 0));
  into.re = size * Math.cos(angle);
  into.im = size * Math.sin(angle);
}

/**
 * A cylinder is eq 20, Z = tanh(α + i(πf/2 + α)). A stepped cone is eq 27, with its second term corrected to
 * cot(Nω′/4 − iα(Nω′)): two cylinders in parallel. With their round trips A and B, r̂ = (2AB − A − B)/(2 − A − B).
 */
function reflectanceAt(tube: Tube, f: number): typeof a {
  if (tube.type === 'cylinder') {
    roundTripInto(a, f, tube.eta, tube.dispersion);
    a.re = -a.re;
    a.im = -a.im;
    return a;
  }
  const short = (2 * f) / (tube.steps + 1);
  roundTripInto(a, short, tube.eta, false);
  roundTripInto(b, tube.steps * short, tube.eta, false);
  const underRe = 2 - a.re - b.re;
  const underIm = -a.im - b.im;
  const overRe = 2 * (a.re * b.re - a.im * b.im) - a.re - b.re;
  const overIm = 2 * (a.re * b.im + a.im * b.re) + underIm;
  const norm = underRe * underRe + underIm * underIm;
  a.re = norm < 1e-24 ? -1 : (overRe * underRe + overIm * underIm) / norm;
  a.im = norm < 1e-24 ? 0 : (overIm * underRe - overRe * underIm) / norm;
  return a;
}

export function tubeReflectance(tube: Tube, f: number): Complex {
  const { re, im } = reflectanceAt(tube, f);
  return new Complex(re, im);
}

/**
 * The tube in the time domain. It is faded out over the upper half of the band, which keeps a fractional delay from
 * ringing, and made causal by mirroring negative times, which keeps Re r̂ and with it the heights of the resonances.
 */
export function writeTube(into: TapBuffer, tube: Tube, roundTrip: number, oversampling: number): TapBuffer {
  const half = nextPowerOfTwo(Math.min(MOST_TAPS * oversampling, ROUND_TRIPS_KEPT * roundTrip));
  const fourier = RealFourier.of(2 * half);
  const spectrum = fourier.blank();
  for (let k = 0; k <= half; k++) {
    const cycles = k / (2 * half);
    const fade = cycles <= 0.25 ? 1 : Math.cos(TWO_PI * (cycles - 0.25)) ** 2;
    const { re, im } = reflectanceAt(tube, 2 * roundTrip * cycles);
    spectrum[2 * k] = fade * re;
    spectrum[2 * k + 1] = k === 0 || k === half ? 0 : fade * im;
  }
  const signal = fourier.inverse(into.clear(0, 2 * half).weights);
  for (let i = 1; i < half; i++) signal[i] += signal[2 * half - i];
  into.length = half + 1;
  return into;
}

const [delta, decay] = [new TapBuffer(), new TapBuffer()];

/** Eq 31, whose reflectance is a delay and one pole: −b₀·z^−D/(1 − a₁·z⁻¹). */
export function writeDelayLine(
  into: TapBuffer,
  delay: number,
  a1: number,
  b0: number,
  oversampling: number,
): TapBuffer {
  // At a finer step the filter keeps its rate of decay, its area and its mean delay.
  const pole = a1 ** (1 / oversampling);
  const gain = (b0 * (1 - pole)) / (1 - a1);
  delta.clear().addPulse(delay + (oversampling * a1) / (1 - a1) - pole / (1 - pole), 0, 1);
  const { weights, length } = decay.clear(0, Math.max(1, Math.ceil(Math.log(FAINTEST_TAP) / Math.log(pole))));
  for (let k = 0; k < length; k++) weights[k] = -gain * pole ** k;
  into.clear();
  for (let i = 0; i < delta.length; i++) into.add(decay, delta.weights[i], delta.delay + i);
  return into.trim();
}
