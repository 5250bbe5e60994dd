import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { choice, number, toggle } from '../../patch/parameter.ts';

export const flueSchema = z
  .strictObject({
    type: z.literal('flue'),
    mouthPressure: number({
      label: 'Blowing pressure',
      symbol: 'pm',
      unit: 'Pa',
      min: 0,
      max: 40000,
      slider: [0, 2000],
      default: 300,
      played: true,
      help: 'Sets the speed of the jet. More sharpens the note, and then overblows it.',
    }),
    offset: number({
      label: 'Jet offset',
      symbol: 'y₀',
      unit: 'mm',
      min: -2,
      max: 2,
      slider: [-0.6, 0.6],
      default: 0.1,
      played: true,
      help: 'How far the edge lies from the middle of the jet, which brings in even harmonics.',
    }),
    windowLength: number({
      label: 'Window length',
      symbol: 'W',
      unit: 'mm',
      min: 1,
      max: 60,
      slider: [2, 12],
      default: 5,
      help: 'From the flue, or the lips, to the edge.',
    }),
    windowWidth: number({
      label: 'Window width',
      symbol: 'H',
      unit: 'mm',
      min: 1,
      max: 200,
      slider: [4, 20],
      default: 8,
      help: 'Along the edge.',
    }),
    windowHeight: number({
      label: 'Wall at the window',
      symbol: 't',
      unit: 'mm',
      min: 0.1,
      max: 40,
      slider: [0.5, 10],
      default: 3,
      help: 'The thickness of the wall, or the height of a flute’s embouchure hole.',
    }),
    flueHeight: number({
      label: 'Flue height',
      symbol: 'h',
      unit: 'mm',
      min: 0.2,
      max: 10,
      slider: [0.5, 2.5],
      default: 1.4,
      help: 'The thickness of the jet where it leaves the flue or the lips.',
    }),
    mouth: choice({
      label: 'Mouth',
      options: ['whistleOrFlute', 'recorder'],
      default: 'whistleOrFlute',
      help: 'A plain opening, after Kort, Lefebvre & Patkau, or one with a ramp, after Ernoult & Fabre (2017).',
    }),
    convection: number({
      label: 'Convection',
      symbol: 'γ',
      min: 0.2,
      max: 0.8,
      default: 0.5,
      help: 'The speed of waves along the jet, as a share of its own.',
    }),
    growth: number({
      label: 'Growth',
      symbol: 'αh',
      min: 0.1,
      max: 1,
      default: 0.3,
      help: 'The nepers by which a wave on the jet grows while it travels one flue height.',
    }),
    selective: toggle({
      label: 'Selective jet',
      default: true,
      help: 'A real jet amplifies only waves about as long as itself, and ours does too. Off, it amplifies all alike, as in the model’s source.',
    }),
    curve: curveSchema.optional(),
  })
  .describe('Jet (SI)');

export type Flue = z.output<typeof flueSchema>;
