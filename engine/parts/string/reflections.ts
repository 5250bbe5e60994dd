// The reflection functions of the string on either side of the bow: the 1983 paper, Appendix B. Times are in steps.
import { Complex } from '../../dsp/complex.ts';
import { clamp, TWO_PI } from '../../dsp/math.ts';
import {
  shapeFromTaps,
  singlePulse,
  writeShape,
  type Placement,
  type Shape,
} from '../../elements/drawn-reflection.ts';
import type { Wave } from '../../elements/strings.ts';
import { newTaps, sigmaOf, type TapBuffer } from '../../elements/tap-buffer.ts';
import { responseOf } from '../../elements/taps.ts';
import type { ReflectionSlot } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { bridgeOf, bridgeResponse, withTails } from './bridge.ts';
import type { TautString } from './schema.ts';
import { stiffTaps } from './stiffness.ts';

export type End = 'bridge' | 'nut';

const [SHORTEST_PERIOD, LONGEST_PERIOD] = [12, 32768];

export const periodOf = ({ roundTrip, oversampling }: Port, stretch: number): number =>
  clamp(roundTrip * stretch, SHORTEST_PERIOD * oversampling, LONGEST_PERIOD * oversampling);

/** One way between two contact points, for a wave that goes round the string in `period`. */
export const gapOf = ({ points, width }: Port, period: number): number =>
  points === 1 ? 0 : Math.max(1, (period * width) / (2 * (points - 1)));

/** The round trip to one end from the contact point nearest to it. */
function delayOf(port: Port, end: End, period: number): number {
  const underBow = gapOf(port, period) * (port.points - 1);
  // Rounding returns a position such as 15/139 to its whole number of steps.
  const bridge = Math.max(1, Math.round(period * port.position * 1e9) / 1e9 - underBow);
  return end === 'bridge' ? bridge : Math.max(1, period - bridge - 2 * underBow);
}

const transferAt = (spec: TautString, end: End): number =>
  end === 'bridge' ? spec.bridgeTransfer : spec.nutTransfer;
const reflectionAt = (spec: TautString, end: End): number =>
  end === 'bridge' ? spec.bridgeReflection : spec.nutReflection;
const shapeAt = (spec: TautString, end: End): Shape | undefined =>
  end === 'bridge' ? spec.bridgeShape : spec.nutShape;

export const hasTransfer = (spec: TautString): boolean => spec.bridgeTransfer !== 0 || spec.nutTransfer !== 0;

const placement: Placement = { unit: 0.5, offset: 0.5, earliest: 1 };

/** This and the two below write to `newTaps`. */
export function transverseTaps(spec: TautString, port: Port, end: End, period: number): TapBuffer {
  const delay = delayOf(port, end, period);
  const kept = 1 - Math.abs(transferAt(spec, end));
  const shape = shapeAt(spec, end);
  // The bridge belongs to the body, which stays where it is when the note changes.
  placement.unit = end === 'bridge' ? port.roundTrip : period;
  placement.offset = delay;
  if (shape) return writeShape(newTaps, shape, placement).scale(kept);
  const area = -kept * reflectionAt(spec, end);
  if (spec[end] === 'stiff') return newTaps.clear().add(stiffTaps(delay, period, spec.stiffness), area);
  return newTaps
    .clear()
    .addPulse(delay, spec[end] === 'gaussian' ? sigmaOf(spec.width * period) : 0, area, 1);
}

/** The torsional pulse's width follows the note, so that every note has the same damping a period. */
function torsionalPulse(spec: TautString, period: number, delay: number, area: number): TapBuffer {
  const sigma = (spec.torsionWidth * period) / spec.period / Math.SQRT2;
  return area === 0 ? newTaps.clear() : newTaps.clear().addPulse(delay, sigma, area, 1);
}

export function torsionalTaps(spec: TautString, port: Port, end: End, period: number): TapBuffer {
  const area = -(1 - Math.abs(transferAt(spec, end))) * spec.torsionReflection;
  return torsionalPulse(spec, period, delayOf(port, end, period / spec.torsionSpeed), area);
}

/** s of (B7) for waves normalised to their power, which makes it equal to s′, as (B12) requires. */
export function transferTaps(spec: TautString, port: Port, end: End, period: number): TapBuffer {
  const delay = (delayOf(port, end, period) + delayOf(port, end, period / spec.torsionSpeed)) / 2;
  return torsionalPulse(spec, period, delay, transferAt(spec, end) * spec.torsionReflection);
}

/** r̂ of the bridge side and of the nut side, against Hz. */
export function endResponses(spec: TautString, port: Port, wave: Wave): (hz: number) => [Complex, Complex] {
  const { rate, roundTrip, points } = port;
  const tapsOf = wave === 'transverse' ? transverseTaps : torsionalTaps;
  const [bridge, nut] = (['bridge', 'nut'] as const).map((end) => tapsOf(spec, port, end, roundTrip).taps());
  const tails = bridgeOf(spec, port);
  const gap = gapOf(port, roundTrip / (wave === 'transverse' ? 1 : spec.torsionSpeed));
  return (hz) => {
    const cycles = hz / rate;
    const underBow = Complex.polar(1, -TWO_PI * cycles * gap * (points - 1));
    const pulse = responseOf(bridge, cycles).times(underBow);
    return [
      wave === 'transverse' ? pulse.times(bridgeResponse(tails, cycles)) : pulse,
      responseOf(nut, cycles).times(underBow),
    ];
  };
}

export function reflectionSlots(spec: TautString, port: Port): ReflectionSlot[] {
  const tails = bridgeOf(spec, port);
  // A drawing stands for the reflection before the transfer function takes its share.
  const whole = { ...spec, bridgeTransfer: 0, nutTransfer: 0 };
  return (['bridge', 'nut'] as const).map((end): ReflectionSlot => {
    const pulse = transverseTaps(whole, port, end, port.roundTrip).taps();
    const own = { ...placement };
    const drawn = shapeAt(spec, end);
    const copy = (): Shape => {
      if (spec[end] === 'cremer') return shapeFromTaps(withTails(pulse, { ...tails, gain: 0 }), own);
      if (spec[end] === 'stiff') return shapeFromTaps(pulse, own);
      return singlePulse(0, spec[end] === 'gaussian' ? spec.width : 0, -reflectionAt(spec, end));
    };
    return {
      label: end === 'bridge' ? 'Bridge' : 'Nut',
      path: `resonator.${end}Shape`,
      placement: own,
      taps: end === 'bridge' && !drawn ? withTails(pulse, tails) : pulse,
      drawn: drawn !== undefined,
      shape: () => drawn ?? copy(),
    };
  });
}
