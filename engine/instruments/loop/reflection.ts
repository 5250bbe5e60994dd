// The reflection function r(t) of each resonator of the loop.
import { Complex, ZERO } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { LIMITS } from '../../limits.ts';
import {
  shapeEnd,
  shapeFromTaps,
  shapeTaps,
  singlePulse,
  type Placement,
} from '../../resonators/drawn-reflection.ts';
import {
  heightOf,
  LOWEST_PLAYED_HZ,
  peakIndices,
  playedResonance,
  refinePeak,
} from '../../resonators/resonances.ts';
import { pulseTaps, responseOf, sigmaOf, spectrumOf, type Taps } from '../../resonators/taps.ts';
import {
  cylinderReflectance,
  delayLineTaps,
  steppedConeReflectance,
  tubeTaps,
} from '../../resonators/tubes.ts';
import type { ReflectionSlot } from '../instrument.ts';
import type { LoopPatch, Resonator } from './schema.ts';

const SHORTEST_ROUND_TRIP = 2;

const placementFor = (roundTrip: number): Placement => ({ unit: roundTrip, offset: 0, earliest: 0 });

/** The closed form, against frequency over the first resonance, for the resonators that are defined by one. */
function closedForm(resonator: Resonator): ((f: number) => Complex) | undefined {
  if (resonator.shape) return undefined;
  if (resonator.type === 'cylinder')
    return (f) => cylinderReflectance(f, resonator.eta, resonator.dispersion);
  if (resonator.type === 'steppedCone')
    return (f) => steppedConeReflectance(f, resonator.eta, resonator.steps);
  return undefined;
}

export function tapsOf({ resonator, rate }: LoopPatch, stretch = 1): Taps {
  // A note or a gesture must not stretch the function far past the limit on its length.
  const longest =
    (2 * LIMITS.reflectionSeconds * rate) / (resonator.shape ? Math.max(shapeEnd(resonator.shape), 1e-9) : 1);
  const roundTrip = Math.min(Math.max(resonator.roundTrip * stretch, SHORTEST_ROUND_TRIP), longest);
  if (resonator.shape) return shapeTaps(resonator.shape, placementFor(roundTrip));
  if (resonator.type === 'gaussian')
    return pulseTaps(roundTrip, sigmaOf(resonator.width * roundTrip), resonator.area);
  if (resonator.type === 'delayLine') return delayLineTaps(roundTrip, resonator.pole, resonator.gain);
  return tubeTaps(closedForm(resonator) as (f: number) => Complex, roundTrip);
}

export function reflectanceOfLoop(patch: LoopPatch): (hz: number) => Complex {
  const { resonator, rate } = patch;
  const exact = closedForm(resonator);
  if (exact) return (hz) => exact((2 * resonator.roundTrip * hz) / rate);
  const taps = tapsOf(patch);
  const linear = (hz: number): Complex => (hz > rate / 2 ? ZERO : responseOf(taps, hz / rate));
  if (resonator.termination === 'none') return linear;
  const a = new Complex((resonator.a1 + resonator.a2) / 2);
  return (hz) => {
    const delay = Complex.polar(1, (-TWO_PI * hz) / rate);
    return linear(hz).times(a.plus(delay).over(new Complex(1).plus(a.times(delay))));
  };
}

export function frequencyOfLoop(patch: LoopPatch): number {
  const { resonator, rate } = patch;
  const quarterWave = rate / (2 * resonator.roundTrip);
  if (!resonator.shape && resonator.type === 'gaussian')
    return resonator.area > 0 ? 2 * quarterWave : quarterWave;
  if (!resonator.shape && resonator.type !== 'delayLine') return quarterWave;
  const spectrum = spectrumOf(tapsOf(patch), 16384);
  const binHz = rate / (2 * (spectrum.length - 1));
  const heights = spectrum.map(heightOf);
  const played = playedResonance(
    peakIndices(heights)
      .map((k) => ({ frequency: k * binHz, height: heights[k] }))
      .filter(({ frequency }) => frequency > Math.min(LOWEST_PLAYED_HZ, quarterWave / 2)),
  );
  if (!played) return quarterWave;
  return refinePeak(reflectanceOfLoop(patch), played.frequency - binHz, played.frequency + binHz).frequency;
}

export function reflectionSlot(patch: LoopPatch): ReflectionSlot {
  const { resonator } = patch;
  const placement = placementFor(resonator.roundTrip);
  const taps = tapsOf(patch);
  return {
    label: 'Tube',
    path: 'resonator.shape',
    placement,
    taps,
    drawn: resonator.shape !== undefined,
    shape: () =>
      resonator.shape ??
      (resonator.type === 'gaussian'
        ? singlePulse(1, resonator.width, resonator.area)
        : shapeFromTaps(taps, placement)),
  };
}
