import { z } from 'zod';
import { curveSchema } from '../../curves/spline.ts';
import { GAMMA_AND_ZETA } from '../../elements/blowing.ts';
import { number, toggle } from '../../patch/parameter.ts';

const curve = curveSchema.optional();

const LOOSENING = number({
  label: 'Loosening',
  min: 0,
  max: 2.5,
  default: 0,
  help: 'The doublings by which a player opens the embouchure for a loud note, and tightens it for a soft one. The pressure follows.',
});

const reed = z
  .strictObject({
    type: z.literal('reed'),
    ...GAMMA_AND_ZETA,
    curve,
    mass: number({
      label: 'Reed mass',
      symbol: 'M',
      min: 0,
      max: 1,
      slider: [0, 0.02],
      default: 0,
      byLips: true,
      help: 'The square of the reference frequency over the reed’s own frequency.',
    }),
    damping: number({
      label: 'Reed damping',
      symbol: 'R',
      min: 0,
      max: 2,
      slider: [0, 0.2],
      default: 0,
      byLips: true,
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
    loosening: LOOSENING,
  })
  .describe('Reed (γ, ζ)');

const embouchure = number({
  label: 'Embouchure',
  symbol: 'H/H₀',
  min: 0.2,
  max: 2,
  slider: [0.6, 1.4],
  default: 1,
  played: true,
  help: 'Multiplies the opening at rest. Biting lowers it.',
});

const valve = z
  .strictObject({
    type: z.literal('valve'),
    mouthPressure: number({
      label: 'Blowing pressure',
      symbol: 'pm',
      unit: 'Pa',
      min: 0,
      max: 20000,
      slider: [0, 8000],
      default: 2600,
      played: true,
      help: 'Pressure in the mouth.',
    }),
    embouchure,
    frequency: number({
      label: 'Reed or lip frequency',
      unit: 'Hz',
      min: 30,
      max: 6000,
      log: true,
      default: 2500,
      played: true,
      help: 'Its own resonance. Lips choose the note with it, so theirs follows the keyboard.',
    }),
    loss: number({
      label: 'Reed or lip damping',
      min: 0.02,
      max: 6,
      log: true,
      default: 1,
      byLips: true,
      help: 'The loss factor 1/Q of that resonance.',
    }),
    closingPressure: number({
      label: 'Stiffness',
      symbol: 'pM',
      unit: 'Pa',
      min: 500,
      max: 40000,
      log: true,
      default: 5000,
      help: 'The pressure that moves it by its whole opening, and so shuts a reed.',
    }),
    opening: number({
      label: 'Opening at rest',
      symbol: 'H₀',
      unit: 'mm',
      min: 0.05,
      max: 3,
      log: true,
      default: 0.35,
      help: 'Height of the gap with no pressure.',
    }),
    width: number({
      label: 'Channel width',
      symbol: 'w',
      unit: 'mm',
      min: 1,
      max: 30,
      default: 12,
      help: 'Width of the gap.',
    }),
    area: number({
      label: 'Moving area',
      symbol: 'Sr',
      unit: 'mm²',
      min: 0,
      max: 600,
      default: 100,
      byLips: true,
      help: 'The area that sweeps air as it moves.',
    }),
    confinement: number({
      label: 'Duct loss',
      symbol: 'Ψ',
      min: 0,
      max: 20,
      slider: [0, 4],
      default: 0,
      help: 'The pressure lost in a double reed’s narrow duct, over that lost at its tip, at the opening of rest.',
    }),
    give: number({
      label: 'Give of the lay',
      unit: 'mm',
      min: 0,
      max: 3,
      slider: [0, 1.5],
      default: 0,
      when: { blownOpen: [false] },
      help: 'How far a shut reed bends on before it is stopped. A small swing is cushioned, and a large one still slams.',
    }),
    loosening: LOOSENING,
    blownOpen: toggle({
      label: 'Lips (blown open)',
      default: false,
      help: 'Pressure opens lips, whereas it shuts a reed.',
    }),
    curve,
  })
  .describe('Reed (SI)');

const scaledValve = z
  .strictObject({
    type: z.literal('scaledValve'),
    mouthPressure: number({
      label: 'Blowing pressure',
      symbol: 'pm',
      unit: 'ρc²',
      min: 0,
      max: 0.05,
      default: 0.013,
      played: true,
      help: 'Scaled pressure in the mouth. Above 0.05 the shut reed would chatter numerically.',
    }),
    embouchure,
    drive: number({
      label: 'Pressure drive',
      symbol: 'Q',
      min: 1e6,
      max: 1e11,
      log: true,
      default: 1.6e10,
      help: 'Acceleration of the reed for unit pressure: Q of eq 7.',
    }),
    flow: number({
      label: 'Flow factor',
      symbol: 'R',
      min: 0.001,
      max: 0.3,
      log: true,
      default: 0.032,
      help: 'Size of the channel beside the bore: R of eq 7.',
    }),
    sweep: number({
      label: 'Swept flow',
      symbol: 'S',
      min: 0,
      max: 1e-5,
      default: 1e-6,
      byLips: true,
      help: 'Flow made by the reed’s own motion: S of eq 7.',
    }),
    omega0: number({
      label: 'Reed frequency',
      symbol: 'ω₀',
      unit: 'rad/s',
      min: 200,
      max: 50000,
      log: true,
      default: 23250,
      help: 'The reed’s own resonance.',
    }),
    sigma0: number({
      label: 'Reed damping',
      symbol: 'σ₀',
      unit: '1/s',
      min: 10,
      max: 100000,
      log: true,
      default: 3000,
      byLips: true,
      help: 'Decay rate of that resonance.',
    }),
    omega1: number({
      label: 'Collision stiffness',
      symbol: 'ω₁',
      min: 0,
      max: 2000,
      default: 632,
      help: 'How hard the lay pushes back.',
    }),
    alpha: number({
      label: 'Collision exponent',
      symbol: 'α',
      min: 1,
      max: 5,
      default: 4,
      help: 'The power of the depth with which it does so.',
    }),
    blownOpen: valve.shape.blownOpen,
    curve,
  })
  .describe('Reed or lips (scaled)');

export const VALVES = [reed, valve, scaledValve] as const;

export type Reed = z.output<typeof reed>;
export type SiValve = z.output<typeof valve>;
export type ScaledValve = z.output<typeof scaledValve>;
export type Valve = Reed | SiValve | ScaledValve;
