import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { ComputationError, InputError } from '../../engine/errors.ts';
import type { Progress } from '../../protocol/notifications.ts';
import { entryPoint } from '../paths.ts';
import type { Job, JobResult } from './job-thread.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const IDLE_MS = 60_000;
const [REST_RATIO, LONGEST_REST_MS] = [6, 1000];

/** Worker threads for long computations. They start when first needed. */
export class Pool {
  readonly #pool: Tinypool;
  /** While this holds, a map rests between its batches. A low priority alone still keeps a core from the sound server. */
  givesWay = (): boolean => false;

  /** A `background` pool gives way to the live sound. */
  constructor(
    readonly threads: number,
    readonly background: boolean,
  ) {
    this.#pool = new Tinypool({
      filename: entryPoint('job-thread'),
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_MS,
    });
  }

  /** Aborting ends the worker at once, wherever it is. */
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { signal, onProgress }: RunOptions = {},
  ): Promise<TaskOutput<Name>> {
    const channel = onProgress && new MessageChannel();
    if (onProgress) channel?.port1.on('message', onProgress);
    const job: Job = { name, input, background: this.background, progress: channel?.port2 };
    try {
      const result = (await this.#pool.run(job, {
        signal,
        transferList: channel ? [channel.port2] : [],
      })) as JobResult;
      if ('value' in result) return result.value as TaskOutput<Name>;
      throw new (result.kind === 'InputError' ? InputError : ComputationError)(result.error);
    } finally {
      channel?.port1.close();
    }
  }

  /** Deals the pixels of a map, or the columns of an orbit diagram, out to every thread in their order. */
  async spread<Name extends 'pixels' | 'columns'>(
    name: Name,
    plan: TaskInput<Name>['plan'],
    indices: Uint32Array,
    receive: (indices: Uint32Array, values: Float32Array) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    let next = 0;
    const lane = async (): Promise<void> => {
      // Batches grow until each takes some tens of milliseconds: few messages, but still a prompt cancel.
      for (let size = 1; next < indices.length;) {
        signal?.throwIfAborted();
        const batch = indices.slice(next, (next += size));
        const began = performance.now();
        try {
          receive(batch, await this.run(name, { plan, indices: batch } as TaskInput<Name>));
        } catch (error) {
          next = Infinity;
          throw error;
        }
        const took = performance.now() - began;
        if (took < 60) size = Math.min(2 * size, 256);
        if (this.givesWay()) await sleep(Math.min(REST_RATIO * took, LONGEST_REST_MS));
      }
    };
    // Two lanes a thread, so that each finds its next batch waiting.
    await Promise.all(Array.from({ length: 2 * this.threads }, lane));
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}
