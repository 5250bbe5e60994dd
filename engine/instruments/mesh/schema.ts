import { z } from 'zod';
import { choice, number, toggle } from '../../patch/parameter.ts';
import type { Patch, PatchSource } from '../../patch/schema.ts';
import { coefficientParameters } from '../../elements/allpass/allpass.ts';

const place = (label: string, value: number, played: boolean): ReturnType<typeof number> =>
  number({
    label,
    min: 0,
    max: 1,
    default: value,
    played,
    help: 'As a fraction of the surface. A place outside the rim moves to the nearest one inside.',
  });

const size = (label: string): ReturnType<typeof number> =>
  number({
    label,
    min: 4,
    max: 128,
    slider: [8, 80],
    integer: true,
    default: 32,
    spans: 'mesh',
    help: 'Junctions of the mesh. More give a lower, denser sound.',
  });

export const malletSchema = z.strictObject({
  type: z.literal('mallet'),
  strength: number({
    label: 'Strength',
    min: 0.01,
    max: 10,
    slider: [0.05, 2],
    log: true,
    default: 1,
    played: true,
    help: 'The greatest force of the blow.',
  }),
  hardness: number({
    label: 'Hardness',
    min: 0,
    max: 1,
    default: 0.3,
    played: true,
    help: 'From a soft beater, in contact for 10 ms, to a stick, in contact for 0.1 ms.',
  }),
  x: place('Strike across', 0.42, true),
  y: place('Strike height', 0.37, true),
});

export const meshSchema = z.strictObject({
  type: z.literal('mesh'),
  nonlinear: toggle({
    label: 'Nonlinearity',
    default: true,
    played: true,
    help: 'Off, both springs take their mean coefficient.',
  }),
  ...coefficientParameters(),
  shape: choice({
    label: 'Shape',
    options: ['ellipse', 'rectangle'],
    default: 'ellipse',
    help: 'The outline of the surface.',
  }),
  columns: size('Width'),
  rows: size('Height'),
  lossless: toggle({
    label: 'Lossless',
    default: false,
    help: 'Takes all damping out, so that the stored energy shows that the rim is passive.',
  }),
  decay: number({
    label: 'Decay time',
    unit: 's',
    min: 0.05,
    max: 120,
    log: true,
    default: 6,
    when: { lossless: [false] },
    help: 'Time for every mode to fall by 60 dB, before the rim takes its share.',
  }),
  rimDamping: number({
    label: 'Treble damping',
    min: 0,
    max: 0.5,
    slider: [0, 0.05],
    default: 0.002,
    when: { lossless: [false] },
    help: 'A low-pass filter in the rim, which makes high modes die sooner.',
  }),
  pickupX: place('Pickup across', 0.71, false),
  pickupY: place('Pickup height', 0.62, false),
});

export type MeshPatch = Patch<z.output<typeof malletSchema>, z.output<typeof meshSchema>>;
export type MeshSource = PatchSource<z.input<typeof malletSchema>, z.input<typeof meshSchema>>;
