import { decibels } from '../../engine/dsp/math.ts';
import type { Impedance } from '../../engine/elements/from-impedance.ts';
import { endOf } from '../../engine/elements/taps.ts';
import type { PlotLine } from '../../engine/plotting/drawing.ts';
import type { ReflectionSlot } from '../../engine/port/part.ts';
import type { Complex } from '../../engine/dsp/complex.ts';
import { spaced } from '../../engine/dsp/math.ts';

export const IMPEDANCE_AXIS = { label: '|Z/Zc| (dB)' };

/** r(t) per millisecond, from the first step that may have weight. */
export function tapsLine({ taps, placement }: ReflectionSlot, rate: number): PlotLine {
  const [first, end] = [Math.min(placement.earliest, taps.delay), endOf(taps)];
  const steps = Array.from(taps.weights, (_, i) => taps.delay + i);
  const before = taps.delay > first ? [first, taps.delay - 1] : [];
  const all = [...before, ...steps, end, 1.5 * end];
  return {
    label: '',
    x: all.map((step) => (1000 * step) / rate),
    y: all.map((step) => ((taps.weights[step - taps.delay] ?? 0) * rate) / 1000),
    colour: 'qi',
  };
}

export const measuredLine = ({ frequencies, values }: Impedance): PlotLine => ({
  label: 'Measured',
  x: frequencies,
  y: values.map(({ magnitude }) => decibels(magnitude)),
  colour: 'f',
  width: 1,
});

export const BODY_AXIS = { label: 'Admittance (dB re 1 s/kg)' };
export const BODY_BAND: [number, number] = [150, 7000];
const BODY_POINTS = spaced(...BODY_BAND, 900, true);

export const bodyLine = (admittance: (hz: number) => Complex): PlotLine => ({
  label: '',
  x: BODY_POINTS,
  y: BODY_POINTS.map((hz) => decibels(admittance(hz).magnitude)),
  colour: 'q',
});
