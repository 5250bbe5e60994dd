import { z } from 'zod';
import { STROKE } from '../../elements/stroke.ts';
import { number } from '../../patch/parameter.ts';

/** The defaults of the law and of the hair are those of van Walstijn et al. (2026), which we have at second hand. */
export const thermalSchema = z
  .strictObject({
    type: z.literal('thermalBow'),
    force: STROKE.force,
    speed: STROKE.speed,
    position: STROKE.position,
    acceleration: STROKE.acceleration,
    approach: number({
      label: 'Towards the bridge',
      min: 0,
      max: 1,
      default: 0,
      help: 'The halvings of its distance from the bridge by which a player moves the bow for a loud note, and away for a soft one.',
    }),
    coldFriction: number({
      label: 'Cold friction',
      symbol: 'μs',
      min: 0.05,
      max: 2,
      default: 1.05,
      help: 'The coefficient of friction of rosin that is not heated.',
    }),
    hotShare: number({
      label: 'Share left when hot',
      symbol: 'y',
      min: 0,
      max: 1,
      default: 0.4,
      help: 'What molten rosin keeps of that.',
    }),
    softening: number({
      label: 'Softening',
      symbol: 'τg',
      unit: 'K',
      min: 2,
      max: 100,
      default: 25,
      help: 'The rise in temperature at which friction is halfway down.',
    }),
    capacity: number({
      label: 'Heat capacity',
      symbol: 'a',
      unit: 'µm/K',
      min: 0.05,
      max: 20,
      log: true,
      default: 1,
      help: 'The heat that warms the contact by a kelvin, for each newton of bow force.',
    }),
    convection: number({
      label: 'Convection',
      symbol: 'b',
      min: 0.01,
      max: 2,
      log: true,
      default: 0.22,
      help: 'How much heat the sliding rosin carries off.',
    }),
    conduction: number({
      label: 'Conduction',
      symbol: 'c',
      unit: 'mm/s/K',
      min: 0.001,
      max: 10,
      log: true,
      default: 0.1,
      help: 'The heat that leaks away at a kelvin, for each newton of bow force.',
    }),
    // 1/σ0 of Matusiak, Chatziioannou & van Walstijn (2025).
    shear: number({
      label: 'Shear of the rosin',
      unit: 'µm/N',
      min: 0,
      max: 30,
      slider: [0, 10],
      default: 3.14,
      help: 'How far the contact gives before it slips. That creep goes on cooling it while it sticks.',
    }),
    hairWidth: number({
      label: 'Bow width',
      symbol: 'w',
      unit: 'mm',
      min: 1,
      max: 20,
      default: 10,
      help: 'Of the ribbon of hair. It sets the cooling, and how far the contact points lie apart.',
    }),
    hairStiffness: number({
      label: 'Hair stiffness',
      unit: 'kN/m',
      min: 1,
      max: 2000,
      log: true,
      default: 110,
      help: 'Of all the hair, along its length.',
    }),
    hairDamping: number({
      label: 'Hair damping',
      unit: 'kg/s',
      min: 0.5,
      max: 1000,
      log: true,
      default: 10,
      help: 'Likewise.',
    }),
    contacts: STROKE.contacts,
  })
  .describe('Bow (thermal)');

export type ThermalBow = z.output<typeof thermalSchema>;
