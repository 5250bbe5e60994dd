// A recording, at the rate of our own sound and with its notes found.
import { COMPARED } from '../analysis/timbre.ts';
import { peak } from '../dsp/math.ts';
import { BLOCK } from '../elements/signals/ramp.ts';
import { InputError } from '../errors.ts';
import { decodeSound, type Sound } from '../formats/sound-file.ts';
import { Arena } from '../kernels/arena.ts';
import { createOutput } from '../runtime/output/output.ts';
import { SOUND_RATE } from '../runtime/sound-rate.ts';
import { clippedShare, findNotes, lackOfNote, type FoundNote } from './notes.ts';

export interface Recording {
  sound: Float32Array;
  /** At least one. */
  found: FoundNote[];
  notes: string[];
}

const CLIPPED = 0.001;
/** From this rate on, a recording holds all that can be heard. */
const FULL_RATE = 44_100;
const OFFSET_HZ = 8;

function resampled({ samples, rate }: Sound): Float32Array {
  const arena = Arena.acquire();
  const output = createOutput(arena, {
    fromHz: Math.round(rate),
    toHz: SOUND_RATE,
    blockerHz: OFFSET_HZ,
    most: BLOCK,
  });
  const [block, sound] = [
    arena.newDoubles(BLOCK),
    new Float32Array(Math.floor((samples.length * SOUND_RATE) / rate)),
  ];
  // It goes through at a third of its level, to stay clear of the limiter.
  const scale = 3 * Math.max(1, peak(samples));
  for (let [at, made] = [0, 0]; made < sound.length; at += BLOCK) {
    for (let i = 0; i < BLOCK; i++) block[i] = (samples[at + i] ?? 0) / scale;
    const count = output.kernels.resample(output.address, block.byteOffset, 0, BLOCK, 0);
    output.kernels.finishSound(output.address, count);
    for (let i = 0; i < count && made < sound.length; i++) sound[made++] = scale * output.sound.values[i];
  }
  arena.release();
  return sound;
}

function clipping({ samples }: Sound): string[] {
  const clipped = clippedShare(samples);
  const warning = `The recording is clipped, in ${(100 * clipped).toPrecision(2)} % of its samples. That adds harmonics which the instrument lacks, so record it more quietly.`;
  return clipped > CLIPPED ? [warning] : [];
}

function narrowBand({ rate }: Sound, found: readonly FoundNote[]): string[] {
  const held = Math.floor(rate / 2 / Math.max(...found.map(({ pitch }) => pitch)));
  const warning = `At ${rate} Hz the recording can hold only ${held} of the ${COMPARED} harmonics that are compared${found.length > 1 ? ', on its highest note' : ''}. The rest count as silent, which misleads the distance and a fit, so record at ${FULL_RATE} Hz or more.`;
  return held < COMPARED && rate < FULL_RATE ? [warning] : [];
}

/** Throws an InputError that says why, if there is no note in it. */
export function recordingOf(given: Sound): Recording {
  const sound = resampled(given);
  const found = findNotes(sound);
  if (found.length === 0) throw new InputError(`The recording ${lackOfNote(sound)}`);
  return { sound, found, notes: [...given.notes, ...clipping(given), ...narrowBand(given, found)] };
}

export const readRecording = async (bytes: Uint8Array): Promise<Recording> =>
  recordingOf(await decodeSound(bytes));
