// The AudioWorklet that plays the engine's samples when the workbench has no device of its own.

declare const sampleRate: number;
declare function registerProcessor(name: string, processor: new () => unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

const REPORTS_A_SECOND = 10;
/** A queue this many times too long comes of a stall, and is cut back rather than heard late. */
const LONGEST_QUEUE = 4;

class QueueProcessor extends AudioWorkletProcessor {
  #target = Infinity;
  /** Blocks of interleaved stereo. */
  readonly #blocks: Float32Array[] = [];
  #read = 0;
  #frames = 0;
  #filling = true;
  #underruns = 0;
  #sinceReport = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<{ samples: Float32Array; queueSeconds: number }>) => {
      const target = data.queueSeconds * sampleRate;
      // A queue that is to grow waits until it has.
      this.#filling ||= target > this.#target;
      this.#target = target;
      this.#blocks.push(data.samples);
      this.#frames += data.samples.length / 2;
      if (this.#frames < LONGEST_QUEUE * this.#target) return;
      while (this.#frames > this.#target && this.#blocks.length > 1)
        this.#frames -= this.#blocks.splice(1, 1)[0].length / 2;
    };
  }

  process(_inputs: unknown, [[left, right]]: Float32Array[][]): boolean {
    this.#filling &&= this.#frames < this.#target;
    for (let i = 0; i < left.length && !this.#filling; i++) {
      const block = this.#blocks.at(0);
      if (!block) {
        this.#filling = true;
        this.#underruns++;
        break;
      }
      left[i] = block[this.#read++];
      right[i] = block[this.#read++];
      this.#frames--;
      if (this.#read < block.length) continue;
      this.#blocks.shift();
      this.#read = 0;
    }
    if (!this.#filling && (this.#sinceReport += left.length) > sampleRate / REPORTS_A_SECOND) {
      this.#sinceReport = 0;
      this.port.postMessage({ seconds: this.#frames / sampleRate, underruns: this.#underruns });
      this.#underruns = 0;
    }
    return true;
  }
}

registerProcessor('queue', QueueProcessor);
export {};
