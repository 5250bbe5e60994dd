// The filters of the string loop in Pierce & Van Duyne (1997), Fig 8, from what the user asks of them.
import { bisect, TWO_PI } from '../../dsp/math.ts';
import type { PluckedPatch } from './schema.ts';

const TREBLE_HZ = 4000;
const SHORTEST_DELAY = 2.5;

/** The loss filter is gain·((1 − zero) + zero·z⁻¹)·(1 − pole)/(1 − pole·z⁻¹). */
export interface LoopDesign {
  delay: number;
  period: number;
  gain: number;
  zero: number;
  pole: number;
}

const trebleAngle = (rate: number): number => TWO_PI * Math.min(TREBLE_HZ / rate, 0.4);
const zeroGain = (zero: number, angle: number): number =>
  Math.sqrt(1 - 2 * zero * (1 - zero) * (1 - Math.cos(angle)));
const gainPerPeriod = (period: number, rate: number, decay: number): number =>
  10 ** ((-3 * period) / (rate * decay));

/** The decay times at which a loop of this delay has the loss filter gain·((1 − zero) + zero·z⁻¹). */
export function decaysFor(
  delay: number,
  rate: number,
  gain: number,
  zero: number,
): { decay: number; trebleDecay: number } {
  const decayOf = (perPeriod: number): number => (-3 * delay) / (rate * Math.log10(perPeriod));
  return { decay: decayOf(gain), trebleDecay: decayOf(gain * zeroGain(zero, trebleAngle(rate))) };
}

function lossFilter(
  { resonator, rate }: PluckedPatch,
  delay: number,
): Pick<LoopDesign, 'gain' | 'zero' | 'pole'> {
  if (resonator.lossless) return { gain: 1, zero: 0, pole: 0 };
  const gain = gainPerPeriod(delay, rate, resonator.decay);
  const angle = trebleAngle(rate);
  const wanted = Math.max(0.05, Math.min(1, gainPerPeriod(delay, rate, resonator.trebleDecay) / gain));
  // The zero does as much as it can, and the pole the rest.
  const zero = (1 - Math.sqrt(Math.max(0, 1 - (2 * (1 - wanted ** 2)) / (1 - Math.cos(angle))))) / 2;
  const rest = (wanted / zeroGain(zero, angle)) ** 2;
  if (zero < 0.5 || rest >= 1) return { gain, zero, pole: 0 };
  const half = (1 - rest * Math.cos(angle)) / (1 - rest);
  return { gain, zero, pole: half - Math.sqrt(half * half - 1) };
}

const allpassLag = (a: number, angle: number): number =>
  angle - 2 * Math.atan2(a * Math.sin(angle), 1 + a * Math.cos(angle));

/** The phase delay in steps of everything but the delay line, for a loop of this period. */
function filterDelay(
  { resonator }: PluckedPatch,
  { zero, pole }: Pick<LoopDesign, 'zero' | 'pole'>,
  period: number,
): number {
  const angle = TWO_PI / period;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const spring = resonator.filter === 'square' ? 0 : allpassLag((resonator.a1 + resonator.a2) / 2, angle);
  const loss = Math.atan2(zero * sin, 1 - zero + zero * cos) + Math.atan2(pole * sin, 1 - pole * cos);
  return (spring + loss + resonator.detuners * allpassLag(resonator.detuning, angle)) / angle;
}

export function designLoop(patch: PluckedPatch, stretch: number): LoopDesign {
  const own = patch.resonator.delay;
  const ownLoss = lossFilter(patch, own);
  const ownPeriod = bisect(
    (period) => period < own + filterDelay(patch, ownLoss, period),
    own,
    10 * own + 1000,
    45,
  );
  if (stretch === 1) return { ...ownLoss, delay: own, period: ownPeriod };
  const period = Math.min(Math.max(ownPeriod * stretch, SHORTEST_DELAY), 1e5);
  const loss = lossFilter(patch, Math.max(own * stretch, SHORTEST_DELAY));
  return { ...loss, period, delay: Math.max(SHORTEST_DELAY, period - filterDelay(patch, loss, period)) };
}
