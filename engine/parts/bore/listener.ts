// The direction from which a bore is heard. Its step is `listener.as.ts`.
import { nextPowerOfTwo } from '../../dsp/math.ts';
import type { BoreState, ListenerState } from '../../kernels/generated/records.ts';
import { BROADSIDE, type Bore } from './geometry.ts';
import type { Grid } from './grid.ts';

/** What is on its way keeps its time of arrival. */
function makeRoom({ arriving, clock }: ListenerState, steps: number): void {
  const before = arriving.length;
  if (before >= steps) return;
  const size = nextPowerOfTwo(2 * steps);
  arriving.resize(size).fill(0, before, size).copyWithin(before, 0, clock).fill(0, 0, clock);
}

/** Call it before the column has its grid, so that a new bore is heard from the right place at once. */
export function placeListener(state: BoreState, spec: Bore, { gamma, timeStep }: Grid): void {
  // Once there it stays, or what is on its way would be lost.
  const on = (spec.listeningAngle !== BROADSIDE && spec.holes.length > 0) || state.listener.length > 0;
  state.listener.resize(Number(on));
  if (!on) return;
  const listener = state.listener.items[0];
  const endToEnd = 1 / (gamma * timeStep);
  const lead = endToEnd * Math.sin((Math.PI * (BROADSIDE - spec.listeningAngle)) / 180);
  makeRoom(listener, endToEnd + 2);
  listener.targetEntranceLag = Math.max(0, lead);
  listener.targetBellLag = Math.max(0, -lead);
  if (state.column.areas.length > 0) return;
  listener.entranceLag = listener.targetEntranceLag;
  listener.bellLag = listener.targetBellLag;
}
