// A drawn reflection function that has a given input impedance.
import { ONE } from '../../dsp/complex.ts';
import { clamp, rounded, spaced } from '../../dsp/math.ts';
import { shapeFromTaps, type Shape } from '../../elements/drawn-reflection.ts';
import { tapsFromImpedance } from '../../elements/from-impedance.ts';
import { scaledTaps, type Taps } from '../../elements/taps.ts';
import type { Load } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';

/** Another resonator is copied up to here, with this many frequencies below its first resonance, within these steps. */
const COPIED = { to: 20_000, rows: 64, finestHz: 1, coarsestHz: 4 };

export const roundTripWithinRange = (samples: number): number => clamp(rounded(samples, 6), 4, 8192);

/** Those of the pressure, at the patch's own rate, as this port needs them: a jet works on the air's displacement. */
export const tapsAtPort = (pressureTaps: Taps, { kind }: Port): Taps =>
  kind === 'open mouth' ? scaledTaps(pressureTaps, -1) : pressureTaps;

export function drawnWith(taps: Taps, samples: number): { roundTrip: number; shape: Shape } {
  const roundTrip = roundTripWithinRange(samples);
  return { roundTrip, shape: shapeFromTaps(taps, { unit: roundTrip, offset: 0, earliest: 0 }) };
}

export function drawnCopy({ port, impedance }: Load): { roundTrip: number; shape: Shape } {
  const rate = port.rate / port.oversampling;
  const spacing = clamp(port.rate / (2 * port.roundTrip * COPIED.rows), COPIED.finestHz, COPIED.coarsestHz);
  const top = Math.min(COPIED.to, 0.45 * rate);
  const frequencies = spaced(spacing, top, Math.round(top / spacing));
  const values = frequencies.map((hz) =>
    port.kind === 'open mouth' ? ONE.over(impedance(hz)) : impedance(hz),
  );
  return drawnWith(
    tapsAtPort(tapsFromImpedance({ frequencies, values }, rate), port),
    port.roundTrip / port.oversampling,
  );
}
