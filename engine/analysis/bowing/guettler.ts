import { instrumentOf } from '../../instruments/registry.ts';
import type { Patch } from '../../patch/schema.ts';

/**
 * The least and greatest acceleration of a perfect attack, for each newton of bow force: Guettler (2002), which we have
 * at second hand. Undefined unless a bow in newtons drives a string.
 */
export function guettlerWedge(patch: Patch): [least: number, greatest: number] | undefined {
  const instrument = instrumentOf(patch);
  const { sticking, fall } = instrument.parts?.exciter.grip?.(patch.exciter) ?? {};
  const port = instrument.parts?.port(patch);
  if (sticking === undefined || fall === undefined || !port?.extended) return undefined;
  const { position, mechanicalImpedance } = port;
  const edge = (share: number): number =>
    (position *
      (1 - position) *
      (Math.sqrt(sticking + share * fall) - Math.sqrt(sticking)) ** 2 *
      instrument.frequency(patch)) /
    mechanicalImpedance;
  return [edge(1), edge(1 / (1 - 2 * position))];
}
