import { setTimeout as sleep } from 'node:timers/promises';
import { clamp } from '../../engine/dsp/math.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { WINDOW_QUEUE_SECONDS } from '../../protocol/notifications.ts';

/** After a longer stall, such as a suspended machine, the lost time is not made up. */
const LONGEST_CATCH_UP_MS = 250;

/** Sends the sound to the window's AudioWorklet, paced by the clock and nudged by the length of its queue. */
export class WindowOutput {
  readonly device = undefined;
  readonly rate = SOUND_RATE;
  readonly channels = 2;
  readonly frames = 512;
  latencySeconds = WINDOW_QUEUE_SECONDS;
  underruns = 0;
  readonly #send: (samples: Float32Array) => void;
  #due = performance.now();

  constructor(send: (samples: Float32Array) => void) {
    this.#send = send;
  }

  /** The window's sound card has a clock of its own, which this follows without changing the pitch. */
  queued(seconds: number, underruns: number): void {
    this.latencySeconds = seconds;
    this.underruns = underruns;
    this.#due += clamp(100 * (seconds - WINDOW_QUEUE_SECONDS), -2, 2);
  }

  async write(samples: Float32Array): Promise<void> {
    this.#send(samples.slice());
    this.#due = Math.max(
      this.#due + (1000 * this.frames) / SOUND_RATE,
      performance.now() - LONGEST_CATCH_UP_MS,
    );
    await sleep(Math.max(0, this.#due - performance.now()));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
