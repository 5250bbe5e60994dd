// A drawn reflection function: a freehand curve, plus Gaussian pulses, plus decaying resonances.
// Times are in units of the resonator's period parameter, so a drawn function can be tuned like any other.
import { z } from 'zod';
import { cubicAt, handlesSchema, segmentOf, type Cubic, type Handle } from '../curves/spline.ts';
import { sum, TWO_PI } from '../dsp/math.ts';
import {
  addTaps,
  NO_TAPS,
  pulseTaps,
  REACH_IN_SIGMAS,
  scaledTaps,
  sigmaOf,
  trimmed,
  type Taps,
} from './taps.ts';

const bounded = z.number().min(-1e6).max(1e6);

export const shapeSchema = z.strictObject({
  /** [time, r], with r a density: its integral over time is the area. Zero beyond the ends. */
  curve: handlesSchema.default([]),
  /** `width` is the full width at half height; 0 is a delta function. */
  pulses: z
    .array(z.strictObject({ time: bounded, width: bounded.min(0), area: bounded }))
    .max(256)
    .default([]),
  /** r = height·exp(−s/decay)·cos(2πs/period), at a time s after `time`. */
  resonances: z
    .array(
      z.strictObject({ time: bounded, height: bounded, period: bounded.min(1e-6), decay: bounded.min(1e-6) }),
    )
    .max(64)
    .default([]),
  /** The whole function is scaled to this area; null leaves it free. */
  area: z.union([z.literal(-1), z.literal(1), z.null()]).default(null),
});

export type Shape = z.output<typeof shapeSchema>;
type Resonance = Shape['resonances'][number];

/** Places a shape on the steps: time t falls at step offset + t·unit, and nothing before `earliest`. */
export interface Placement {
  unit: number;
  offset: number;
  earliest: number;
}

/** A resonance is kept until it has fallen by 100 dB. */
const DECAYS_KEPT = 11.5;
/** An area smaller than this cannot be scaled to ±1 without making nonsense of the drawing. */
const LEAST_LOCKABLE_AREA = 1e-3;

export function shapeEnd({ curve, pulses, resonances }: Shape): number {
  return Math.max(
    curve.at(-1)?.[0] ?? 0,
    ...pulses.map(({ time, width }) => time + REACH_IN_SIGMAS * sigmaOf(width)),
    ...resonances.map(({ time, decay }) => time + DECAYS_KEPT * decay),
  );
}

const integral = ([c0, c1, c2, c3]: Cubic, s: number): number =>
  s * (c0 + s * (c1 / 2 + s * (c2 / 3 + (s * c3) / 4)));

/**
 * Samples the curve, then gives each pair of neighbouring taps the area that the samples missed between them.
 * So a curve through its own samples comes back exactly, and a spike thinner than a step keeps its area.
 */
function curveTaps(curve: readonly Handle[], { unit, offset, earliest }: Placement): Taps {
  if (curve.length < 2) return NO_TAPS;
  // Times that were whole steps before they were stored as fractions land on those steps again.
  const stepOf = (i: number): number => Math.round((offset + curve[i][0] * unit) * 1e6) / 1e6;
  const delay = Math.max(earliest, Math.floor(stepOf(0)));
  const count = Math.ceil(stepOf(curve.length - 1)) - delay + 1;
  if (count < 2) return NO_TAPS;
  const samples = new Float64Array(count);
  const areas = new Float64Array(count);
  for (let i = 0; i < curve.length - 1; i++) {
    const [from, to] = [stepOf(i), stepOf(i + 1)];
    if (to <= from || to <= delay) continue;
    const segment = segmentOf(curve, i);
    for (let step = Math.max(delay, Math.floor(from)); step <= to; step++) {
      if (step >= from) samples[step - delay] = cubicAt(segment, (step - from) / unit) / unit;
      const [low, high] = [Math.max(step, from) - from, Math.min(step + 1, to) - from];
      areas[step - delay] += integral(segment, high / unit) - integral(segment, low / unit);
    }
  }
  const weights = new Float64Array(count);
  for (let i = 0; i < count - 1; i++) {
    const lean = (samples[i] - samples[i + 1]) / 4;
    weights[i] += areas[i] / 2 + lean;
    weights[i + 1] += areas[i] / 2 - lean;
  }
  return { delay, weights };
}

function resonanceTaps(
  { time, height, period, decay }: Resonance,
  { unit, offset, earliest }: Placement,
): Taps {
  const start = Math.max(earliest, offset + time * unit);
  const delay = Math.round(start);
  const weights = Float64Array.from({ length: Math.ceil(DECAYS_KEPT * decay * unit) + 1 }, (_, i) => {
    const s = Math.max(0, delay + i - start) / unit;
    return (height / unit) * Math.exp(-s / decay) * Math.cos((TWO_PI * s) / period);
  });
  weights[0] *= delay + 0.5 - start;
  return { delay, weights };
}

function freeTaps({ curve, pulses, resonances }: Shape, placement: Placement): Taps {
  const { unit, offset, earliest } = placement;
  return addTaps([
    curveTaps(curve, placement),
    ...pulses.map(({ time, width, area }) =>
      pulseTaps(offset + time * unit, sigmaOf(width * unit), area, earliest),
    ),
    ...resonances.map((resonance) => resonanceTaps(resonance, placement)),
  ]);
}

function lockFactor(shape: Shape, free: Taps): number {
  const area = sum(free.weights);
  return shape.area === null || Math.abs(area) < LEAST_LOCKABLE_AREA ? 1 : shape.area / area;
}

export function shapeTaps(shape: Shape, placement: Placement): Taps {
  const free = freeTaps(shape, placement);
  return trimmed(scaledTaps(free, lockFactor(shape, free)));
}

/** The same function with the area lock's scaling written into its parts, so that handles lie on the line. */
export function withLockApplied(shape: Shape, placement: Placement): Shape {
  const factor = lockFactor(shape, freeTaps(shape, placement));
  if (Math.abs(factor - 1) < 1e-9) return shape;
  return {
    ...shape,
    curve: shape.curve.map((handle) => handle.with(1, handle[1] * factor) as Handle),
    pulses: shape.pulses.map((pulse) => ({ ...pulse, area: pulse.area * factor })),
    resonances: shape.resonances.map((resonance) => ({ ...resonance, height: resonance.height * factor })),
  };
}

/** A shape with a handle on every tap, which gives these taps back. */
export function shapeFromTaps(taps: Taps, { unit, offset, earliest }: Placement): Shape {
  const { delay, weights } = trimmed(taps);
  const handle = (step: number, weight: number): Handle => [
    (step - offset) / unit,
    Number((weight * unit).toPrecision(10)),
  ];
  // The first step has only half a cell under it, unless the curve can rise from zero before it.
  const curve = Array.from(weights, (weight, i) =>
    handle(delay + i, delay + i === earliest ? 2 * weight : weight),
  );
  if (delay > earliest) curve.unshift(handle(delay - 1, 0));
  curve.push(handle(delay + weights.length, 0));
  return { curve, pulses: [], resonances: [], area: null };
}

export function singlePulse(time: number, width: number, area: number): Shape {
  return {
    curve: [],
    pulses: [{ time, width, area }],
    resonances: [],
    area: area === 1 || area === -1 ? area : null,
  };
}
