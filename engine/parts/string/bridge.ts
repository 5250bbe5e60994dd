// The bridge's recursions: their coefficients, which the step and the frequency response both use.
import { Complex, ONE } from '../../dsp/complex.ts';
import { nextPowerOfTwo, TWO_PI } from '../../dsp/math.ts';
import { responseOf, signalOf, trimmed, type Taps } from '../../elements/taps.ts';
import type { BridgeState } from '../../kernels/generated/records.ts';
import type { Port } from '../../port/port.ts';
import type { TautString } from './schema.ts';

export type Bridge = Pick<BridgeState, 'share' | 'pole' | 'gain' | 'turnRe' | 'turnIm'>;

/** A plot shows Cremer's tail for this many time constants, and the resonance for this many. */
const [TAIL_SHOWN, RINGING_SHOWN] = [20, 3];

export function bridgeOf(
  spec: TautString,
  { rate, oversampling }: Port,
  into: Bridge = { share: 0, pole: 0, gain: 0, turnRe: 0, turnIm: 0 },
): Bridge {
  const angle = (TWO_PI * spec.bridgeFrequency) / rate;
  const decay = Math.exp(-angle / (2 * spec.bridgeQ));
  into.share = spec.bridge === 'cremer' && !spec.bridgeShape ? spec.cremerShare : 0;
  into.pole = Math.exp(-1 / (spec.cremerTime * oversampling));
  into.gain = 2 * spec.bridgeAdmittance * angle;
  into.turnRe = decay * Math.cos(angle);
  into.turnIm = decay * Math.sin(angle);
  return into;
}

/** What the recursions make of a unit pulse, at a frequency in cycles a step. */
export function bridgeResponse({ share, pole, gain, turnRe, turnIm }: Bridge, cycles: number): Complex {
  const delay = Complex.polar(1, -TWO_PI * cycles);
  const recursion = (root: Complex): Complex => ONE.over(ONE.minus(root.times(delay)));
  const tail = delay.times(recursion(new Complex(pole))).scaled(1 - pole);
  const ringing = recursion(new Complex(turnRe, turnIm)).plus(recursion(new Complex(turnRe, -turnIm)));
  return new Complex(1 - share).plus(tail.scaled(share)).minus(ringing.minus(ONE).scaled(gain / 2));
}

/** A pulse followed by its tails, written out from that response for display and editing. */
export function withTails(pulse: Taps, bridge: Bridge): Taps {
  const tail = bridge.share > 0 ? -TAIL_SHOWN / Math.log(bridge.pole) : 0;
  const ringing = bridge.gain > 0 ? -RINGING_SHOWN / Math.log(Math.hypot(bridge.turnRe, bridge.turnIm)) : 0;
  const length = pulse.weights.length + Math.ceil(Math.max(tail, ringing));
  // The period is long enough for what wraps round to have died away.
  const signal = signalOf(
    (cycles) => responseOf({ ...pulse, delay: 0 }, cycles).times(bridgeResponse(bridge, cycles)),
    nextPowerOfTwo(3 * length + 2),
  );
  return trimmed({ delay: pulse.delay, weights: signal.slice(0, length) }, 1e-9);
}
