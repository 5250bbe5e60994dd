// The model beside a recorded tone.
import { brightnessOf, harmonicLevels, timbreDistance } from '../analysis/timbre.ts';
import { cents, decibels, rms } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { ComputationError } from '../errors.ts';
import { nearestNote, noteName } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { heldNote, render } from '../runtime/render.ts';
import { SOUND_RATE } from '../runtime/sound-rate.ts';
import { riseOf, toneOf, type Tone } from './notes.ts';

/** The model is heard over these seconds. */
export const HEARD = [0.5, 1.5];
/** A patch that sounds within this of a recording is playing its note. */
export const SAME_PITCH_CENTS = 50;
/** Of the playable presets, in dB of full scale. */
export const USUAL_LEVEL = -20;
const SILENT_DB = -90;

export const samePitch = (a = NaN, b = NaN): boolean => Math.abs(cents(a, b)) < SAME_PITCH_CENTS;

export const keyFor = ({ player }: Patch, hz: number): number => nearestNote(hz, player.referencePitch).note;

/** As it stands, or with a key held. Undefined if it gives no steady pitch. */
export function renderedTone(patch: Patch, key?: number, velocity?: number): Tone | undefined {
  const sound = render(patch, {
    seconds: HEARD[1],
    events: key === undefined ? undefined : heldNote(key, velocity),
  });
  const steady = sound.subarray(HEARD[0] * SOUND_RATE);
  const level = decibels(rms(steady));
  if (!(level > SILENT_DB)) return undefined;
  const pitch = measurePitch(steady, SOUND_RATE);
  if (pitch)
    return {
      pitch,
      level,
      levels: harmonicLevels(steady, SOUND_RATE, pitch),
      rise: riseOf(sound, rms(steady)),
    };
  try {
    // Vibrato needs a frame at a time.
    return toneOf(sound, [HEARD[0] * SOUND_RATE, sound.length], 0);
  } catch {
    return undefined;
  }
}

export interface Comparison {
  note: string;
  /** In dB, over the first ten harmonics. */
  distance: number;
  /** Of the model's pitch from the recording's. */
  cents: number;
  recorded: Tone & { brightness: number };
  model: Tone & { brightness: number };
}

/** A patch that stands at the recording's note is heard as it stands. Any other, or with a velocity, is given the key. */
export function compareRecording(patch: Patch, recorded: Tone, velocity?: number): Comparison {
  const key = keyFor(patch, recorded.pitch);
  const own = velocity === undefined ? renderedTone(patch) : undefined;
  const model = own && samePitch(own.pitch, recorded.pitch) ? own : renderedTone(patch, key, velocity);
  if (!model) throw new ComputationError(`"${patch.name}" gives no steady tone on ${noteName(key)}.`);
  const described = ({ pitch, levels, level, rise }: Tone): Comparison['model'] => ({
    pitch,
    levels,
    level,
    rise,
    brightness: brightnessOf(levels),
  });
  return {
    note: noteName(key),
    distance: timbreDistance(model.levels, recorded.levels),
    cents: cents(model.pitch, recorded.pitch),
    recorded: described(recorded),
    model: described(model),
  };
}
