import { z } from 'zod';
import { choice, number } from '../../patch/parameter.ts';
import type { Part, Patch } from '../../patch/schema.ts';

export const MOST_BODY_MODES = 120;
export const BODY_RANGES = {
  frequency: { min: 20, max: 20_000 },
  quality: { min: 0.1, max: 500 },
  height: { min: 1e-6, max: 10 },
};

const stringSchema = z.strictObject({
  label: z.string().min(1).max(60),
  length: number({
    label: 'Length',
    unit: 'mm',
    min: 100,
    max: 2000,
    slider: [250, 1100],
    log: true,
    default: 325,
    help: 'From the bridge to the nut.',
  }),
  tension: number({
    label: 'Tension',
    unit: 'N',
    min: 5,
    max: 1000,
    slider: [20, 300],
    log: true,
    default: 57,
    help: 'Along the string.',
  }),
  mass: number({
    label: 'Mass',
    unit: 'g/m',
    min: 0.1,
    max: 100,
    log: true,
    default: 0.7,
    help: 'Of a metre of it.',
  }),
  stiffness: number({
    label: 'Stiffness',
    symbol: 'B',
    min: 0,
    max: 1e-3,
    slider: [0, 2e-4],
    default: 1.3e-5,
    help: 'Partial n of the open string is sharpened by √(1 + Bn²).',
  }),
  quality: number({
    label: 'Damping',
    symbol: 'Q',
    min: 50,
    max: 100_000,
    slider: [200, 5000],
    log: true,
    default: 2000,
    help: 'The Q of its fundamental on a rigid bridge.',
  }),
});

/** Y = height/(1 + jQ(f/fₙ − fₙ/f)), which is passive for any positive height. */
const modeSchema = z.strictObject({
  frequency: number({
    label: 'Frequency',
    unit: 'Hz',
    ...BODY_RANGES.frequency,
    log: true,
    default: 500,
    help: 'Of this mode of the body.',
  }),
  quality: number({
    label: 'Q',
    ...BODY_RANGES.quality,
    log: true,
    default: 20,
    help: 'Its quality factor.',
  }),
  height: number({
    label: 'Height',
    unit: 's/kg',
    ...BODY_RANGES.height,
    log: true,
    default: 0.1,
    help: 'Its own admittance at the bridge, at that frequency.',
  }),
});

export const fiddleSchema = z
  .strictObject({
    type: z.literal('fiddle'),
    pitch: number({
      label: 'Stopped for',
      unit: 'Hz',
      min: 20,
      max: 4000,
      slider: [190, 1600],
      log: true,
      default: 440,
      help: 'The pitch that the finger is set for, on a rigid bridge. Below the open string, that is slackened instead.',
    }),
    string: choice({
      label: 'String',
      options: ['highest', 'first', 'second', 'third', 'fourth'],
      default: 'highest',
      played: true,
      help: 'The highest string that reaches the note, as a player would choose, or none higher than this one, counted from the top.',
    }),
    mute: number({
      label: 'Mute',
      unit: 'g',
      min: 0,
      max: 60,
      slider: [0, 20],
      default: 0,
      help: 'A mass on the bridge. A rubber mute has about 2 g, and a practice mute 20 or more.',
    }),
    eliminator: number({
      label: 'Wolf eliminator',
      unit: 'g',
      min: 0,
      max: 30,
      slider: [0, 8],
      default: 0,
      help: 'A damped mass on a spring, tuned to the body’s tallest mode below 800 Hz.',
    }),
    blend: number({
      label: 'Blend of directions',
      min: 0,
      max: 1,
      default: 0,
      help: 'A room gathers sound from every direction, which evens out the body’s peaks and dips. At 0 the sound is the bridge’s velocity, and at 1 its force times the mean admittance. It shapes `out` only.',
    }),
    fingerLoss: number({
      label: 'Finger damping',
      min: 0,
      max: 0.2,
      slider: [0, 0.05],
      default: 0.01,
      help: 'The share of a wave that a stopping finger absorbs.',
    }),
    cutoff: number({
      label: 'Damping of the treble',
      unit: 'Hz',
      min: 1000,
      max: 100_000,
      slider: [3000, 40_000],
      log: true,
      default: 12_000,
      help: 'One round trip passes half the power at this frequency.',
    }),
    torsion: number({
      label: 'Torsion',
      symbol: 'Y′/Y',
      min: 0,
      max: 2,
      default: 0.3,
      help: 'Torsional over transverse admittance.',
    }),
    torsionSpeed: number({
      label: 'Torsional speed',
      min: 1,
      max: 10,
      default: 5.5,
      help: 'Torsional over transverse wave speed.',
    }),
    torsionQuality: number({
      label: 'Torsional Q',
      min: 2,
      max: 200,
      log: true,
      default: 30,
      help: 'The Q of the first torsional mode.',
    }),
    /** From the lowest. */
    strings: z
      .array(stringSchema)
      .min(1)
      .max(8)
      .default([stringSchema.parse({ label: 'A' })]),
    modes: z.array(modeSchema).max(MOST_BODY_MODES).default([]),
  })
  .describe('Strings on a body');

export type Fiddle = z.output<typeof fiddleSchema>;
export type RealString = Fiddle['strings'][number];
export type BodyMode = Fiddle['modes'][number];

export const hasBody = (patch: Patch): patch is Patch<Part, Fiddle> => patch.resonator.type === 'fiddle';
