import { real, whole, type Declaration } from '../../kernels/declaration.ts';

/** A control that moves in a straight line to its target over one tick. It starts on its first target. */
export const RAMP: Declaration = {
  name: 'Ramp',
  version: 1,
  state: { value: real(), step: real(), target: real(NaN) },
};

/** First order, with unit gain at high frequencies. */
export const HIGH_PASS: Declaration = {
  name: 'HighPass',
  version: 1,
  state: { low: real(), coefficient: real() },
};

/** Seeded turbulence: low-passed xorshift noise of unit variance, alike at every simulation rate. */
export const NOISE: Declaration = {
  name: 'Noise',
  version: 1,
  state: { bits: whole(), value: real(), depth: real() },
  derived: { pole: real(), gain: real() },
};
