// Everything that can happen to a running instrument. A session is a list of these, stamped by step.
import { z } from 'zod';

/** In semitones, either way. */
export const WIDEST_BEND = 48;

const note = z.int().min(0).max(127);
const unit = z.number().min(0).max(1);

/** The blowing pressure and the lips' frequency, as multiples of the patch's own. */
export const blowingSchema = z.strictObject({
  effort: z.number().min(1e-4).max(1e4),
  tension: z
    .number()
    .min(1 / 64)
    .max(64),
});
export type Blowing = z.output<typeof blowingSchema>;

/** How a note is set: the period as a multiple of the patch's own, a fingering of its chart or −1, and the blowing. */
export const tuningSchema = z.strictObject({
  stretch: z
    .number()
    .min(1 / 256)
    .max(256),
  fingering: z.int().min(-1),
  ...blowingSchema.partial().shape,
  /** What multiplies the effort at pianissimo, and at fortissimo. */
  softest: z.number().min(0.01).max(100).optional(),
  loudest: z.number().min(0.01).max(100).optional(),
  /** What multiplies the tension at pianissimo. */
  softTension: z.number().min(0.01).max(100).optional(),
  /** The shares of the patch's dynamic range that the note can bear, downwards and upwards. */
  softShare: z.number().min(0.01).max(1).optional(),
  loudShare: z.number().min(0.01).max(1).optional(),
  /** How hard the note is started, at mezzo forte and at pianissimo. 0 is as it goes on, 1 is at mf, and more multiplies the effort. */
  accent: z.number().min(0).max(100).optional(),
  softAccent: z.number().min(0).max(100).optional(),
  /** Of a reed's note: 1 on the first resonance of its fingering, and 2 above the break. */
  register: z.int().min(1).optional(),
});
export type Tuning = z.output<typeof tuningSchema>;

/** A periodic motion: the two-sided harmonics of q. */
export const orbitSchema = z.object({
  frequency: z.number().min(1).max(100_000),
  harmonics: z.array(z.tuple([z.number(), z.number()])).min(2),
});
export type Orbit = z.output<typeof orbitSchema>;

export const eventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('change'),
    changes: z.array(z.object({ path: z.string().max(200), value: z.unknown() })),
  }),
  z.object({ type: z.literal('load'), patch: z.unknown(), idle: z.boolean().optional() }),
  z.object({ type: z.literal('restart'), idle: z.boolean().optional() }),
  z.object({ type: z.literal('orbit'), orbit: orbitSchema }),
  z.object({ type: z.literal('gate'), on: z.boolean() }),
  z.object({ type: z.literal('strike'), x: unit, y: unit }),
  z.object({
    type: z.literal('noteOn'),
    note,
    velocity: z.int().min(1).max(127),
    tuning: tuningSchema.optional(),
    /** It is not tongued, even if it follows a note-off. */
    slurred: z.boolean().optional(),
  }),
  /** A note that is sounding glides to a better tuning than it began with. */
  z.object({ type: z.literal('retune'), note, tuning: tuningSchema }),
  z.object({ type: z.literal('noteOff'), note }),
  z.object({ type: z.literal('allNotesOff') }),
  /** Mutes whatever still sounds, until the next note. */
  z.object({ type: z.literal('silence') }),
  z.object({ type: z.literal('sustain'), on: z.boolean() }),
  /** With a note, it bends that one alone, on top of the bend of all. */
  z.object({
    type: z.literal('bend'),
    semitones: z.number().min(-WIDEST_BEND).max(WIDEST_BEND),
    note: note.optional(),
  }),
  /** Without an amount, velocity counts again. */
  z.object({ type: z.literal('breath'), amount: unit.optional() }),
  z.object({ type: z.literal('modulation'), amount: unit }),
  z.object({ type: z.literal('volume'), gain: z.number().min(0).max(4) }),
  z.object({ type: z.literal('aftertouch'), amount: unit }),
  z.object({ type: z.literal('marker'), label: z.string().max(200) }),
]);

export type PlayEvent = z.output<typeof eventSchema>;

/** An event at a time in seconds, before it has been placed on any simulation's steps. */
export interface TimedEvent {
  seconds: number;
  event: PlayEvent;
}
