// What a player remembers, as a session stores it.
import { z } from 'zod';
import { blowingSchema, type Blowing } from '../patch/events.ts';
import { versioned } from './stored.ts';
import { tonguingSchema, untongued } from './tonguing.ts';

export const ownBlowing = (): Blowing => ({ effort: 1, tension: 1 });

const stroke = z.object({
  key: z.int(),
  stretch: z.number(),
  dynamic: z.number(),
  place: z.object({ x: z.number(), y: z.number() }).optional(),
});

/** Fields with defaults are absent from older states, which mean those values. */
export const PLAYER_STATE = versioned(1, {
  /** The newest key sounds. One that is `released` has been let go, but is held by the pedal. */
  keys: z.array(
    z.object({
      note: z.int(),
      stretch: z.number(),
      fingering: z.int(),
      dynamic: z.number(),
      released: z.boolean(),
      bend: z.number().default(0),
      effort: z.number().optional(),
      tension: z.number().optional(),
      softest: z.number().optional(),
      loudest: z.number().optional(),
      softTension: z.number().optional(),
      softShare: z.number().optional(),
      loudShare: z.number().optional(),
      accent: z.number().optional(),
      softAccent: z.number().optional(),
      register: z.int().optional(),
    }),
  ),
  /** Sounding with no key, at the patch's own pitch. */
  droning: z.boolean(),
  pedal: z.boolean(),
  bend: z.number(),
  /** −1 until a breath controller has spoken. */
  breath: z.number(),
  aftertouch: z.number(),
  modulation: z.number().default(0),
  volume: z.number().default(1),
  muted: z.boolean().default(false),
  /** A note has come that is not slurred. */
  detached: z.boolean().default(false),
  tonguing: tonguingSchema.default(untongued),
  strokes: z.array(stroke),
  damping: z.boolean(),
  gate: z.number(),
  onset: z.number(),
  dynamic: z.number(),
  /** Base-2 logarithms of the stretch. */
  pitch: z.number(),
  targetPitch: z.number(),
  glideDistance: z.number(),
  bent: z.number(),
  /** The last key's own bend, which lasts through its release. */
  keyBend: z.number().default(0),
  /** Where the modulation and the volume have got to. */
  modulated: z.number().default(0),
  gain: z.number().default(1),
  /** Where the blowing has got to, and where the last note wants it. */
  blowing: blowingSchema.default(ownBlowing),
  targetBlowing: blowingSchema.default(ownBlowing),
  /** What still multiplies the effort since the note was started. */
  push: z.number().default(1),
  /** Seconds for which a slurred note is still leant on. */
  leaning: z.number().default(0),
  register: z.int().default(1),
  fingering: z.int(),
});
export type PlayerState = z.output<typeof PLAYER_STATE>;
export type Key = PlayerState['keys'][number];

export const handsOff = (): Pick<
  PlayerState,
  'keys' | 'strokes' | 'droning' | 'pedal' | 'bend' | 'breath' | 'aftertouch' | 'modulation' | 'volume'
> => ({
  keys: [],
  strokes: [],
  droning: false,
  pedal: false,
  bend: 0,
  breath: -1,
  aftertouch: 0,
  modulation: 0,
  volume: 1,
});

export const restingPlayer = (): PlayerState => ({
  version: 1,
  ...handsOff(),
  muted: false,
  detached: false,
  tonguing: untongued(),
  damping: false,
  gate: 0,
  onset: 0,
  dynamic: 0,
  pitch: 0,
  targetPitch: 0,
  glideDistance: 0,
  bent: 0,
  keyBend: 0,
  modulated: 0,
  gain: 1,
  blowing: ownBlowing(),
  targetBlowing: ownBlowing(),
  push: 1,
  leaning: 0,
  register: 1,
  fingering: -1,
});
