import { BLOCK } from '../../elements/signals/ramp.ts';
import type { ResamplerState } from '../../kernels/generated/records.ts';

/** With these the stop band is 90 dB down. */
const ZERO_CROSSINGS = 24;
const KAISER_BETA = 9;
/** Of the lower Nyquist frequency: puts the whole transition band below it, so that nothing aliases. */
const CUTOFF = 0.88;
const MOST_PHASES = 512;
/** The kernel takes this many weights at a time. */
const GROUP = 8;

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-12 * total; k++) total += term *= (x / (2 * k)) ** 2;
  return total;
}

/** Sets an empty resampler up. Between equal rates it only copies. */
export function tuneResampler(resampler: ResamplerState, fromHz: number, toHz: number): void {
  const divisor = greatestDivisor(fromHz, toHz);
  resampler.from = fromHz / divisor;
  resampler.to = toHz / divisor;
  if (fromHz === toHz) return;
  const band = Math.min(1, toHz / fromHz);
  const half = 2 * Math.ceil(ZERO_CROSSINGS / band / 2);
  const width = (resampler.width = 2 * half);
  const stride = (resampler.stride = GROUP * Math.ceil(width / GROUP));
  const phases = (resampler.phases = Math.min(resampler.to, MOST_PHASES));
  resampler.input.clear(stride + BLOCK);
  resampler.filled = half - 1;

  const table = resampler.table.clear((phases + 1) * stride);
  const cutoff = CUTOFF * band;
  const windowScale = 1 / besselI0(KAISER_BETA);
  for (let row = 0; row <= phases; row++) {
    for (let i = 0; i < width; i++) {
      const time = i - (half - 1) - row / phases;
      const window = besselI0(KAISER_BETA * Math.sqrt(Math.max(0, 1 - (time / half) ** 2))) * windowScale;
      table[row * stride + i] =
        window * (time === 0 ? cutoff : Math.sin(Math.PI * cutoff * time) / (Math.PI * time));
    }
  }
}
