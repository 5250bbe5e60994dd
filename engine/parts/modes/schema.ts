import { z } from 'zod';
import { RADIATION_PARAMETERS } from '../../elements/radiation.ts';
import { number } from '../../patch/parameter.ts';

export const MOST_MODES = 128;

/** At a Q of ½ a mode's two poles meet. */
export const MODE_RANGES = {
  frequency: { min: 0.01, max: 100_000 },
  quality: { min: 0.5001, max: 100_000 },
  height: { min: 1e-6, max: 100_000 },
};

const modeSchema = z.strictObject({
  frequency: number({
    label: 'Frequency',
    unit: 'Hz',
    ...MODE_RANGES.frequency,
    slider: [20, 8000],
    log: true,
    default: 220,
    help: 'Where the mode’s peak stands.',
  }),
  quality: number({
    label: 'Quality',
    symbol: 'Q',
    ...MODE_RANGES.quality,
    slider: [2, 500],
    log: true,
    default: 30,
    help: 'Its frequency over its width at half power.',
  }),
  height: number({
    label: 'Height',
    unit: 'Zc',
    ...MODE_RANGES.height,
    slider: [0.5, 200],
    log: true,
    default: 30,
    help: 'Its impedance at its own frequency. For a jet or a bow it is an admittance.',
  }),
  phase: number({
    label: 'Phase',
    unit: '°',
    min: -180,
    max: 180,
    slider: [-45, 45],
    default: 0,
    help: 'The angle of that impedance. Modes whose angles are all 0 are sure to be passive.',
  }),
});

export const modesSchema = z
  .strictObject({
    type: z.literal('modes'),
    stretch: number({
      label: 'Stretch',
      min: 0.25,
      max: 4,
      slider: [0.5, 2],
      log: true,
      default: 1,
      help: 'Divides every mode’s frequency, as a longer instrument would.',
    }),
    resistance: number({
      label: 'Resistance',
      unit: 'Zc',
      min: 0,
      max: 100,
      slider: [0, 1],
      default: 0,
      help: 'Adds to the impedance at every frequency.',
    }),
    ...RADIATION_PARAMETERS,
    modes: z
      .array(modeSchema)
      .min(1)
      .max(MOST_MODES)
      // About a clarinet's first three. Our choices.
      .prefault([
        { frequency: 220, quality: 35, height: 44 },
        { frequency: 660, quality: 55, height: 23 },
        { frequency: 1100, quality: 60, height: 15 },
      ]),
  })
  .describe('Modes');

export type Modes = z.output<typeof modesSchema>;
export type Mode = Modes['modes'][number];
