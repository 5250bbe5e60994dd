// A recording in the pieces in which it is written: its sound, its probes and its events.
import { z } from 'zod';
import { eventSchema, type PlayEvent } from '../patch/events.ts';
import { SOUND_RATE } from './sound-rate.ts';
import type { State } from './synthesiser.ts';

/** Both stamps count from the start of the recording. `step` is exact; `sample` places the event in the sound. */
export const stampedSchema = z.object({ step: z.int().min(0), sample: z.int().min(0), event: eventSchema });
export type Stamped = z.output<typeof stampedSchema>;

/** A state part-way through, after this many of the recording's events. */
export interface Checkpoint {
  step: number;
  sample: number;
  events: number;
  state: State;
}

/** Interleaved probes, one frame for each simulation step. */
export interface ProbeRun {
  step: number;
  sample: number;
  rate: number;
  names: string[];
  values: Float32Array;
}

export interface Chunk {
  events: Stamped[];
  sound: Float32Array;
  probes: ProbeRun[];
  checkpoint?: Checkpoint;
}

const CHECKPOINT_SAMPLES = 30 * SOUND_RATE;

function joined(parts: readonly Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** What some steps have made. The arrays may run past their counts, and are soon used again. */
export interface Block {
  steps: number;
  samples: number;
  rate: number;
  names: readonly string[];
  signals: readonly (Float32Array | Float64Array)[];
  sound: Float32Array;
}

/** Tell it of each event once handled, and of each block. */
export class ChunkMaker {
  samples = 0;
  #steps = 0;
  readonly #wanted: readonly string[];
  #events: Stamped[] = [];
  #sound: Float32Array[] = [];
  #probes: (Omit<ProbeRun, 'values'> & { parts: Float32Array[] })[] = [];
  #checkpoint?: Checkpoint;
  #eventCount = 0;
  #checkpoints = 0;

  constructor(probes: readonly string[]) {
    this.#wanted = probes;
  }

  handled(event: PlayEvent): void {
    this.#events.push({ step: this.#steps, sample: this.samples, event });
    this.#eventCount++;
  }

  advanced({ steps, samples, rate, names: all, signals, sound }: Block): void {
    const [step, sample] = [this.#steps, this.samples];
    this.#steps += steps;
    this.samples += samples;
    this.#sound.push(new Float32Array(sound.subarray(0, samples)));
    const names = all.filter((name) => this.#wanted.includes(name));
    if (names.length === 0) return;
    const values = new Float32Array(steps * names.length);
    names.forEach((name, channel) => {
      const signal = signals[all.indexOf(name)];
      for (let i = 0; i < steps; i++) values[i * names.length + channel] = signal[i];
    });
    const last = this.#probes.at(-1);
    if (last?.rate === rate && last.names.join() === names.join()) last.parts.push(values);
    else this.#probes.push({ step, sample, rate, names, parts: [values] });
  }

  /** Takes the present state, if a checkpoint is due. */
  offerCheckpoint(state: () => State): void {
    const due = Math.floor(this.samples / CHECKPOINT_SAMPLES);
    if (due === this.#checkpoints) return;
    this.#checkpoints = due;
    this.#checkpoint = { step: this.#steps, sample: this.samples, events: this.#eventCount, state: state() };
  }

  /** Everything since the last chunk. */
  chunk(): Chunk {
    const chunk: Chunk = {
      events: this.#events,
      sound: joined(this.#sound),
      probes: this.#probes.map(({ parts, ...run }) => ({ ...run, values: joined(parts) })),
      checkpoint: this.#checkpoint,
    };
    [this.#events, this.#sound, this.#probes, this.#checkpoint] = [[], [], [], undefined];
    return chunk;
  }
}
