import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';

/** The patch as a note sets it. It is for showing, and may lie outside the parameters' ranges. */
export function asPlayed(patch: Patch, tuning: Tuning): Patch {
  const { stretch, fingering, effort = 1, tension = 1 } = tuning;
  const { parts } = instrumentOf(patch);
  if (!parts || (stretch === 1 && fingering < 0 && effort === 1 && tension === 1)) return patch;
  const fingered = parts.resonator.fingered?.(patch.resonator, fingering) ?? patch.resonator;
  return {
    ...patch,
    exciter: parts.exciter.blown?.(patch.exciter, tuning) ?? patch.exciter,
    resonator: parts.resonator.stretched?.(fingered, stretch) ?? fingered,
  };
}
