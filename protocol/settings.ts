import { z } from 'zod';
import { SIZE_RANGES, USUAL_SIZE } from '../engine/plotting/sheet.ts';

export const SETTINGS_FORMAT = 1;
export const BUFFER_SIZES = [128, 256, 512, 1024, 2048] as const;
/** Where the automatic buffer starts. */
export const FIRST_BUFFER = 256;
export const SCALES = [0.9, 1, 1.15, 1.3, 1.5, 1.75, 2] as const;
/** As a device's name: send the sound to the window. */
export const WINDOW_OUTPUT = 'window';

const within = ([least, most]: readonly [number, number]): z.ZodNumber => z.number().min(least).max(most);

/** A field that is missing or damaged takes its default, and leaves the others as they are. */
const fieldsSchema = z.looseObject({
  format: z.int().catch(SETTINGS_FORMAT),
  theme: z.enum(['system', 'dark', 'light']).catch('system'),
  /** By name, because numbers change as devices come and go. Empty is the system's default. */
  device: z.string().max(300).catch(''),
  /** In use while the buffer is not automatic. */
  bufferFrames: z.literal(BUFFER_SIZES).catch(FIRST_BUFFER),
  automaticBuffer: z.boolean().optional().catch(undefined),
  volume: z.number().min(0).max(1).catch(0.7),
  room: z.boolean().catch(false),
  window: z
    .object({
      width: z.int().min(400).max(10_000),
      height: z.int().min(300).max(10_000),
      maximized: z.boolean(),
    })
    .catch({ width: 1440, height: 900, maximized: false }),
  /** MIDI controller number to parameter name. */
  controllers: z.record(z.string().regex(/^\d+$/), z.string().max(200)).catch({}),
  /** Keyboards are MPE controllers, even if they have not said so. */
  mpe: z.boolean().catch(false),
  recordedProbes: z.array(z.string().max(40)).max(32).catch(['q', 'f', 'reed']),
  /** Of the whole interface. */
  scale: z.literal(SCALES).catch(1),
  /** The size at which plots are exported. */
  figure: z
    .object({
      width: within(SIZE_RANGES.width),
      height: within(SIZE_RANGES.height),
      dpi: within(SIZE_RANGES.dpi),
    })
    .catch(USUAL_SIZE),
  hintSeen: z.boolean().catch(false),
});

/** Release 1.0.0 stored its default buffer too, so only another size shows that the user chose it. */
export const settingsSchema = fieldsSchema.transform((settings) => ({
  ...settings,
  automaticBuffer: settings.automaticBuffer ?? settings.bufferFrames === FIRST_BUFFER,
}));

export type Settings = z.output<typeof settingsSchema>;
