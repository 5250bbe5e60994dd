// Z = resistance + Σ C/(jω − s) + C*/(jω − s*), and the same modes by frequency, Q, height and phase.
import { Complex } from '../../dsp/complex.ts';
import { spaced, TWO_PI } from '../../dsp/math.ts';
import { LOWEST_PLAYED_HZ, playableHeight } from '../../elements/resonances.ts';
import { MODE_RANGES, type Mode, type Modes } from './schema.ts';

export type ModalSum = Pick<Modes, 'modes' | 'resistance'>;

export const RADIANS_A_DEGREE = Math.PI / 180;

/** Broader modes only shape the ground between the peaks. */
const LEAST_PEAKED_QUALITY = 3;

export const isPeak = ({ quality }: Mode): boolean => quality >= LEAST_PEAKED_QUALITY;

/** With x = ω/ωₙ, each mode is H·(jx·cos φ − sin φ)/(Q·(1 − x²) + jx). */
export function modalImpedance({ modes, resistance }: ModalSum, hz: number): Complex {
  let [re, im] = [resistance, 0];
  for (const { frequency, quality, height, phase } of modes) {
    const x = hz / frequency;
    const detuning = quality * (1 - x * x);
    const scale = height / (detuning * detuning + x * x);
    const sin = Math.sin(phase * RADIANS_A_DEGREE);
    const cos = Math.cos(phase * RADIANS_A_DEGREE);
    re += scale * (x * x * cos - detuning * sin);
    im += scale * x * (detuning * cos + sin);
  }
  return new Complex(re, im);
}

/** The lowest Re Z at any frequency. A passive sum has none below 0. */
export function leastResistance(sum: ModalSum): { value: number; frequency: number } {
  // Even steps in the angle of a mode's own circle are fine near its peak and reach far from it.
  const detunings = spaced(-1.56, 1.56, 79).map(Math.tan);
  const near = sum.modes.flatMap(({ frequency, quality }) =>
    detunings.map((detuning) => frequency * Math.exp(Math.asinh(detuning / (2 * quality)))),
  );
  return [0, ...spaced(0.01, 1e6, 2000, true), ...near]
    .map((frequency) => ({ frequency, value: modalImpedance(sum, frequency).re }))
    .reduce((least, other) => (other.value < least.value ? other : least));
}

/** The mode of a pole s and its residue C, with their conjugates. s is in radians a second. */
export function modeOfPole(pole: Complex, residue: Complex): Mode {
  const [omega, decay] = [pole.magnitude, -pole.re];
  const peak = new Complex(residue.re, residue.times(pole.conjugate()).re / omega).scaled(1 / decay);
  return {
    frequency: omega / TWO_PI,
    quality: Math.max(MODE_RANGES.quality.min, omega / (2 * decay)),
    height: peak.magnitude,
    phase: peak.angle / RADIANS_A_DEGREE,
  };
}

const isCandidate = (mode: Mode): boolean => isPeak(mode) && mode.frequency > LOWEST_PLAYED_HZ;

/** The frequency of the lowest mode that is strong enough to be played. It allocates nothing. */
export function playedFrequency({ modes, stretch }: Modes): number {
  let tallest = 0;
  let lowest = Infinity;
  for (let i = 0; i < modes.length; i++)
    if (isCandidate(modes[i])) tallest = Math.max(tallest, modes[i].height);
  for (let i = 0; i < modes.length; i++)
    if (tallest === 0 || (isCandidate(modes[i]) && modes[i].height >= playableHeight(tallest)))
      lowest = Math.min(lowest, modes[i].frequency);
  return Math.max(lowest, LOWEST_PLAYED_HZ) / stretch;
}
