import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { GAMMA_AND_ZETA } from '../../elements/blowing.ts';
import { number } from '../../patch/parameter.ts';

const curve = curveSchema.optional();

const staticReed = {
  p: number({
    label: 'Blowing pressure',
    symbol: 'p',
    min: -20,
    max: 20,
    slider: [0, 5],
    default: 3,
    played: true,
    help: 'Pressure in the mouth, where the flow is zero.',
  }),
  qc: number({
    label: 'Closing point',
    symbol: 'qc',
    min: -20,
    max: 20,
    slider: [-5, 0],
    default: -2,
    replacedBy: 'curve',
    help: 'The mouthpiece pressure below which the reed is shut.',
  }),
  curve,
};

const strength = (symbol: string, value: number): ReturnType<typeof number> =>
  number({
    label: 'Strength',
    symbol,
    min: 0.001,
    max: 5,
    log: true,
    default: value,
    help: 'Scales the whole curve.',
  });

const parabola = z
  .strictObject({ type: z.literal('parabola'), ...staticReed, k: strength('k', 0.2) })
  .describe('Parabola');
const cubic = z
  .strictObject({ type: z.literal('cubic'), ...staticReed, k: strength('K', 0.02) })
  .describe('Cubic');

const cubicReed = z
  .strictObject({ type: z.literal('cubicReed'), ...GAMMA_AND_ZETA, curve })
  .describe('Cubic reed (γ, ζ)');

export const CURVES = [parabola, cubic, cubicReed] as const;

export type Curve = z.output<(typeof CURVES)[number]>;
