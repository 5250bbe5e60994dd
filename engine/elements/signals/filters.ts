import { TWO_PI } from '../../dsp/math.ts';
import type { HighPassState, NoiseState } from '../../kernels/generated/records.ts';

/** Of breath and bow noise. Our choice. */
const NOISE_BANDWIDTH_HZ = 3000;
/** 2³² over the golden ratio, which scatters neighbouring seeds widely. */
const SCATTER = 0x9e3779b1;

export function tuneHighPass(filter: HighPassState, cutoffHz: number, rate: number): void {
  filter.coefficient = 1 - Math.exp((-TWO_PI * cutoffHz) / rate);
}

export function seedNoise(noise: NoiseState, seed: number, rate: number): void {
  noise.bits = Math.imul(seed + 1, SCATTER) || 1;
  noise.pole = Math.exp((-TWO_PI * NOISE_BANDWIDTH_HZ) / rate);
  // Uniform noise within ±2³¹ has a variance of 2⁶²/3, and the pole multiplies that by 1/(1 − pole²).
  noise.gain = Math.sqrt(3 * (1 - noise.pole ** 2)) / 2 ** 31;
}
