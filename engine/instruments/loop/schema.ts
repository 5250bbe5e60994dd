import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { number } from '../../patch/parameter.ts';
import type { Patch, PatchSource } from '../../patch/schema.ts';
import type { RESONATORS } from './resonator-schemas.ts';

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

const parabola = z.strictObject({ type: z.literal('parabola'), ...staticReed, k: strength('k', 0.2) });
const cubic = z.strictObject({ type: z.literal('cubic'), ...staticReed, k: strength('K', 0.02) });

const embouchure = {
  gamma: number({
    label: 'Blowing pressure',
    symbol: 'γ',
    min: 0,
    max: 2,
    slider: [0, 1],
    default: 0.45,
    played: true,
    help: 'Mouth pressure over the pressure that shuts the reed. The tone starts a little above 1/3.',
  }),
  zeta: number({
    label: 'Reed opening',
    symbol: 'ζ',
    min: 0.01,
    max: 1,
    default: 0.35,
    played: true,
    help: 'The embouchure parameter: how much air the open reed lets through. A looser lip raises it.',
  }),
  curve,
};

const reed = z.strictObject({
  type: z.literal('reed'),
  ...embouchure,
  mass: number({
    label: 'Reed mass',
    symbol: 'M',
    min: 0,
    max: 1,
    slider: [0, 0.02],
    default: 0,
    help: 'The square of the reference frequency over the reed’s own frequency.',
  }),
  damping: number({
    label: 'Reed damping',
    symbol: 'R',
    min: 0,
    max: 2,
    slider: [0, 0.2],
    default: 0,
    help: 'The reed’s loss factor, times the reference frequency over the reed’s own.',
  }),
  reference: number({
    label: 'Reference frequency',
    symbol: 'fr',
    unit: 'Hz',
    min: 20,
    max: 2000,
    log: true,
    default: 220,
    help: 'The frequency to which the reed’s mass and damping are scaled.',
  }),
});

const cubicReed = z.strictObject({ type: z.literal('cubicReed'), ...embouchure });

const friction = z.strictObject({
  type: z.literal('friction'),
  p: number({
    label: 'Bow speed',
    symbol: 'p',
    min: -5,
    max: 5,
    slider: [-2, 2],
    default: 1,
    played: true,
    help: 'The string’s velocity while it sticks.',
  }),
  force: number({
    label: 'Bow force',
    symbol: 'fb',
    min: 0.01,
    max: 100,
    slider: [0.1, 20],
    log: true,
    default: 2,
    played: true,
    help: 'The greatest friction that sticking can bear.',
  }),
  knee: number({
    label: 'Friction knee',
    symbol: 'c',
    min: 0.01,
    max: 20,
    log: true,
    default: 0.5,
    replacedBy: 'curve',
    help: 'The slip speed at which friction has fallen to half.',
  }),
  torsion: number({
    label: 'Torsion',
    symbol: 'Y′/Y',
    min: 0,
    max: 2,
    default: 0,
    help: 'Torsional over transverse admittance. It shears the curve, which steadies the motion.',
  }),
  curve,
});

const jet = z.strictObject({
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
    help: 'How sharply the air in the mouth switches the jet.',
  }),
  z: number({
    label: 'End correction',
    symbol: 'Z',
    unit: 'T',
    min: 0.001,
    max: 0.5,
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
  curve,
});

export const EXCITERS = [reed, parabola, cubic, cubicReed, friction, jet] as const;

export type Exciter = z.output<(typeof EXCITERS)[number]>;
export type Resonator = z.output<(typeof RESONATORS)[number]>;
export type Reed = z.output<typeof reed>;
export type Jet = z.output<typeof jet>;
export type LoopPatch = Patch<Exciter, Resonator>;
export type LoopSource = PatchSource<
  z.input<(typeof EXCITERS)[number]>,
  z.input<(typeof RESONATORS)[number]>
>;
