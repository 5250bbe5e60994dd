import { Complex } from '../dsp/complex.ts';
import { nextPowerOfTwo, TWO_PI } from '../dsp/math.ts';
import { signalOf, withArea, type Taps } from './taps.ts';

/** The anti-aliasing filter's edge: 0.3 cycles a step at the 1995 paper's period of 139 steps. Our choice. */
const EDGE_HARMONIC = 41.7;
const HIGHEST_EDGE = 0.3;

/** The mode number m that sounds at n times the flexible string's fundamental: m√(1 + Bm²) = n. */
function modeAt(n: number, stiffness: number): number {
  return n * Math.sqrt(2 / (1 + Math.sqrt(1 + 4 * stiffness * n * n)));
}

let last: { key: string; taps: Taps } | undefined;

/** Bending dispersion over a stretch of string whose round trip is `delay` steps, with unit area. */
export function stiffTaps(delay: number, period: number, stiffness: number): Taps {
  // Every pixel of a map asks for the same function.
  const key = `${delay} ${period} ${stiffness}`;
  if (last?.key === key) return last.taps;

  const edge = Math.min(HIGHEST_EDGE, EDGE_HARMONIC / period);
  const ringing = Math.round(4.2 / edge);
  const bending = stiffness * modeAt(1.5 * edge * period, stiffness) ** 2;
  const precursor = Math.ceil(delay * (1 - Math.sqrt(1 + bending) / (1 + 2 * bending)));
  const first = Math.max(1, Math.round(delay) - precursor - ringing);
  const length = Math.round(delay) + ringing - first + 1;
  const signal = signalOf(
    (cycles) => {
      const lag = (delay / period) * modeAt(period * cycles, stiffness) - first * cycles;
      return Complex.polar(Math.exp(-((cycles / edge) ** 6)), -TWO_PI * lag);
    },
    nextPowerOfTwo(4 * length),
  );
  last = { key, taps: withArea({ delay: first, weights: signal.slice(0, length) }, 1) };
  return last.taps;
}
