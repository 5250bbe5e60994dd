import { z } from 'zod';
import { coefficientParameters, FILTER_FORMS } from '../../elements/allpass/allpass.ts';
import { shapeSchema } from '../../elements/drawn-reflection.ts';
import { RADIATION_PARAMETERS } from '../../elements/radiation.ts';
import { choice, number, toggle } from '../../patch/parameter.ts';

const tube = {
  roundTrip: number({
    label: 'Round trip',
    symbol: 'T',
    unit: 'samples',
    spans: 'tube',
    min: 4,
    max: 8192,
    slider: [16, 1024],
    log: true,
    default: 128,
    help: 'Time for a wave to reach the far end and return. It stretches a drawn r(t) too.',
  }),
};

const ends = {
  ...RADIATION_PARAMETERS,
  termination: choice({
    label: 'Nonlinear end',
    options: ['none', ...FILTER_FORMS],
    default: 'none',
    help: 'Passes the returning wave through the gated allpass of Pierce & Van Duyne.',
  }),
  ...coefficientParameters({ termination: FILTER_FORMS }),
  shape: shapeSchema.optional(),
};

const eta = number({
  label: 'Losses',
  symbol: 'η',
  min: 1e-6,
  max: 0.5,
  log: true,
  default: 0.02,
  replacedBy: 'shape',
  help: 'Wall losses; about 0.02 for a clarinet with all its holes closed.',
});

const gaussian = z
  .strictObject({
    type: z.literal('gaussian'),
    ...tube,
    width: number({
      label: 'Pulse width',
      unit: 'T',
      min: 0,
      max: 1,
      slider: [0, 0.5],
      default: 0.05,
      replacedBy: 'shape',
      help: 'Full width at half height, as a fraction of the round trip; 0 is a delta function.',
    }),
    area: number({
      label: 'Area',
      symbol: 'A',
      min: -1.5,
      max: 1.5,
      slider: [-1, 1],
      default: -1,
      replacedBy: 'shape',
      help: 'The area under r(t): −1 for a clarinet or string, +1 for an open flute, and nearer 0 with losses.',
    }),
    ...ends,
  })
  .describe('Gaussian');

const cylinder = z
  .strictObject({
    type: z.literal('cylinder'),
    ...tube,
    eta,
    dispersion: toggle({
      label: 'Dispersion',
      default: false,
      replacedBy: 'shape',
      help: 'Includes the slowing of the waves that goes with wall losses.',
    }),
    ...ends,
  })
  .describe('Cylinder');

const steppedCone = z
  .strictObject({
    type: z.literal('steppedCone'),
    ...tube,
    eta,
    steps: number({
      label: 'Cylinders',
      symbol: 'N',
      min: 1,
      max: 12,
      integer: true,
      default: 2,
      replacedBy: 'shape',
      help: 'How many cylinders stand for the cone. The period is two round trips whatever their number.',
    }),
    ...ends,
  })
  .describe('Stepped cone');

const delayLine = z
  .strictObject({
    type: z.literal('delayLine'),
    ...tube,
    pole: number({
      label: 'Filter pole',
      symbol: 'a₁',
      min: 0,
      max: 0.995,
      default: 0.899,
      replacedBy: 'shape',
      help: 'Pole of the loss filter.',
    }),
    gain: number({
      label: 'Filter gain',
      symbol: 'b₀',
      min: 0,
      max: 1,
      slider: [0, 0.2],
      default: 0.0946,
      replacedBy: 'shape',
      help: 'Gain of the loss filter; passive up to 1 − a₁.',
    }),
    ...ends,
  })
  .describe('Delay line');

export const REFLECTIONS = [gaussian, cylinder, steppedCone, delayLine] as const;

export type Reflection = z.output<(typeof REFLECTIONS)[number]>;
