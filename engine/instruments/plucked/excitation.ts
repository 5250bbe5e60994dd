import { curveAt, type Handle } from '../../curves/spline.ts';
import { smoothstep, TWO_PI } from '../../dsp/math.ts';
import { LOUDEST } from '../../elements/playing.ts';
import type { PluckedPatch, Plucker } from './schema.ts';

const BURST_HARMONICS = [1, 2, 4, 5];

/** The string's displacement before it is let go, from 0 to 1 along it. */
export function initialShape(pluck: Extract<Plucker, { type: 'pluck' }>): Handle[] {
  return (
    pluck.curve ?? [
      [0, 0],
      [pluck.position, 1],
      [1, 0],
    ]
  );
}

/** The force wave that is fed into the loop, over about one period. */
export function excitationOf(
  { exciter, oversampling }: PluckedPatch,
  period: number,
  dynamic: number,
): Float64Array {
  const strength = exciter.strength * 2 ** (LOUDEST.stroke * dynamic);
  if (exciter.type === 'burst') {
    const length = exciter.length * oversampling;
    return Float64Array.from({ length }, (_, n) =>
      BURST_HARMONICS.reduce((total, m) => total + (strength * Math.sin((TWO_PI * m * n) / length)) / m, 0),
    );
  }
  // A string let go from rest carries half its slope each way. Round the loop, its shape continues inverted.
  const shape = initialShape(exciter);
  const [left, right] = [curveAt(shape, 0), curveAt(shape, 1)];
  const displacement = (place: number): number => {
    const x = place - 2 * Math.round(place / 2);
    const along = Math.abs(x);
    return Math.sign(x) * (curveAt(shape, along) - left - (right - left) * along);
  };
  const width = Math.max(exciter.softness * 2 ** -dynamic, (4 * oversampling) / period);
  const slope = (place: number): number =>
    (displacement(place + width / 2) - displacement(place - width / 2)) / width;
  // The end overlaps the start one period later, and the two fades add up to one.
  const overlap = Math.min(period / 2, width * period);
  return Float64Array.from({ length: Math.ceil(period + overlap) }, (_, n) => {
    const window = smoothstep(Math.min(1, n / overlap)) - smoothstep(Math.max(0, n - period) / overlap);
    const place = (2 * n) / period;
    return (strength * window * (slope(place - width / 4) + slope(place + width / 4))) / 8;
  });
}
