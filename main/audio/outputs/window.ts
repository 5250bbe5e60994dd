import { clamp } from '../../../engine/dsp/math.ts';
import { SOUND_RATE } from '../../../engine/runtime/sound-rate.ts';
import { BUFFER_SIZES } from '../../../protocol/settings.ts';
import type { Output, OutputInfo, Source } from './output.ts';

/** After a longer stall, such as a suspended machine, the lost time is not made up. */
const LONGEST_CATCH_UP_MS = 250;
const TICK_MS = 4;
/** The window's queue must ride out the page's own busy moments. It is this much longer for each size of buffer. */
const QUEUE_STEP_SECONDS = 0.05;

/** Sends the sound to the window's AudioWorklet, paced by the clock and nudged by the length of its queue. */
export class WindowOutput implements Output {
  readonly info: OutputInfo;
  readonly channels = 2;
  readonly block = 512;
  queuedSeconds: number;
  underruns = 0;
  readonly #aimedSeconds: number;
  readonly #send: (samples: Float32Array, queueSeconds: number) => void;
  #due = performance.now();
  #clock?: NodeJS.Timeout;

  constructor(bufferFrames: number, send: (samples: Float32Array, queueSeconds: number) => void) {
    this.info = { driver: 'window', rate: SOUND_RATE, bufferFrames };
    this.#aimedSeconds = QUEUE_STEP_SECONDS * (1 + Math.log2(bufferFrames / BUFFER_SIZES[0]));
    this.queuedSeconds = this.#aimedSeconds;
    this.#send = send;
  }

  /** The window's sound card has a clock of its own, which this follows without changing the pitch. */
  queued(seconds: number, newUnderruns: number): void {
    this.queuedSeconds = seconds;
    this.underruns += newUnderruns;
    this.#due += clamp(100 * (seconds - this.#aimedSeconds), -2, 2);
  }

  start(source: Source): void {
    const blockMs = (1000 * this.block) / SOUND_RATE;
    this.#clock = setInterval(() => {
      const now = performance.now();
      for (this.#due = Math.max(this.#due, now - LONGEST_CATCH_UP_MS); this.#due <= now; this.#due += blockMs)
        this.#send(source.samples.slice(0, this.channels * source.next()), this.#aimedSeconds);
    }, TICK_MS);
  }

  close(): Promise<void> {
    clearInterval(this.#clock);
    return Promise.resolve();
  }
}
