import { Worker } from 'node:worker_threads';
import type { PlayEvent } from '../../engine/patch/events.ts';
import { ChunkMaker, type Block, type Chunk } from '../../engine/runtime/chunks.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { AudioEngine } from '../audio/audio-engine.ts';
import type { Follower } from '../audio/journal-reader.ts';
import { causeOf } from '../files.ts';
import { entryPoint } from '../paths.ts';
import { Session } from './session.ts';

/** A crash loses at most this much, plus whatever the disk has not caught up with. */
const CHUNK_SAMPLES = SOUND_RATE / 10;
const MOST_BACKLOG_BYTES = 64_000_000;

export interface RecorderStart {
  folder: string;
  title: string;
  /** Counts the bytes that have been sent and not yet written. */
  backlog: Int32Array;
}

export type RecorderMessage =
  | { type: 'begin'; start: Snapshot }
  | { type: 'chunk'; chunk: Chunk; bytes: number }
  | { type: 'end'; problem?: string };

export interface RecordingPlan {
  /** An empty one. */
  folder: string;
  title: string;
  probes: string[];
  /** The recorder's own thread cannot say this until the disk lets it. */
  diskBehind(): void;
}

export interface RecordingOutcome {
  samples: number;
  /** Why it ended before it was asked to. */
  problem?: string;
}

export function describeOutcome({ samples, problem }: RecordingOutcome, where: string): string {
  const seconds = `${(samples / SOUND_RATE).toFixed(1)} s`;
  if (problem && samples === 0) return `Nothing could be recorded in ${where}, because ${problem}.`;
  return problem
    ? `The recording stopped because ${problem}. The first ${seconds} are kept in ${where}.`
    : `Recorded ${seconds} in ${where}.`;
}

/** For a recorder that has died without saying how far it got. */
function samplesIn(folder: string): number {
  try {
    return new Session(folder).audio.frames;
  } catch {
    return 0;
  }
}

/** Passes the live sound to the recorder's thread. It never waits: if the disk falls too far behind, it ends. */
export class Recording implements Follower {
  /** Resolves once everything has been written. */
  readonly done: Promise<RecordingOutcome>;
  /** There from the recording's first sample to its last. */
  #chunks?: ChunkMaker;
  #sent = 0;
  readonly #engine: AudioEngine;
  readonly #plan: RecordingPlan;
  readonly #worker: Worker;
  readonly #backlog = new Int32Array(new SharedArrayBuffer(4));

  constructor(engine: AudioEngine, plan: RecordingPlan) {
    const { folder, title } = (this.#plan = plan);
    this.#engine = engine;
    this.#worker = new Worker(entryPoint('recorder-thread'), {
      workerData: { backlog: this.#backlog, folder, title } satisfies RecorderStart,
    });
    this.done = new Promise<RecordingOutcome>((resolve) => {
      this.#worker.once('message', resolve);
      this.#worker.once('error', (error) => resolve({ samples: samplesIn(folder), problem: causeOf(error) }));
    }).finally(() => engine.followers.delete(this));
    engine.followers.add(this);
    engine.record((start) => {
      this.#chunks = new ChunkMaker(plan.probes);
      this.#post({ type: 'begin', start });
    });
    if (!engine.running) this.interrupted('the sound engine stopped');
  }

  get seconds(): number {
    return (this.#chunks?.samples ?? 0) / SOUND_RATE;
  }

  /** After everything that has been sent to the engine so far. */
  stop(): Promise<RecordingOutcome> {
    this.#engine.mark(() => this.interrupted());
    return this.done;
  }

  handled(event: PlayEvent): void {
    this.#chunks?.handled(event);
  }

  advanced(block: Block): void {
    if (!this.#chunks) return;
    this.#chunks.advanced(block);
    if (this.#chunks.samples - this.#sent < CHUNK_SAMPLES) return;
    if (Atomics.load(this.#backlog, 0) <= MOST_BACKLOG_BYTES) return this.#flush(this.#chunks);
    this.interrupted('the disk cannot keep up');
    this.#plan.diskBehind();
  }

  saved({ state }: Snapshot): void {
    this.#chunks?.offerCheckpoint(() => state);
  }

  missed(): void {
    if (this.#chunks) this.interrupted('the computer cannot keep up');
  }

  interrupted(problem?: string): void {
    if (this.#chunks) this.#flush(this.#chunks);
    this.#chunks = undefined;
    this.#engine.followers.delete(this);
    this.#post({ type: 'end', problem });
  }

  #flush(chunks: ChunkMaker): void {
    const chunk = chunks.chunk();
    const arrays = [chunk.sound, ...chunk.probes.map(({ values }) => values)];
    const bytes = arrays.reduce((total, { byteLength }) => total + byteLength, 0);
    Atomics.add(this.#backlog, 0, bytes);
    this.#post(
      { type: 'chunk', chunk, bytes },
      arrays.map(({ buffer }) => buffer as ArrayBuffer),
    );
    this.#sent = chunks.samples;
  }

  #post(message: RecorderMessage, transfer: ArrayBuffer[] = []): void {
    this.#worker.postMessage(message, transfer);
  }
}
