// The resonators of Farner, Vergez, Kergomard & Lizée, as reflectances. `f` is frequency over the first resonance.
import { Complex, ONE } from '../dsp/complex.ts';
import { causalTaps, chainTaps, pulseTaps, trimmed, type Taps } from './taps.ts';

/** ψ of eq 20, for air. */
const PSI = 1.3;
const ROUND_TRIPS_KEPT = 24;
const MOST_TAPS = 65536;

/** exp(−2(α + iπf/2)): one round trip of a quarter-wave tube, with the dispersion that belongs to α or without. */
function roundTrip(f: number, eta: number, dispersion: boolean): Complex {
  const alpha = PSI * eta * Math.sqrt(f);
  return Complex.polar(Math.exp(-2 * alpha), -(Math.PI * f + (dispersion ? 2 * alpha : 0)));
}

/** Eq 20, Z = tanh(α + i(πf/2 + α)). */
export function cylinderReflectance(f: number, eta: number, dispersion: boolean): Complex {
  return roundTrip(f, eta, dispersion).scaled(-1);
}

/**
 * Eq 27, with its second term corrected to cot(Nω′/4 − iα(Nω′)): two cylinders in parallel.
 * With their round trips A and B, the reflectance is (2AB − A − B)/(2 − A − B).
 */
export function steppedConeReflectance(f: number, eta: number, steps: number): Complex {
  if (f === 0) return new Complex(-1);
  const short = (2 * f) / (steps + 1);
  const [a, b] = [roundTrip(short, eta, false), roundTrip(steps * short, eta, false)];
  const both = a.plus(b);
  const denominator = new Complex(2).minus(both);
  return denominator.magnitude < 1e-12 ? new Complex(-1) : a.times(b).scaled(2).minus(both).over(denominator);
}

/**
 * A reflectance in the time domain. It is faded out over the upper half of the band, which keeps a
 * fractional delay from ringing.
 */
export function tubeTaps(reflectance: (f: number) => Complex, roundTripSteps: number): Taps {
  const faded = (cycles: number): Complex =>
    reflectance(2 * roundTripSteps * cycles).times(
      cycles <= 0.25 ? ONE : new Complex(Math.cos(2 * Math.PI * (cycles - 0.25)) ** 2),
    );
  return causalTaps(faded, Math.min(MOST_TAPS, ROUND_TRIPS_KEPT * roundTripSteps));
}

/** Eq 31, whose reflectance is a delay and one pole: −b₀·z^−D/(1 − a₁·z⁻¹). */
export function delayLineTaps(delay: number, a1: number, b0: number): Taps {
  const length = Math.max(1, Math.ceil(Math.log(1e-12) / Math.log(a1)));
  const decay = Float64Array.from({ length }, (_, k) => -b0 * a1 ** k);
  return trimmed(chainTaps(pulseTaps(delay, 0, 1), { delay: 0, weights: decay }));
}
