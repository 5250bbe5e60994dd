import { nextPowerOfTwo } from '../../dsp/math.ts';
import type { DelayState } from '../../kernels/generated/records.ts';

/** Makes room for this delay, keeping what is stored. */
export function reserveDelay(line: DelayState, delay: number): void {
  const old = line.samples.length;
  if (delay + 2 <= old) return;
  const length = nextPowerOfTwo(delay + 2);
  const oldest = length - (old - line.write);
  line.samples.resize(length).copyWithin(oldest, line.write, old).fill(0, line.write, oldest);
}
