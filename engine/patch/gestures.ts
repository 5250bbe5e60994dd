import { z } from 'zod';
import { countUpTo, mix, TWO_PI } from '../dsp/math.ts';
import { LIMITS } from '../limits.ts';

const envelopeSchema = z.strictObject({
  type: z.literal('envelope'),
  target: z.string(),
  /** `set` replaces the parameter; `scale` multiplies it, so that its slider still works. */
  mode: z.enum(['set', 'scale']).default('set'),
  /** [seconds from the start, value] */
  points: z
    .array(z.tuple([z.number().min(0), z.number()]))
    .min(1)
    .max(LIMITS.points)
    .refine(
      (points) => points.every(([time], i) => i === 0 || time >= points[i - 1][0]),
      'must be in time order',
    ),
  loop: z.boolean().default(false),
});

const lfoSchema = z.strictObject({
  type: z.literal('lfo'),
  target: z.string(),
  frequency: z.number().min(0.01).max(50),
  /** Swing either way, in the parameter's own unit. */
  depth: z.number(),
});

export const gestureSchema = z.discriminatedUnion('type', [envelopeSchema, lfoSchema]);
export type Gesture = z.output<typeof gestureSchema>;
export type Envelope = z.output<typeof envelopeSchema>;

/** It runs on every tick, so it makes no closure and no list. */
function envelopeAt({ points, loop }: Envelope, seconds: number): number {
  const last = points[points.length - 1];
  const time = loop && last[0] > 0 ? seconds % last[0] : seconds;
  const next = countUpTo(points, time);
  if (next === 0) return points[0][1];
  if (next === points.length) return last[1];
  const from = points[next - 1];
  const to = points[next];
  return mix(from[1], to[1], (time - from[0]) / (to[0] - from[0]));
}

/** What the gesture makes of its parameter's value at this time. */
export function applyGesture(gesture: Gesture, value: number, seconds: number): number {
  if (gesture.type === 'lfo') return value + gesture.depth * Math.sin(TWO_PI * gesture.frequency * seconds);
  return (gesture.mode === 'scale' ? value : 1) * envelopeAt(gesture, seconds);
}

/** When the gesture stops moving. */
export function gestureEnd(gesture: Gesture): number {
  return gesture.type === 'lfo' || gesture.loop ? Infinity : gesture.points[gesture.points.length - 1][0];
}

/** A linear rise from zero to the parameter's own value. */
export function rampFromZero(target: string, seconds: number): Envelope {
  const points: Envelope['points'] = [
    [0, 0],
    [seconds, 1],
  ];
  return { type: 'envelope', target, mode: 'scale', points, loop: false };
}
