// A drawn reflection function: a freehand curve, plus Gaussian pulses, plus decaying resonances.
// Times are in units of the resonator's period parameter, so a drawn function can be tuned like any other.
import { z } from 'zod';
import { cubicAt, handlesSchema, mapHandles, segmentOf, type Cubic, type Handle } from '../curves/spline.ts';
import { TWO_PI } from '../dsp/math.ts';
import { newTaps, REACH_IN_SIGMAS, sigmaOf, TapBuffer } from './tap-buffer.ts';
import { trimmed, type Taps } from './taps.ts';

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
  let end = curve.length > 0 ? curve[curve.length - 1][0] : 0;
  for (let i = 0; i < pulses.length; i++)
    end = Math.max(end, pulses[i].time + REACH_IN_SIGMAS * sigmaOf(pulses[i].width));
  for (let i = 0; i < resonances.length; i++)
    end = Math.max(end, resonances[i].time + DECAYS_KEPT * resonances[i].decay);
  return end;
}

const integral = (cubic: Cubic, s: number): number =>
  s * (cubic[0] + s * (cubic[1] / 2 + s * (cubic[2] / 3 + (s * cubic[3]) / 4)));

/** Times that were whole steps before they were stored as fractions land on those steps again. */
const stepOf = (handle: Handle, { unit, offset }: Placement): number =>
  Math.round((offset + handle[0] * unit) * 1e6) / 1e6;

const [sampled, between, ringing] = [new TapBuffer(), new TapBuffer(), new TapBuffer()];
const segment: Cubic = [0, 0, 0, 0];

/**
 * Samples the curve, then gives each pair of neighbouring taps the area that the samples missed between them.
 * So a curve through its own samples comes back exactly, and a spike thinner than a step keeps its area.
 */
function writeCurve(into: TapBuffer, curve: readonly Handle[], placement: Placement): void {
  into.clear();
  if (curve.length < 2) return;
  const { unit, earliest } = placement;
  const delay = Math.max(earliest, Math.floor(stepOf(curve[0], placement)));
  const count = Math.ceil(stepOf(curve[curve.length - 1], placement)) - delay + 1;
  if (count < 2) return;
  const samples = sampled.clear(delay, count).weights;
  const areas = between.clear(delay, count).weights;
  for (let i = 0; i < curve.length - 1; i++) {
    const from = stepOf(curve[i], placement);
    const to = stepOf(curve[i + 1], placement);
    if (to <= from || to <= delay) continue;
    segmentOf(curve, i, segment);
    for (let step = Math.max(delay, Math.floor(from)); step <= to; step++) {
      if (step >= from) samples[step - delay] = cubicAt(segment, (step - from) / unit) / unit;
      const low = (Math.max(step, from) - from) / unit;
      const high = (Math.min(step + 1, to) - from) / unit;
      areas[step - delay] += integral(segment, high) - integral(segment, low);
    }
  }
  const { weights } = into.clear(delay, count);
  for (let i = 0; i < count - 1; i++) {
    const lean = (samples[i] - samples[i + 1]) / 4;
    weights[i] += areas[i] / 2 + lean;
    weights[i + 1] += areas[i] / 2 - lean;
  }
}

function resonanceTaps(
  { time, height, period, decay }: Resonance,
  { unit, offset, earliest }: Placement,
): TapBuffer {
  const start = Math.max(earliest, offset + time * unit);
  const { delay, weights, length } = ringing.clear(
    Math.round(start),
    Math.ceil(DECAYS_KEPT * decay * unit) + 1,
  );
  for (let i = 0; i < length; i++) {
    const s = Math.max(0, delay + i - start) / unit;
    weights[i] = (height / unit) * Math.exp(-s / decay) * Math.cos((TWO_PI * s) / period);
  }
  weights[0] *= delay + 0.5 - start;
  return ringing;
}

/** Writes the function as drawn, and returns the factor that its area lock asks for. */
function writeUnlocked(into: TapBuffer, shape: Shape, placement: Placement): number {
  const { unit, offset, earliest } = placement;
  writeCurve(into, shape.curve, placement);
  for (let i = 0; i < shape.pulses.length; i++) {
    const { time, width, area } = shape.pulses[i];
    into.addPulse(offset + time * unit, sigmaOf(width * unit), area, earliest);
  }
  for (let i = 0; i < shape.resonances.length; i++) into.add(resonanceTaps(shape.resonances[i], placement));
  const { area } = into;
  return shape.area === null || Math.abs(area) < LEAST_LOCKABLE_AREA ? 1 : shape.area / area;
}

export const writeShape = (into: TapBuffer, shape: Shape, placement: Placement): TapBuffer =>
  into.scale(writeUnlocked(into, shape, placement)).trim();

export const shapeTaps = (shape: Shape, placement: Placement): Taps =>
  writeShape(newTaps, shape, placement).taps();

/** The same function with the area lock's scaling written into its parts, so that handles lie on the line. */
export function withLockApplied(shape: Shape, placement: Placement): Shape {
  const factor = writeUnlocked(newTaps, shape, placement);
  return Math.abs(factor - 1) < 1e-9 ? shape : { ...scaledShape(shape, factor), area: shape.area };
}

/** A negative factor turns the area lock over too. */
export function scaledShape(shape: Shape, factor: number): Shape {
  return {
    area: shape.area && ((factor < 0 ? -shape.area : shape.area) as 1 | -1),
    curve: shape.curve.map((handle) => handle.with(1, handle[1] * factor || 0) as Handle),
    pulses: shape.pulses.map((pulse) => ({ ...pulse, area: pulse.area * factor })),
    resonances: shape.resonances.map((resonance) => ({ ...resonance, height: resonance.height * factor })),
  };
}

/** The same function, in a unit of time that is this many times as long. */
export function inLongerUnit(shape: Shape, factor: number): Shape {
  return {
    ...shape,
    curve: mapHandles(shape.curve, (time, density) => [time / factor, density * factor]),
    pulses: shape.pulses.map((pulse) => ({
      ...pulse,
      time: pulse.time / factor,
      width: pulse.width / factor,
    })),
    resonances: shape.resonances.map(({ time, height, period, decay }) => ({
      time: time / factor,
      height: height * factor,
      period: period / factor,
      decay: decay / factor,
    })),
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
