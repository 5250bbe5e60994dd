import { instrumentOf } from '../../instruments/registry.ts';
import type { Patch } from '../../patch/schema.ts';

export interface ForceLimits {
  least: number;
  greatest: number;
}

/**
 * Schelleng's limits of bow force for Helmholtz motion, against the bow's position. The lower one takes the bridge
 * as a dashpot. Undefined unless an analytic friction curve drives a string.
 */
export function schellengLimits(patch: Patch): ((position: number) => ForceLimits) | undefined {
  const { parts } = instrumentOf(patch);
  const grip = parts?.exciter.grip?.(patch.exciter);
  if (!parts?.resonator.roundTripGain || grip?.fall === undefined) return undefined;
  const port = parts.port(patch);
  const gain = parts.resonator.roundTripGain(patch.resonator, port);
  const force = Math.abs(grip.speed) / (grip.fall * parts.exciter.impedance(patch.exciter, port));
  return (position) => ({
    least: (force * (1 - gain)) / (1 + gain) / (4 * position * position),
    greatest: force / (position * port.impedance),
  });
}
