// Linear analysis of the state of rest: whether a small disturbance grows, and at what pitch.
import { Complex, impedanceOf, ONE, ZERO } from '../../dsp/complex.ts';
import { bisect, spaced } from '../../dsp/math.ts';
import type { Coupling } from '../../instruments/instrument.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import { withValue } from '../../patch/paths.ts';
import type { Patch } from '../../patch/schema.ts';
import { flowSlopes } from './balance.ts';

export interface Rest {
  /** The steady value of q. */
  level: number;
  /** What one round trip multiplies the most favoured small oscillation by. Above 1 it grows. */
  gain: number;
  frequency: number;
}

const HARMONICS_SEARCHED = 10;
const POINTS = 320;
const MODE_POINTS = 30;

/** The steady q nearest to zero. */
function restLevel(coupling: Coupling): number {
  const { re: reflectance } = coupling.reflectance(0);
  const { re: response } = coupling.response(0);
  const miss = (p: number): number =>
    (1 - reflectance) * p - (1 + reflectance) * coupling.flow(p, response * p);
  const sign = Math.sign(miss(0));
  for (let reach = 1e-6 * coupling.amplitude; sign !== 0 && reach < 100 * coupling.amplitude; reach *= 2) {
    const beyond = [reach, -reach].find((p) => Math.sign(miss(p)) !== sign);
    if (beyond !== undefined) return bisect((p) => Math.sign(miss(p)) === sign, 0, beyond);
  }
  return 0;
}

/** The exciter's flow for a small q about the state of rest. */
function linearised(coupling: Coupling): {
  level: number;
  byP: number;
  byX: number;
  slope: (hz: number) => Complex;
} {
  const level = restLevel(coupling);
  const [[byP], [byX]] = flowSlopes(
    coupling,
    Float64Array.of(level),
    Float64Array.of(level * coupling.response(0).re),
  );
  const slope = (hz: number): Complex =>
    new Complex(byP)
      .plus(
        coupling
          .response(hz)
          .times(coupling.filter?.(hz) ?? ONE)
          .scaled(byX),
      )
      .plus(coupling.admittance?.(hz) ?? ZERO);
  return { level, byP, byX, slope };
}

/** The gain round the loop of the mode that lies in this band, which grows if that is above 1, and its frequency. */
export function modeAtRest(
  coupling: Coupling,
  low: number,
  high: number,
): { gain: number; frequency: number } {
  const { slope } = linearised(coupling);
  const loop = (hz: number): Complex => slope(hz).times(impedanceOf(coupling.reflectance(hz)));
  const grid = spaced(low, high, MODE_POINTS);
  const values = grid.map(loop);
  const crossings = grid.slice(1).flatMap((upper, i) => {
    if (!(values[i].im > 0 && values[i + 1].im <= 0)) return [];
    const frequency = bisect((hz) => loop(hz).im > 0, grid[i], upper, 12);
    return [{ gain: loop(frequency).re, frequency }];
  });
  return crossings.reduce((best, each) => (each.gain > best.gain ? each : best), { gain: 0, frequency: NaN });
}

export function analyseRest(coupling: Coupling, nominalHz: number): Rest {
  const { level, byP, byX, slope } = linearised(coupling);
  const roundTrip = (hz: number): Complex => {
    const own = slope(hz);
    return coupling.reflectance(hz).times(ONE.plus(own)).over(ONE.minus(own));
  };
  const grid = spaced(nominalHz / 8, HARMONICS_SEARCHED * nominalHz, POINTS);
  // A jet that is stronger than the wave impedance at every frequency would oscillate even on an endless tube, and a
  // round trip then says nothing. The loop through the impedance still does.
  const overpowering =
    !coupling.filter &&
    byP <= 1 &&
    grid.every((hz) => slope(hz).magnitude > 1) &&
    Math.abs(byX) > Math.abs(byP);
  const loop = overpowering
    ? (hz: number): Complex => slope(hz).times(impedanceOf(coupling.reflectance(hz)))
    : roundTrip;
  // An oscillation can stand wherever a round trip brings it back in phase.
  const values = grid.map(loop);
  let best = { gain: 0, frequency: nominalHz };
  for (let i = 1; i < POINTS; i++) {
    if (!(values[i - 1].im > 0 && values[i].im <= 0 && values[i - 1].re + values[i].re > 0)) continue;
    const frequency = bisect((hz) => loop(hz).im > 0, grid[i - 1], grid[i], 24);
    const gain = loop(frequency).re;
    // Without losses every register has the same gain, and the lowest is the one that is meant.
    if (gain > best.gain * (1 + 1e-9)) best = { gain, frequency };
  }
  // A curve steeper than the load line puts the rest point on a middle intersection, which cannot last.
  return { level, ...best, gain: byP > 1 ? Infinity : best.gain };
}

/** Undefined for instruments that are not self-sustained. */
export function restOf(patch: Patch): Rest | undefined {
  const instrument = instrumentOf(patch);
  const coupling = instrument.coupling(patch);
  return typeof coupling === 'string' ? undefined : analyseRest(coupling, instrument.frequency(patch));
}

export interface Threshold {
  value: number;
  frequency: number;
  /** The state of rest is unstable above this value, rather than below it. */
  growsAbove: boolean;
}

/** The values of a parameter at which the state of rest gains or loses its stability. */
export function findThresholds(
  patch: Patch,
  name: string,
  from: number,
  to: number,
  points = 13,
): Threshold[] {
  const rest = (value: number): Rest | undefined => restOf(withValue(patch, name, value));
  const grows = (value: number): boolean => (rest(value)?.gain ?? 0) > 1;
  const grid = spaced(Math.min(from, to), Math.max(from, to), points);
  const growing = grid.map(grows);
  return grid.slice(1).flatMap((upper, i) => {
    if (growing[i] === growing[i + 1]) return [];
    const value = bisect((x) => grows(x) === growing[i], grid[i], upper, 20);
    const unstableSide = value + (growing[i] ? -1 : 1) * 1e-6 * (upper - grid[i]);
    return [{ value, frequency: rest(unstableSide)?.frequency ?? NaN, growsAbove: growing[i + 1] }];
  });
}
