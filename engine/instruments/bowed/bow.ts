// The bow's friction curve.
import { characteristic, type Characteristic } from '../../exciters/characteristic.ts';
import { hyperbolicFriction, piecewiseFriction } from '../../exciters/friction.ts';
import { piecesFromHandles, spansOf, type Pieces } from '../../exciters/pieces.ts';
import { AT_REST, type Playing } from '../instrument.ts';
import type { Bow, BowedPatch } from './schema.ts';

export function frictionOf(bow: Bow): Pieces {
  if (bow.curve) return piecesFromHandles(bow.curve);
  return bow.friction === 'hyperbolic'
    ? hyperbolicFriction(bow.staticFriction, bow.dynamicFriction, 1 - bow.vMid)
    : piecewiseFriction(bow.staticFriction, bow.dynamicFriction, bow.knee);
}

/** A stroke starts with the bow pressed on the string and gathering speed, and ends with the bow lifting. */
export function strokeOf(bow: Bow, { gate, onset, dynamic }: Playing): { shift: number; scale: number } {
  const pressing = onset > 0 ? Math.min(1, gate / onset) * Math.min(1, 10 * onset) : 0;
  return {
    shift: bow.speed * onset * 2 ** dynamic,
    scale: (bow.force * pressing * 2 ** (1.3 * dynamic)) / bow.contacts,
  };
}

export function characteristicOf(
  { exciter, resonator }: BowedPatch,
  playing: Playing = AT_REST,
): Characteristic {
  // In Helmholtz motion the string slips at 1/β times the bow's speed.
  const slip = (1.3 * Math.max(Math.abs(exciter.speed), 0.2)) / exciter.position;
  const reach = Math.max(60, 4 * slip);
  return characteristic(
    {
      spans: spansOf(frictionOf({ ...exciter, curve: undefined })),
      ...strokeOf(exciter, playing),
      window: exciter.speed < 0 ? [-slip / 5, slip] : [-slip, slip / 5],
      reach: [-reach, reach],
      loadImpedance: 1 + resonator.torsion,
    },
    exciter.curve,
  );
}
