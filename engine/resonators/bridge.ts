import { Complex, ONE } from '../dsp/complex.ts';
import { TWO_PI } from '../dsp/math.ts';
import type { Taps } from './taps.ts';

/** The parts of a bridge's reflection that are computed by recursion. Times are in steps. */
export interface BridgeTails {
  /** Cremer's spring and dashpot: this share of the pulse returns as an exponential. */
  share: number;
  time: number;
  /** A light resonance, as in the 1983 Fig 15: its admittance ratio ε, frequency in cycles a step, and Q. */
  admittance: number;
  cycles: number;
  quality: number;
}

const rotationOf = ({ cycles, quality }: BridgeTails): Complex =>
  Complex.polar(Math.exp((-Math.PI * cycles) / quality), TWO_PI * cycles);

const resonanceGain = ({ admittance, cycles }: BridgeTails): number => 2 * admittance * TWO_PI * cycles;

/** The constants of the recursions, in the order that the kernel's `setBridge` takes them. */
export function bridgeRecursion(tails: BridgeTails): [number, number, number, number, number] {
  const { re, im } = rotationOf(tails);
  return [tails.share, Math.exp(-1 / tails.time), resonanceGain(tails), re, im];
}

/** What the recursions make of a unit pulse, written out for display and editing. */
export function bridgeTaps(tails: BridgeTails): Taps {
  const { share, time, cycles, quality, admittance } = tails;
  const pole = Math.exp(-1 / time);
  const ringing = admittance > 0 ? (3 * quality) / (Math.PI * cycles) : 0;
  const weights = Float64Array.from(
    { length: 1 + Math.ceil(Math.max(share > 0 ? 20 * time : 0, ringing)) },
    (_, k) => {
      const resonance =
        resonanceGain(tails) * Math.exp((-Math.PI * cycles * k) / quality) * Math.cos(TWO_PI * cycles * k);
      return k === 0 ? 1 - share - resonance / 2 : share * (1 - pole) * pole ** (k - 1) - resonance;
    },
  );
  return { delay: 0, weights };
}

/** The same at a frequency in cycles a step. */
export function bridgeResponse(tails: BridgeTails, cycles: number): Complex {
  const delay = Complex.polar(1, -TWO_PI * cycles);
  const pole = Math.exp(-1 / tails.time);
  const tail = delay.scaled(1 - pole).over(ONE.minus(delay.scaled(pole)));
  const turn = rotationOf(tails);
  const ringing = [turn, turn.conjugate()].map((root) => ONE.over(ONE.minus(root.times(delay))));
  const resonance = ringing[0]
    .plus(ringing[1])
    .minus(ONE)
    .scaled(resonanceGain(tails) / 2);
  return new Complex(1 - tails.share).plus(tail.scaled(tails.share)).minus(resonance);
}
