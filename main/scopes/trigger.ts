import { component } from '../../engine/dsp/pitch.ts';
import { TWO_PI } from '../../engine/dsp/math.ts';
import type { SignalStore } from './signal-store.ts';

const PERIODS_JUDGED = 4;
/** Beyond this many periods the eye follows the envelope, and a lock would only make it jerk. */
const MOST_LOCKED = 40;

/**
 * The step at which to begin a view of `span` steps. It locks to the phase of q's fundamental, which unlike a
 * level crossing comes once a period in any waveform and falls between steps.
 */
export function triggerStep(store: SignalStore, span: number, frequency?: number): number {
  const latest = store.end - 1 - span;
  const period = frequency ? store.rate / frequency : NaN;
  const q = span <= MOST_LOCKED * period ? store.latest('q', PERIODS_JUDGED * period) : [];
  if (!(q instanceof Float32Array) || q.length < period || latest - period < store.start)
    return Math.max(store.start, latest);
  const rising = store.end - q.length - (component(q, 1 / period).angle / TWO_PI + 0.25) * period;
  return rising + period * Math.floor((latest - rising) / period);
}
