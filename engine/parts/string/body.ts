import { TWO_PI } from '../../dsp/math.ts';
import type { BodyState } from '../../kernels/generated/records.ts';

/**
 * [Hz, Q, gain]. Our choice, shaped like a violin's radiation: the air mode, the two main wood modes,
 * scattered plate modes and the bridge hill. Signs alternate so that the gaps between modes are not too deep.
 */
const MODES = [
  [275, 9, 1.0],
  [460, 12, -1.0],
  [545, 12, 1.1],
  [800, 8, -0.6],
  [1080, 9, 0.8],
  [1500, 7, -0.55],
  [2100, 7, 1.1],
  [2700, 6, -1.3],
  [3600, 5, 0.8],
  [5200, 4, -0.3],
].map(([hz, quality, gain]) => ({ hz, quality, gain }));

export function tuneBody({ gains, fromLast, fromOlder }: BodyState, rate: number): void {
  for (let i = 0; i < MODES.length; i++) {
    const { hz, quality, gain } = MODES[i];
    // Beyond half the rate the width turns negative, and the mode would grow.
    if (hz >= rate / 2) continue;
    const angle = (TWO_PI * hz) / rate;
    const width = Math.sin(angle) / (2 * quality);
    gains.values[i] = (gain * width) / (1 + width);
    fromLast.values[i] = (2 * Math.cos(angle)) / (1 + width);
    fromOlder.values[i] = (width - 1) / (1 + width);
  }
}
