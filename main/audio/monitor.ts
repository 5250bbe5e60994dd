import { Room } from '../../engine/dsp/room.ts';
import { Arena } from '../../engine/kernels/arena.ts';
import type { OutputState } from '../../engine/kernels/generated/records.ts';
import { createOutput } from '../../engine/runtime/output/output.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';

const GLIDE = 1 / (0.02 * SOUND_RATE);
const ROOM_LEVEL = 0.45;

/** Between the sound and the loudspeakers: volume, room, the device's rate, and a last limiter. None of it is recorded. */
export class Monitor {
  /** Interleaved, for the device. */
  readonly samples: Float32Array;
  /** The greatest sample since this was last set to zero. */
  level = 0;
  #gain = 0;
  #wet = 0;
  readonly #room = new Room(SOUND_RATE);
  readonly #channels: OutputState[];
  readonly #inputs: Float64Array[];

  constructor(frames: number, rate: number, channels: number) {
    const arena = Arena.acquire();
    const plan = { fromHz: SOUND_RATE, toHz: rate, blockerHz: 0, most: frames };
    this.#channels = Array.from({ length: channels }, () => createOutput(arena, plan));
    this.#inputs = this.#channels.map(() => arena.newDoubles(frames));
    this.samples = new Float32Array(channels * this.#channels[0].sound.length);
  }

  /** Returns how many frames are now in `samples`. */
  process(sound: Float64Array, listening: { volume: number; room: boolean }): number {
    const channels = this.#channels;
    const left = this.#inputs[0];
    const right = this.#inputs[channels.length - 1];
    const room = this.#room;
    // The square of the slider's travel is close to even steps of loudness.
    const gain = listening.volume ** 2;
    const wet = listening.room ? ROOM_LEVEL : 0;
    for (let i = 0; i < sound.length; i++) {
      this.#gain += Math.min(GLIDE, Math.max(-GLIDE, gain - this.#gain));
      this.#wet += Math.min(GLIDE, Math.max(-GLIDE, wet - this.#wet));
      if (this.#wet > 0) room.next(sound[i]);
      right[i] = this.#gain * (sound[i] + this.#wet * room.right);
      left[i] = this.#gain * (sound[i] + this.#wet * room.left);
    }
    let count = 0;
    for (let channel = 0; channel < channels.length; channel++) {
      const { kernels, address, sound: limited } = channels[channel];
      count = kernels.resample(address, this.#inputs[channel].byteOffset, 0, sound.length, 0);
      kernels.finishSound(address, count);
      for (let i = 0; i < count; i++) {
        const sample = (this.samples[i * channels.length + channel] = limited.values[i]);
        this.level = Math.max(this.level, Math.abs(sample));
      }
    }
    return count;
  }
}
