import { rounded } from '../dsp/math.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { MOST_OVERSAMPLING, type Patch } from '../patch/schema.ts';

/** Where the model cannot be what the patch says, and what would let it. */
export function remarksOn(patch: Patch): string[] {
  const port = instrumentOf(patch).parts?.port(patch);
  if (!port?.extended || port.points < 2) return [];
  const narrowest = (2 * (port.points - 1)) / port.roundTrip;
  if (port.width >= narrowest) return [];
  const needed = Math.ceil((patch.oversampling * narrowest) / port.width);
  const remedy = needed <= MOST_OVERSAMPLING ? ` or an oversampling of ${needed}` : '';
  return [
    `The bow width has no effect here. Its ${port.points} contact points must lie a step apart, so the bow spans ${rounded(narrowest, 2)} of the string, not ${rounded(port.width, 2)}. Use fewer points${remedy}.`,
  ];
}
