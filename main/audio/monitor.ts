import { Limiter } from '../../engine/dsp/limiter.ts';
import { Resampler } from '../../engine/dsp/resampler.ts';
import { Room } from '../../engine/dsp/room.ts';
import { SOUND_RATE } from '../../engine/runtime/synthesiser.ts';

const GLIDE = 1 / (0.02 * SOUND_RATE);
const ROOM_LEVEL = 0.45;

/** Between the sound and the loudspeakers: volume, room, the device's rate, and a last limiter. None of it is recorded. */
export class Monitor {
  volume = 0;
  room = false;
  /** The greatest sample since this was last set to zero. */
  level = 0;
  #gain = 0;
  #wet = 0;
  readonly #room = new Room(SOUND_RATE);
  readonly #channels: { resampler: Resampler; limiter: Limiter; input: Float64Array; output: Float64Array }[];
  readonly #interleaved: Float32Array;

  constructor(frames: number, rate: number, channels: number) {
    this.#channels = Array.from({ length: channels }, () => {
      const resampler = new Resampler(SOUND_RATE, rate);
      return {
        resampler,
        limiter: new Limiter(rate),
        input: new Float64Array(frames),
        output: new Float64Array(resampler.capacityFor(frames)),
      };
    });
    this.#interleaved = new Float32Array(channels * this.#channels[0].output.length);
  }

  /** Interleaved samples for the device, valid until the next call. */
  process(sound: Float64Array): Float32Array {
    const channels = this.#channels;
    const [left, right] = [channels[0].input, channels[channels.length - 1].input];
    const room = this.#room;
    // The square of the slider's travel is close to even steps of loudness.
    const [gain, wet] = [this.volume ** 2, this.room ? ROOM_LEVEL : 0];
    for (let i = 0; i < sound.length; i++) {
      this.#gain += Math.min(GLIDE, Math.max(-GLIDE, gain - this.#gain));
      this.#wet += Math.min(GLIDE, Math.max(-GLIDE, wet - this.#wet));
      if (this.#wet > 0) room.next(sound[i]);
      right[i] = this.#gain * (sound[i] + this.#wet * room.right);
      left[i] = this.#gain * (sound[i] + this.#wet * room.left);
    }
    let count = 0;
    channels.forEach(({ resampler, limiter, input, output }, channel) => {
      count = resampler.push(input, sound.length, output);
      for (let i = 0; i < count; i++) {
        const sample = (this.#interleaved[i * channels.length + channel] = limiter.next(output[i]));
        this.level = Math.max(this.level, Math.abs(sample));
      }
    });
    return this.#interleaved.subarray(0, count * channels.length);
  }
}
