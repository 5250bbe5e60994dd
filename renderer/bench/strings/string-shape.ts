// What a moving string's frames show of its motion.
import { extent } from '../../../engine/dsp/math.ts';

/** Each frame catches the string at another phase, so the farthest that each point has lately been is its envelope. */
export class Envelope {
  upper: Float32Array = new Float32Array(0);
  lower: Float32Array = new Float32Array(0);

  add(values: Float32Array, fall: number): void {
    this.upper = values.map((value, i) => Math.max(value, fall * (this.upper[i] ?? 0)));
    this.lower = values.map((value, i) => Math.min(value, fall * (this.lower[i] ?? 0)));
  }
}

/** Within this share of its swing, a string counts as two straight pieces. */
const STRAIGHT = 0.25;

/** The index of the Helmholtz corner, if the string has that shape. */
export function cornerOf(values: Float32Array, swing: number): number | undefined {
  const [low, high] = extent(values);
  const height = high > -low ? high : low;
  const [corner, last] = [values.indexOf(height), values.length - 1];
  const triangle = (i: number): number => height * (i <= corner ? i / corner : (last - i) / (last - corner));
  const fits = values.every((value, i) => Math.abs(value - triangle(i)) < STRAIGHT * swing);
  return fits && Math.abs(height) > (STRAIGHT * swing) / 2 ? corner : undefined;
}
