// Between pascals and millimetres and the scaled variables of Bilbao (2009), eq 7.
import { TWO_PI } from '../../dsp/math.ts';
import type { ReedConstants } from '../../exciters/beating-reed.ts';
import { airAt } from '../../resonators/bore/air.ts';
import type { Playing } from '../instrument.ts';
import type { BorePatch } from './schema.ts';

/** The paper's collision, which a real reed gets in proportion to its own stiffness. */
const COLLISION = { omega1: 632, alpha: 4, omega0: 23250 };

/** What one scaled unit is in the probes' units: Pa, L/s and mm for a real valve, and itself for a scaled one. */
export function unitsOf({ exciter, resonator }: BorePatch): {
  pressure: number;
  flow: number;
  gap: number;
  rest: number;
} {
  if (exciter.type === 'scaledValve') return { pressure: 1, flow: 1, gap: 1, rest: 0 };
  const { density, soundSpeed } = airAt(resonator);
  const gap = exciter.opening * exciter.embouchure;
  return {
    pressure: density * soundSpeed ** 2,
    flow: (soundSpeed * Math.PI * resonator.profile[0][1] ** 2) / 1000,
    gap,
    rest: gap,
  };
}

function restingConstants(patch: BorePatch): ReedConstants {
  const { exciter, resonator } = patch;
  if (exciter.type === 'scaledValve') return exciter;
  const { pressure } = unitsOf(patch);
  const entrance = Math.PI * resonator.profile[0][1] ** 2;
  const omega0 = TWO_PI * exciter.frequency;
  return {
    mouthPressure: exciter.mouthPressure / pressure,
    drive: (omega0 ** 2 * pressure) / exciter.closingPressure,
    flow: (Math.SQRT2 * exciter.width * exciter.opening) / entrance,
    sweep: (exciter.area * exciter.opening) / (1000 * airAt(resonator).soundSpeed * entrance),
    omega0,
    sigma0: (exciter.loss * omega0) / 2,
    omega1: exciter.blownOpen
      ? 0
      : COLLISION.omega1 * (omega0 / COLLISION.omega0) ** (2 / (COLLISION.alpha + 1)),
    alpha: COLLISION.alpha,
  };
}

export function reedConstants(patch: BorePatch, { gate, dynamic, stretch }: Playing): ReedConstants {
  const reed = restingConstants(patch);
  const { embouchure, blownOpen } = patch.exciter;
  const polarity = blownOpen ? -1 : 1;
  const tension = blownOpen ? 1 / stretch : 1;
  return {
    mouthPressure: reed.mouthPressure * gate * (blownOpen ? 2 ** dynamic : 1 + 0.2 * dynamic),
    drive: (polarity * reed.drive * tension ** 2) / embouchure,
    flow: reed.flow * embouchure,
    sweep: polarity * reed.sweep * embouchure,
    omega0: reed.omega0 * tension,
    sigma0: reed.sigma0 * tension,
    omega1: reed.omega1,
    alpha: reed.alpha,
  };
}
