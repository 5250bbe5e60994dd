import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { coefficientParameters, FILTER_FORMS } from '../../elements/allpass/allpass.ts';
import { choice, number, toggle } from '../../patch/parameter.ts';
import type { Patch, PatchSource } from '../../patch/schema.ts';
import { MOST_DETUNERS } from './state.ts';

const strength = number({
  label: 'Strength',
  min: 0.001,
  max: 10,
  slider: [0.02, 2],
  log: true,
  default: 1,
  played: true,
  help: 'How far the string is pulled. The gated allpass sounds the same at any strength; the square law does not.',
});

const pluck = z
  .strictObject({
    type: z.literal('pluck'),
    strength,
    position: number({
      label: 'Pluck position',
      min: 0.02,
      max: 0.98,
      default: 0.2,
      played: true,
      replacedBy: 'curve',
      help: 'As a fraction of the string. At 1/n, every nth partial is missing.',
    }),
    softness: number({
      label: 'Finger width',
      min: 0.002,
      max: 0.3,
      log: true,
      default: 0.03,
      played: true,
      help: 'As a fraction of the string. A wider finger is duller.',
    }),
    /** The initial shape: [place from 0 to 1, displacement]. */
    curve: curveSchema.optional(),
  })
  .describe('Pluck');

const burst = z
  .strictObject({
    type: z.literal('burst'),
    strength,
    length: number({
      label: 'Burst length',
      unit: 'samples',
      min: 8,
      max: 8192,
      slider: [50, 1000],
      log: true,
      integer: true,
      default: 201,
      help: 'One period of harmonics 1, 2, 4 and 5, which leaves the third out.',
    }),
  })
  .describe('Burst');

export const stringLoopSchema = z.strictObject({
  type: z.literal('stringLoop'),
  delay: number({
    label: 'Delay',
    spans: 'period',
    unit: 'samples',
    min: 4,
    max: 8192,
    slider: [40, 1200],
    log: true,
    default: 200,
    help: 'Length of the delay line. An allpass makes up any fraction.',
  }),
  nonlinear: toggle({
    label: 'Nonlinearity',
    default: true,
    played: true,
    help: 'Off, both springs take their mean coefficient and the square law is left out.',
  }),
  filter: choice({
    label: 'Nonlinear element',
    options: [...FILTER_FORMS, 'square'],
    default: 'lattice',
    help: 'The gated allpass as a lattice, which is always passive; as printed in Fig 6 or 7; or the square law of Fig 1.',
  }),
  ...coefficientParameters({ filter: FILTER_FORMS }),
  epsilon: number({
    label: 'Square-law share',
    symbol: 'ε',
    min: 0,
    max: 1,
    slider: [0, 0.2],
    default: 0.01,
    when: { filter: ['square'] },
    help: 'The wave x becomes (1 − ε)x + εx², which is passive only while |x| ≤ 1.',
  }),
  lossless: toggle({
    label: 'Lossless',
    default: false,
    help: 'Takes the loss filter out, so that the stored energy shows whether the nonlinearity is passive.',
  }),
  decay: number({
    label: 'Decay time',
    unit: 's',
    min: 0.05,
    max: 120,
    log: true,
    default: 6,
    when: { lossless: [false] },
    help: 'Time for the lowest partials to fall by 60 dB.',
  }),
  trebleDecay: number({
    label: 'Treble decay time',
    unit: 's',
    min: 0.02,
    max: 120,
    log: true,
    default: 0.6,
    when: { lossless: [false] },
    help: 'The same at 4 kHz.',
  }),
  detuners: number({
    label: 'Detuning allpasses',
    min: 0,
    max: MOST_DETUNERS,
    integer: true,
    default: 0,
    help: 'Fixed allpasses that make the partials inharmonic.',
  }),
  detuning: number({
    label: 'Detuning coefficient',
    min: -0.95,
    max: 0.95,
    default: -0.8,
    help: 'Their coefficient. Negative values sharpen the upper partials, as stiffness does.',
  }),
});

export const PLUCKERS = [pluck, burst] as const;

export type Plucker = z.output<(typeof PLUCKERS)[number]>;
export type StringLoop = z.output<typeof stringLoopSchema>;
export type PluckedPatch = Patch<Plucker, StringLoop>;
export type PluckedSource = PatchSource<z.input<(typeof PLUCKERS)[number]>, z.input<typeof stringLoopSchema>>;
