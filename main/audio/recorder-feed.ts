import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { type Synthesiser } from '../../engine/runtime/synthesiser.ts';
import { Recorder } from '../../engine/runtime/recorder.ts';
import type { RecorderLine, RecorderMessage } from './messages.ts';

/** A crash loses at most this much, plus whatever the disk has not caught up with. */
const CHUNK_SAMPLES = SOUND_RATE / 10;
const MOST_BACKLOG_BYTES = 64_000_000;

/** Sends a recording to the recorder's thread. It never waits: if the disk falls too far behind, the recording ends. */
export class RecorderFeed {
  readonly recorder: Recorder;
  ended = false;
  readonly #line: RecorderLine;
  #sent = 0;

  constructor(synthesiser: Synthesiser, line: RecorderLine, probes: readonly string[]) {
    this.recorder = new Recorder(synthesiser, probes);
    this.#line = line;
    this.#post({ type: 'begin', start: this.recorder.start });
  }

  advanced(steps: number, samples: number): void {
    this.recorder.advanced(steps, samples);
    if (this.recorder.samples - this.#sent < CHUNK_SAMPLES) return;
    if (Atomics.load(this.#line.backlog, 0) > MOST_BACKLOG_BYTES) this.end('the disk cannot keep up');
    else this.#flush();
  }

  end(problem?: string): void {
    this.#flush();
    this.#post({ type: 'end', problem });
    this.ended = true;
  }

  #flush(): void {
    const chunk = this.recorder.chunk();
    const arrays = [chunk.sound, ...chunk.probes.map(({ values }) => values)];
    const bytes = arrays.reduce((total, { byteLength }) => total + byteLength, 0);
    Atomics.add(this.#line.backlog, 0, bytes);
    this.#post(
      { type: 'chunk', chunk, bytes },
      arrays.map(({ buffer }) => buffer as ArrayBuffer),
    );
    this.#sent = this.recorder.samples;
  }

  #post(message: RecorderMessage, transfer: ArrayBuffer[] = []): void {
    this.#line.port.postMessage(message, transfer);
  }
}
