import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { STROKE } from '../../elements/stroke.ts';
import { choice, number } from '../../patch/parameter.ts';

const curve = curveSchema.optional();

const friction = z
  .strictObject({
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
  })
  .describe('Friction curve');

const bow = z
  .strictObject({
    type: z.literal('bow'),
    force: number({
      label: 'Bow force',
      symbol: 'fb',
      min: 0.01,
      max: 200,
      slider: [0.2, 40],
      log: true,
      default: 5.5,
      played: true,
      help: 'Normal force, in units that make the transverse admittance 2.',
    }),
    speed: number({
      label: 'Bow speed',
      symbol: 'vb',
      min: -5,
      max: 5,
      slider: [-2, 2],
      default: 1,
      played: true,
      help: 'Negative for a bow going the other way.',
    }),
    position: STROKE.position,
    initialRatio: number({
      label: 'Initial force ratio',
      min: 0,
      max: 10,
      slider: [0, 2],
      default: 1,
      help: 'The force at the start of a stroke, over the force that it settles to.',
    }),
    transientTime: number({
      label: 'Force time constant',
      symbol: 'τf',
      unit: 'samples',
      min: 1,
      max: 200_000,
      log: true,
      default: 400,
      help: 'The initial force relaxes exponentially with this time constant.',
    }),
    friction: choice({
      label: 'Friction law',
      options: ['hyperbolic', 'piecewise'],
      default: 'hyperbolic',
      replacedBy: 'curve',
      help: 'The hyperbola of the 1995 paper, or the straight segments of the 1983 wolf note.',
    }),
    staticFriction: number({
      label: 'Sticking friction',
      symbol: 'μs',
      min: 0.05,
      max: 2,
      default: 0.8,
      replacedBy: 'curve',
      help: 'The coefficient of friction on the point of slipping.',
    }),
    dynamicFriction: number({
      label: 'Sliding friction',
      symbol: 'μd',
      min: 0,
      max: 2,
      default: 0.3,
      replacedBy: 'curve',
      help: 'The coefficient of friction in fast slipping.',
    }),
    vMid: number({
      label: 'Friction midpoint',
      symbol: 'vmid',
      min: -20,
      max: 0.99,
      slider: [-3, 0.99],
      default: 0.7,
      replacedBy: 'curve',
      when: { friction: ['hyperbolic'] },
      help: 'The string’s velocity, under a bow of speed 1, at which friction is halfway down. Near 1, hysteresis is large.',
    }),
    knee: number({
      label: 'Friction knee',
      min: 0.05,
      max: 20,
      log: true,
      default: 2,
      replacedBy: 'curve',
      when: { friction: ['piecewise'] },
      help: 'The slip speed at the bend between the two sloping segments.',
    }),
    contacts: STROKE.contacts,
    width: number({
      label: 'Bow width',
      min: 0.005,
      max: 0.08,
      default: 0.03,
      port: { extended: true },
      help: 'From the first contact point to the last, as a fraction of the string. It needs two points or more.',
    }),
    curve,
  })
  .describe('Bow (scaled)');

const { position, initialRatio, staticFriction, dynamicFriction, contacts, width } = bow.shape;

const siBow = z
  .strictObject({
    type: z.literal('siBow'),
    force: STROKE.force,
    speed: STROKE.speed,
    position,
    acceleration: STROKE.acceleration,
    initialRatio,
    transientTime: number({
      label: 'Force time constant',
      symbol: 'τf',
      unit: 's',
      min: 1e-4,
      max: 4,
      log: true,
      default: 0.0065,
      help: 'The initial force relaxes exponentially with this time constant.',
    }),
    friction: bow.shape.friction,
    staticFriction,
    dynamicFriction,
    knee: number({
      label: 'Friction knee',
      unit: 'm/s',
      min: 0.001,
      max: 10,
      log: true,
      default: 0.14,
      replacedBy: 'curve',
      help: 'The slip speed at which the hyperbola is halfway down, or at the bend between the two sloping segments.',
    }),
    contacts,
    width,
    curve,
  })
  .describe('Bow (SI)');

export const FRICTIONS = [friction, bow, siBow] as const;

export type Friction = z.output<(typeof FRICTIONS)[number]>;
