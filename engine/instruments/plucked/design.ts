// The filters of the string loop in Pierce & Van Duyne (1997), Fig 8, from what the user asks of them.
import { clamp, TWO_PI } from '../../dsp/math.ts';
import { allpassLag } from '../../elements/allpass/allpass.ts';
import { oversampledCoefficient } from '../../elements/allpass/spring.ts';
import type { PluckedPatch } from './schema.ts';

const TREBLE_HZ = 4000;
const SHORTEST_DELAY = 2.5;
const LONGEST_PERIOD = 1e5;
/** A stronger loss would need a pole so near 1 that it would detune the string. */
const LEAST_TREBLE_GAIN = 0.05;

/** The loss filter is gain·((1 − zero) + zero·z⁻¹)·(1 − pole)/(1 − pole·z⁻¹). */
export class LoopDesign {
  /** In steps. */
  delay = 0;
  period = 0;
  gain = 1;
  zero = 0;
  pole = 0;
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

/** Sets the loss filter for a loop of this delay in samples, run at `oversampling` times the patch's rate. */
function setLoss(
  into: LoopDesign,
  { resonator, rate }: PluckedPatch,
  delay: number,
  oversampling: number,
): void {
  into.gain = resonator.lossless ? 1 : gainPerPeriod(delay, rate, resonator.decay);
  into.zero = into.pole = 0;
  if (resonator.lossless) return;
  const angle = trebleAngle(rate) / oversampling;
  const wanted = clamp(gainPerPeriod(delay, rate, resonator.trebleDecay) / into.gain, LEAST_TREBLE_GAIN, 1);
  // The zero does as much as it can, and the pole the rest.
  into.zero = (1 - Math.sqrt(Math.max(0, 1 - (2 * (1 - wanted ** 2)) / (1 - Math.cos(angle))))) / 2;
  const rest = (wanted / zeroGain(into.zero, angle)) ** 2;
  if (into.zero < 0.5 || rest >= 1) return;
  const half = (1 - rest * Math.cos(angle)) / (1 - rest);
  into.pole = half - Math.sqrt(half * half - 1);
}

/** The phase delay in steps of everything but the delay line, for a loop of this period. */
function filterDelay(
  { resonator }: PluckedPatch,
  { zero, pole }: LoopDesign,
  period: number,
  oversampling: number,
): number {
  const angle = TWO_PI / period;
  const sin = Math.sin(angle);
  const cos = Math.cos(angle);
  const mean = oversampledCoefficient((resonator.a1 + resonator.a2) / 2, oversampling);
  const spring = resonator.filter === 'square' ? 0 : allpassLag(mean, angle);
  const loss = Math.atan2(zero * sin, 1 - zero + zero * cos) + Math.atan2(pole * sin, 1 - pole * cos);
  const detuning = allpassLag(oversampledCoefficient(resonator.detuning, oversampling), angle);
  return (spring + loss + resonator.detuners * detuning) / angle;
}

/** In samples: the delay line's, and the filters' at that pitch, by bisection. */
function ownPeriod(patch: PluckedPatch, scratch: LoopDesign): number {
  const { delay } = patch.resonator;
  setLoss(scratch, patch, delay, 1);
  let low = delay;
  let high = 10 * delay + 1000;
  for (let count = 0; count < 45; count++) {
    const period = (low + high) / 2;
    if (period < delay + filterDelay(patch, scratch, period, 1)) low = period;
    else high = period;
  }
  return (low + high) / 2;
}

export function designLoop(patch: PluckedPatch, stretch: number, into = new LoopDesign()): LoopDesign {
  const { oversampling } = patch;
  into.delay = patch.resonator.delay;
  into.period = ownPeriod(patch, into);
  if (stretch === 1 && oversampling === 1) return into;
  into.period = clamp(into.period * stretch, SHORTEST_DELAY, LONGEST_PERIOD) * oversampling;
  setLoss(into, patch, Math.max(into.delay * stretch, SHORTEST_DELAY), oversampling);
  into.delay = Math.max(SHORTEST_DELAY, into.period - filterDelay(patch, into, into.period, oversampling));
  return into;
}
