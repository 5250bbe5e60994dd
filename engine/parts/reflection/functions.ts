// The reflection function r(t), its spectrum and its first resonance, for each way of stating it.
import { Complex, ZERO } from '../../dsp/complex.ts';
import { TWO_PI } from '../../dsp/math.ts';
import { allpassLag } from '../../elements/allpass/allpass.ts';
import { oversampledCoefficient } from '../../elements/allpass/spring.ts';
import {
  shapeEnd,
  shapeFromTaps,
  singlePulse,
  writeShape,
  type Placement,
} from '../../elements/drawn-reflection.ts';
import {
  heightOf,
  LOWEST_PLAYED_HZ,
  peakIndices,
  playedResonance,
  refinePeak,
} from '../../elements/resonances.ts';
import { newTaps, sigmaOf, type TapBuffer } from '../../elements/tap-buffer.ts';
import { NO_TAPS, responseOf, spectrumOf, type Taps } from '../../elements/taps.ts';
import { LIMITS } from '../../limits.ts';
import type { ReflectionSlot } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import type { Reflection } from './schema.ts';
import { tubeReflectance, writeDelayLine, writeTube, type Tube } from './tubes.ts';

const SHORTEST_ROUND_TRIP = 2;

const isTube = (spec: Reflection): spec is Tube =>
  !spec.shape && (spec.type === 'cylinder' || spec.type === 'steppedCone');

const placement: Placement = { unit: 0.5, offset: 0, earliest: 0 };

export function writeReflection(into: TapBuffer, spec: Reflection, port: Port, stretch: number): TapBuffer {
  // A note or a gesture must not stretch the function far past the limit on its length.
  const longest =
    (2 * LIMITS.reflectionSeconds * port.rate) / (spec.shape ? Math.max(shapeEnd(spec.shape), 1e-9) : 1);
  const roundTrip = Math.min(Math.max(port.roundTrip * stretch, SHORTEST_ROUND_TRIP), longest);
  placement.unit = roundTrip;
  if (spec.shape) return writeShape(into, spec.shape, placement);
  if (spec.type === 'gaussian')
    return into.clear().addPulse(roundTrip, sigmaOf(spec.width * roundTrip), spec.area);
  if (spec.type === 'delayLine')
    return writeDelayLine(into, roundTrip, spec.pole, spec.gain, port.oversampling);
  return writeTube(into, spec, roundTrip, port.oversampling);
}

export const reflectionTaps = (spec: Reflection, port: Port): Taps =>
  writeReflection(newTaps, spec, port, 1).taps();

export function reflectanceOfReflection(spec: Reflection, port: Port): (hz: number) => Complex {
  const { rate, roundTrip } = port;
  const taps = isTube(spec) ? NO_TAPS : reflectionTaps(spec, port);
  const linear = (hz: number): Complex =>
    isTube(spec)
      ? tubeReflectance(spec, (2 * roundTrip * hz) / rate)
      : hz > rate / 2
        ? ZERO
        : responseOf(taps, hz / rate);
  if (spec.termination === 'none') return linear;
  const a = oversampledCoefficient((spec.a1 + spec.a2) / 2, port.oversampling);
  return (hz) => linear(hz).times(Complex.polar(1, -allpassLag(a, (TWO_PI * hz) / rate)));
}

export function frequencyOfReflection(spec: Reflection, port: Port): number {
  const quarterWave = port.rate / (2 * port.roundTrip);
  if (!spec.shape && spec.type === 'gaussian') return spec.area > 0 ? 2 * quarterWave : quarterWave;
  if (!spec.shape && spec.type !== 'delayLine') return quarterWave;
  const spectrum = spectrumOf(reflectionTaps(spec, port), 16384 * port.oversampling);
  const binHz = port.rate / (2 * (spectrum.length - 1));
  const heights = spectrum.map(heightOf);
  const played = playedResonance(
    peakIndices(heights)
      .map((k) => ({ frequency: k * binHz, height: heights[k] }))
      .filter(({ frequency }) => frequency > Math.min(LOWEST_PLAYED_HZ, quarterWave / 2)),
  );
  if (!played) return quarterWave;
  return refinePeak(reflectanceOfReflection(spec, port), played.frequency - binHz, played.frequency + binHz)
    .frequency;
}

export function reflectionSlot(spec: Reflection, port: Port): ReflectionSlot {
  const own = { ...placement, unit: port.roundTrip };
  const taps = reflectionTaps(spec, port);
  return {
    label: 'Tube',
    path: 'resonator.shape',
    unitPath: 'resonator.roundTrip',
    placement: own,
    taps,
    drawn: spec.shape !== undefined,
    shape: () =>
      spec.shape ??
      (spec.type === 'gaussian' ? singlePulse(1, spec.width, spec.area) : shapeFromTaps(taps, own)),
  };
}
