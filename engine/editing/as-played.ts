import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';

/** The patch as a note sets it. It is for showing, and may lie outside the parameters' ranges. */
export function asPlayed(patch: Patch, { stretch, fingering }: Tuning): Patch {
  const { parts } = instrumentOf(patch);
  if (!parts || (stretch === 1 && fingering < 0)) return patch;
  const fingered = parts.resonator.fingered?.(patch.resonator, fingering) ?? patch.resonator;
  return {
    ...patch,
    exciter: parts.exciter.stretched?.(patch.exciter, stretch) ?? patch.exciter,
    resonator: parts.resonator.stretched?.(fingered, stretch) ?? fingered,
  };
}
