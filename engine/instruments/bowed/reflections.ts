// The reflection functions of the string on either side of the bow: the 1983 paper, Appendix B.
import { Complex, ONE } from '../../dsp/complex.ts';
import { clamp } from '../../dsp/math.ts';
import { bridgeResponse, bridgeTaps, type BridgeTails } from '../../resonators/bridge.ts';
import {
  shapeFromTaps,
  shapeTaps,
  singlePulse,
  type Placement,
  type Shape,
} from '../../resonators/drawn-reflection.ts';
import { stiffTaps } from '../../resonators/stiff-string.ts';
import {
  chainTaps,
  NO_TAPS,
  pulseTaps,
  responseOf,
  scaledTaps,
  sigmaOf,
  trimmed,
  type Taps,
} from '../../resonators/taps.ts';
import type { ReflectionSlot } from '../instrument.ts';
import type { BowedPatch } from './schema.ts';

export type End = 'bridge' | 'nut';

/** Times in steps for one kind of wave: round trips to the two ends, and one way between contact points. */
export type Delays = Record<End | 'gap', number>;

const PERIODS = [12, 32768] as const;

export const periodOf = ({ resonator }: BowedPatch, stretch: number): number =>
  clamp(resonator.period * stretch, ...PERIODS);

export function delaysOf({ exciter }: BowedPatch, period: number): Delays {
  const gaps = exciter.contacts - 1;
  const gap = gaps === 0 ? 0 : Math.max(1, (period * exciter.width) / (2 * gaps));
  // Rounding returns a position such as 15/139 to its whole number of steps.
  const bridge = Math.max(1, Math.round(period * exciter.position * 1e9) / 1e9 - gap * gaps);
  return { bridge, nut: Math.max(1, period - bridge - 2 * gap * gaps), gap };
}

const placementOf = (period: number, delay: number): Placement => ({
  unit: period,
  offset: delay,
  earliest: 1,
});

export function transverseTaps(patch: BowedPatch, end: End, period: number): Taps {
  const { resonator } = patch;
  const delay = delaysOf(patch, period)[end];
  const kept = 1 - Math.abs(resonator[`${end}Transfer`]);
  const shape = resonator[`${end}Shape`];
  if (shape) return scaledTaps(shapeTaps(shape, placementOf(period, delay)), kept);
  const area = -kept * resonator[`${end}Reflection`];
  if (resonator[end] === 'stiff') return scaledTaps(stiffTaps(delay, period, resonator.stiffness), area);
  return pulseTaps(delay, resonator[end] === 'gaussian' ? sigmaOf(resonator.width * period) : 0, area, 1);
}

/** The torsional pulse's width follows the note, so that every note has the same damping a period. */
function torsionalPulse({ resonator }: BowedPatch, period: number, delay: number, area: number): Taps {
  const sigma = (resonator.torsionWidth * period) / resonator.period / Math.SQRT2;
  return area === 0 ? NO_TAPS : pulseTaps(delay, sigma, area, 1);
}

export function torsionalTaps(patch: BowedPatch, end: End, period: number): Taps {
  const { resonator } = patch;
  const area = -(1 - Math.abs(resonator[`${end}Transfer`])) * resonator.torsionReflection;
  return torsionalPulse(patch, period, delaysOf(patch, period / resonator.torsionSpeed)[end], area);
}

/** s of (B7) for waves normalised to their power, which makes it equal to s′, as (B12) requires. */
export function transferTaps(patch: BowedPatch, end: End, period: number): Taps {
  const { resonator } = patch;
  const delay = (delaysOf(patch, period)[end] + delaysOf(patch, period / resonator.torsionSpeed)[end]) / 2;
  return torsionalPulse(patch, period, delay, resonator[`${end}Transfer`] * resonator.torsionReflection);
}

export function bridgeTails({ resonator, rate }: BowedPatch): BridgeTails {
  return {
    share: resonator.bridge === 'cremer' && !resonator.bridgeShape ? resonator.cremerShare : 0,
    time: resonator.cremerTime,
    admittance: resonator.bridgeAdmittance,
    cycles: resonator.bridgeFrequency / rate,
    quality: resonator.bridgeQ,
  };
}

/** r̂ of the bridge side and of the nut side, against Hz. */
export function endResponses(
  patch: BowedPatch,
  wave: 'transverse' | 'torsional',
): (hz: number) => [Complex, Complex] {
  const tapsOf = wave === 'transverse' ? transverseTaps : torsionalTaps;
  const [bridge, nut] = (['bridge', 'nut'] as const).map((end) => tapsOf(patch, end, patch.resonator.period));
  const tails = bridgeTails(patch);
  const { gap } = delaysOf(
    patch,
    patch.resonator.period / (wave === 'transverse' ? 1 : patch.resonator.torsionSpeed),
  );
  return (hz) => {
    const cycles = hz / patch.rate;
    const underBow = Complex.polar(1, -2 * Math.PI * cycles * gap * (patch.exciter.contacts - 1));
    const pulse = responseOf(bridge, cycles).times(underBow);
    return [
      wave === 'transverse' ? pulse.times(bridgeResponse(tails, cycles)) : pulse,
      responseOf(nut, cycles).times(underBow),
    ];
  };
}

/** The surface velocity for unit force at the bow's centre, in units of ½Y. It leaves out the transfer functions. */
export function bowPointAdmittance(patch: BowedPatch): (hz: number) => Complex {
  const [transverse, torsional] = [endResponses(patch, 'transverse'), endResponses(patch, 'torsional')];
  const driven = ([left, right]: [Complex, Complex]): Complex =>
    ONE.plus(left)
      .times(ONE.plus(right))
      .over(new Complex(1 + 1e-12).minus(left.times(right)));
  return (hz) => driven(transverse(hz)).plus(driven(torsional(hz)).scaled(patch.resonator.torsion));
}

const withTails = (pulse: Taps, tails: BridgeTails): Taps =>
  trimmed(chainTaps(pulse, bridgeTaps(tails)), 1e-9);

export function reflectionSlots(patch: BowedPatch): ReflectionSlot[] {
  const { resonator } = patch;
  const tails = bridgeTails(patch);
  // A drawing stands for the reflection before the transfer function takes its share.
  const whole = { ...patch, resonator: { ...resonator, bridgeTransfer: 0, nutTransfer: 0 } };
  return (['bridge', 'nut'] as const).map((end): ReflectionSlot => {
    const placement = placementOf(resonator.period, delaysOf(patch, resonator.period)[end]);
    const pulse = transverseTaps(whole, end, resonator.period);
    const drawn = resonator[`${end}Shape`];
    const copy = (): Shape => {
      const area = -resonator[`${end}Reflection`];
      if (resonator[end] === 'cremer')
        return shapeFromTaps(withTails(pulse, { ...tails, admittance: 0 }), placement);
      if (resonator[end] === 'stiff') return shapeFromTaps(pulse, placement);
      return singlePulse(0, resonator[end] === 'gaussian' ? resonator.width : 0, area);
    };
    return {
      label: end === 'bridge' ? 'Bridge' : 'Nut',
      path: `resonator.${end}Shape`,
      placement,
      taps: end === 'bridge' && !drawn ? withTails(pulse, tails) : pulse,
      drawn: drawn !== undefined,
      shape: () => drawn ?? copy(),
    };
  });
}
