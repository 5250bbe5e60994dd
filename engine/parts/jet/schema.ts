import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { number } from '../../patch/parameter.ts';

export const Z_RANGE = [0.001, 0.5] as const;

export const jetSchema = z
  .strictObject({
    type: z.literal('jet'),
    delay: number({
      label: 'Jet delay',
      symbol: 'τ',
      unit: 'T',
      min: 0.02,
      max: 2,
      slider: [0.05, 1],
      default: 0.5,
      played: true,
      help: 'Travel time along the jet, as a fraction of the round trip. Blowing harder shortens it.',
    }),
    h: number({
      label: 'Jet offset',
      symbol: 'h',
      min: -2,
      max: 2,
      slider: [-0.45, 0.45],
      default: 0,
      played: true,
      replacedBy: 'curve',
      help: 'Aims the jet to one side of the lip, which brings in even harmonics.',
    }),
    k: number({
      label: 'Jet flow',
      symbol: 'k',
      min: -5,
      max: 5,
      slider: [-2, 0],
      default: -0.5,
      played: true,
      replacedBy: 'curve',
      help: 'Half the flow of the jet; negative for an unstable jet.',
    }),
    l: number({
      label: 'Jet sensitivity',
      symbol: 'l',
      min: 0.001,
      max: 10,
      slider: [0.02, 2],
      log: true,
      default: 0.2,
      replacedBy: 'curve',
      byLips: true,
      help: 'How sharply the air in the mouth switches the jet.',
    }),
    loosening: number({
      label: 'Loosening',
      min: 0,
      max: 3,
      default: 0,
      help: 'The doublings by which a player thickens the jet for a loud note, and thins it for a soft one. A thinner jet is more easily switched.',
    }),
    z: number({
      label: 'End correction',
      symbol: 'Z',
      unit: 'T',
      min: Z_RANGE[0],
      max: Z_RANGE[1],
      log: true,
      default: 0.0233,
      help: 'Couples the jet to the pipe: a time, as a fraction of the round trip.',
    }),
    initial: number({
      label: 'Initial displacement',
      min: -10,
      max: 10,
      slider: [0, 1],
      default: 0.1,
      help: 'The value of q before the start, which sets the jet going.',
    }),
    curve: curveSchema.optional(),
  })
  .describe('Jet');

export type Jet = z.output<typeof jetSchema>;
