import { RealFourier } from '../../dsp/fourier.ts';
import { nextPowerOfTwo, TWO_PI } from '../../dsp/math.ts';
import { TapBuffer } from '../../elements/tap-buffer.ts';

/** The anti-aliasing filter's edge: 0.3 cycles a step at the 1995 paper's period of 139 steps. Our choice. */
const EDGE_HARMONIC = 41.7;
const HIGHEST_EDGE = 0.3;
/** The filter exp[−(f/edge)⁶] passes nothing beyond this many times its edge, and rings for this many of its periods. */
const [STOP_BAND, RINGING] = [1.5, 4.2];

/** The mode number m that sounds at n times the flexible string's fundamental: m√(1 + Bm²) = n. */
function modeAt(n: number, stiffness: number): number {
  return n * Math.sqrt(2 / (1 + Math.sqrt(1 + 4 * stiffness * n * n)));
}

/** Every pixel of a map asks for the same function. */
const last = { delay: NaN, period: NaN, stiffness: NaN, taps: new TapBuffer() };

/** Bending dispersion over a stretch of string whose round trip is `delay` steps, with unit area. Good until the next call. */
export function stiffTaps(delay: number, period: number, stiffness: number): TapBuffer {
  const { taps } = last;
  if (last.delay === delay && last.period === period && last.stiffness === stiffness) return taps;
  last.delay = delay;
  last.period = period;
  last.stiffness = stiffness;

  const edge = Math.min(HIGHEST_EDGE, EDGE_HARMONIC / period);
  const ringing = Math.round(RINGING / edge);
  const bending = stiffness * modeAt(STOP_BAND * edge * period, stiffness) ** 2;
  const precursor = Math.ceil(delay * (1 - Math.sqrt(1 + bending) / (1 + 2 * bending)));
  const first = Math.max(1, Math.round(delay) - precursor - ringing);
  const length = Math.round(delay) + ringing - first + 1;
  const size = nextPowerOfTwo(4 * length);
  const fourier = RealFourier.of(size);
  const spectrum = fourier.blank();
  for (let k = 0; k <= size / 2; k++) {
    const cycles = k / size;
    const angle = -TWO_PI * ((delay / period) * modeAt(period * cycles, stiffness) - first * cycles);
    const gain = Math.exp(-((cycles / edge) ** 6));
    spectrum[2 * k] = gain * Math.cos(angle);
    spectrum[2 * k + 1] = k === size / 2 ? 0 : gain * Math.sin(angle);
  }
  fourier.inverse(taps.clear(first, size).weights);
  taps.length = length;
  return taps.scale(1 / taps.area);
}
