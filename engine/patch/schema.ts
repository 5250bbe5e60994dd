// The parts of a patch that every instrument shares. Exciters and resonators bring their own schemas.
import { z } from 'zod';
import { gestureSchema } from './gestures.ts';
import { choice, number, toggle } from './parameter.ts';
import { TEMPERAMENTS, TONICS } from './temperaments.ts';
import { blowingSchema } from './events.ts';
import { MICROPHONE } from './microphone.ts';

export const PATCH_FORMAT = 1;
export const MOST_OVERSAMPLING = 8;
export const MOST_MEASURED_ROWS = 1500;

/** How one of the instrument's own notes is played, and the frequency that it then has. */
const learntNoteSchema = blowingSchema.extend({
  note: z.int().min(0).max(127),
  /** Its label in the chart. */
  fingering: z.string().max(60).optional(),
  frequency: z.number().positive(),
});
export type LearntNote = z.output<typeof learntNoteSchema>;

export const REFERENCE_PITCHES = [380, 480] as const;

const playerSchema = z.strictObject({
  attack: number({
    label: 'Attack',
    unit: 's',
    min: 0,
    max: 2,
    slider: [0, 0.3],
    default: 0,
    help: 'Time for the breath or bow to arrive; 0 is the sudden start of the papers.',
  }),
  release: number({
    label: 'Release',
    unit: 's',
    min: 0,
    max: 2,
    slider: [0, 0.5],
    default: 0,
    help: 'Time for the breath to stop or the bow to lift.',
  }),
  glide: number({
    label: 'Legato glide',
    unit: 's',
    min: 0,
    max: 1,
    slider: [0, 0.2],
    default: 0.015,
    help: 'Time that the length takes to move from one slurred note to the next.',
  }),
  noise: number({
    label: 'Noise',
    min: 0,
    max: 0.3,
    default: 0,
    help: 'Turbulence of the breath or roughness of the bow, as a fraction of the flow or force.',
  }),
  vibratoDepth: number({
    label: 'Vibrato depth',
    unit: 'cents',
    min: 0,
    max: 100,
    default: 0,
    help: 'How far the pitch swings either way.',
  }),
  vibratoRate: number({
    label: 'Vibrato rate',
    unit: 'Hz',
    min: 0.5,
    max: 12,
    default: 5.5,
    help: 'Swings of the vibrato per second.',
  }),
  tuning: toggle({
    label: 'Play in tune',
    default: false,
    help: 'Corrects each note by a trial run. Off, a chart’s notes have the instrument’s own intonation, and others its linear resonance.',
  }),
  byChart: toggle({
    label: 'Finger by the chart',
    default: false,
    help: 'Plays a note with the fingering that is named for it. Off, it takes the fingering whose resonance is nearest.',
  }),
  stretches: toggle({
    label: 'Stretch to the note',
    default: true,
    help: 'Changes the length to reach and correct notes. Off, only the instrument’s own notes are played, and corrected by blowing.',
  }),
  dynamicRange: number({
    label: 'Dynamic range',
    min: 0,
    max: 3,
    default: 1,
    help: 'How far the velocity of a note moves the blowing or the bowing from the patch’s own.',
  }),
  fullRange: toggle({
    label: 'Play each note to its limits',
    default: false,
    help: 'Finds by trial runs how softly each note still sounds, and how loudly it holds. Velocities 16 and 127 are then those.',
  }),
  span: number({
    label: 'From pp to ff',
    unit: 'dB',
    min: 6,
    max: 50,
    default: 30,
    when: { fullRange: [true] },
    help: 'The softest note is no softer than this below the loudest.',
  }),
  accent: number({
    label: 'Accent',
    unit: 's',
    min: 0,
    max: 0.5,
    default: 0,
    help: 'A note is started at medium strength, so that it speaks. It eases off with this time constant, or swells with half of it. With the full range, each note gets only as much as it needs.',
  }),
  referencePitch: number({
    label: 'Reference pitch',
    symbol: 'A4',
    unit: 'Hz',
    min: REFERENCE_PITCHES[0],
    max: REFERENCE_PITCHES[1],
    default: 440,
    help: 'The frequency of A4 in equal temperament.',
  }),
  temperament: choice({
    label: 'Temperament',
    options: TEMPERAMENTS,
    default: 'equal',
    help: 'The scale that notes and targets follow. Meantone is by quarter commas, and Werckmeister is his third.',
  }),
  tonic: choice({
    label: 'Tonic',
    options: TONICS,
    default: 'C',
    help: 'The note on which the temperament is built.',
  }),
  lowestNote: number({
    label: 'Lowest note',
    min: 12,
    max: 120,
    integer: true,
    default: 36,
    help: 'The lowest MIDI note that the instrument plays.',
  }),
  highestNote: number({
    label: 'Highest note',
    min: 12,
    max: 120,
    integer: true,
    default: 84,
    help: 'The highest MIDI note that the instrument plays.',
  }),
  repertoire: z.array(learntNoteSchema).max(4000).default([]),
});

const outputSchema = z.strictObject({
  gain: number({
    label: 'Level',
    unit: 'dB',
    min: -120,
    max: 100,
    default: -20,
    help: 'Turns the probe `out` into sound. It leaves the signals alone.',
  }),
  ...MICROPHONE,
});

/** A measured input impedance, for a fingering of the chart or else for the holes as they stand. */
const measurementSchema = z.strictObject({
  name: z.string().max(200),
  fingering: z.string().max(60).optional(),
  /** Hz, and the real and imaginary parts of Z/Zc. */
  rows: z
    .array(z.tuple([z.number().positive(), z.number(), z.number()]))
    .min(2)
    .max(MOST_MEASURED_ROWS),
});
export type Measurement = z.output<typeof measurementSchema>;

export const commonSchema = z.strictObject({
  format: z.literal(PATCH_FORMAT).default(PATCH_FORMAT),
  name: z.string().max(200).default('Untitled'),
  rate: number({
    label: 'Simulation rate',
    unit: 'Hz',
    min: 8000,
    max: 384000,
    integer: true,
    log: true,
    default: 48000,
    help: 'Samples per second. Changing it restarts the instrument, and moves any pitch that is set in samples.',
  }),
  oversampling: number({
    label: 'Oversampling',
    unit: '×',
    min: 1,
    max: MOST_OVERSAMPLING,
    integer: true,
    default: 1,
    help: 'Divides each sample into this many steps and changes no time or length, so a result that holds still has converged.',
  }),
  seed: number({
    label: 'Noise seed',
    min: 0,
    max: 1_000_000,
    integer: true,
    default: 1,
    help: 'The same seed gives the same noise.',
  }),
  player: playerSchema.prefault({}),
  output: outputSchema.prefault({}),
  gestures: z.array(gestureSchema).max(64).default([]),
  measurements: z.array(measurementSchema).max(100).optional(),
});

export interface Part {
  type: string;
}

export type PartSchema = z.ZodObject<{ type: z.ZodLiteral<string> }, z.core.$strict>;

/** One exciter coupled to one resonator. Patches are never changed in place. */
export type Patch<Exciter extends Part = Part, Resonator extends Part = Part> = z.output<
  typeof commonSchema
> & {
  exciter: Exciter;
  resonator: Resonator;
};

/** A patch as it may be written, with defaults left out. */
export type PatchSource<Exciter, Resonator> = z.input<typeof commonSchema> & {
  exciter: Exciter;
  resonator: Resonator;
};

/** Steps per second, which is also the rate of the probes. */
export const stepRate = ({ rate, oversampling }: Pick<Patch, 'rate' | 'oversampling'>): number =>
  rate * oversampling;
