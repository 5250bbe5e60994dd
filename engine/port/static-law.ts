import { ZERO } from '../dsp/complex.ts';
import { flowAt, sticks, type Characteristic } from '../elements/contact/characteristic.ts';
import type { Law } from './part.ts';

export const STICKING =
  'A sticking bow has no single force at the bow’s speed, so the friction is not a function that harmonics can balance. ' +
  'Use a map instead.';

/** The law of an exciter that is nothing but its curve. `impedance` is its Z. */
export function staticLaw(curve: Characteristic, impedance: number): Law {
  return {
    response: () => ZERO,
    flow: (p) => impedance * flowAt(curve, p),
    amplitude: (curve.window[1] - curve.window[0]) / 3,
    obstacle: sticks(curve) ? STICKING : undefined,
  };
}
