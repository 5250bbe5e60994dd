import { z } from 'zod';
import { mix } from '../../dsp/math.ts';
import { FAR } from '../../elements/contact/pieces.ts';
import type { Saved } from '../../kernels/declaration.ts';
import { savedArray } from '../../kernels/snapshot.ts';
import { flags, made, oldDoubles, oldRamp, rampFrom, stillAt, wordAt } from './fields.ts';

const PIECE_BYTES = 64;

export const oldRedrawing = z.object(flags('wanted', 'jumped'));
type OldRedrawing = z.output<typeof oldRedrawing>;

/** Its record held shift, scale and fade, each with its step, then two junctions: q, f, an address, a size, an offset. */
export const oldContact = z
  .object({
    record: oldDoubles(16),
    curve: oldDoubles(),
    previousCurve: oldDoubles(),
    shift: oldRamp,
    scale: oldRamp,
  })
  .refine(({ record, curve }) => wordAt(record, 68) === curve.byteLength)
  .refine(({ record, previousCurve }) => wordAt(record, 100) === previousCurve.byteLength);
type OldContact = z.output<typeof oldContact>;

const junction = (q: number, f: number, piece: number): Saved => made('Junction', { q, f, piece });

export function contactFrom(points: OldContact[], { wanted, jumped }: OldRedrawing): Saved {
  const [{ record, curve, previousCurve, shift, scale }] = points;
  const junctionAt = (of: Float64Array, at: number): Saved =>
    junction(of[at], of[at + 1], wordAt(of, 8 * at + 24) / PIECE_BYTES);
  return made('Contact', {
    shift: rampFrom({ ...shift, value: record[0] }),
    scale: rampFrom({ ...scale, value: record[2] }),
    curve: savedArray(curve),
    previousCurve: savedArray(previousCurve),
    fade: record[4],
    fadeStep: record[5],
    points: savedArray(
      points.map((point) =>
        made('ContactPoint', {
          current: junctionAt(point.record, 6),
          previous: junctionAt(point.record, 10),
        }),
      ),
    ),
    outdated: wanted,
    jumped,
  });
}

/** For an exciter that had no contact: one that reads these curves off, starting from the far left. */
export function drawingFrom(
  [curve, previousCurve]: Float64Array[] = [new Float64Array(0), new Float64Array(0)],
  fade = 0,
  fadeStep = 0,
  { wanted, jumped }: OldRedrawing = { wanted: false, jumped: false },
): Saved {
  const [drawn, wasDrawn] = [curve.length > 0, previousCurve.length > 0];
  const start = junction(-FAR, 0, 0);
  const contact = made('Contact', {
    shift: stillAt(0),
    scale: stillAt(1),
    curve: savedArray(drawn ? curve : previousCurve),
    previousCurve: savedArray(previousCurve),
    fade: drawn && wasDrawn ? fade : 0,
    fadeStep,
    points: savedArray([made('ContactPoint', { current: start, previous: start })]),
    outdated: wanted,
    jumped,
  });
  const share = mix(Number(drawn), Number(wasDrawn), fade);
  return made('Drawing', { contact, share, shareStep: drawn ? fadeStep : -fadeStep });
}
