import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/errors.ts';
import { entryPoint } from '../paths.ts';
import type { EngineCommand, EngineReport, EngineStart, Question, Replies } from './messages.ts';

export interface EngineOwner {
  /** What the thread starts from, which is asked again if it has to be restarted. */
  start(): Omit<EngineStart, 'framesInFlight'>;
  receive(report: EngineReport): void;
  crashed(cause: string, restarted: boolean): void;
}

const STOPPED = 'The sound engine has stopped.';
const QUIT_MS = 1500;
/** A thread that keeps crashing this soon after its start would only crash again. */
const [HEALTHY_MS, MOST_QUICK_CRASHES] = [5000, 3];

/** The main thread's handle on the engine thread, which it restarts after a crash. */
export class AudioEngine {
  #worker: Worker;
  #closing = false;
  #quickCrashes = 0;
  #waiting: { resolve: (value: never) => void; reject: (error: Error) => void }[] = [];
  readonly #owner: EngineOwner;

  constructor(owner: EngineOwner) {
    this.#owner = owner;
    this.#worker = this.#spawn();
  }

  send(command: EngineCommand): void {
    this.#worker.postMessage(command, command.type === 'record' ? [command.line.port] : []);
  }

  ask<Asked extends Question>(question: Asked): Promise<Replies[Asked]> {
    if (this.#worker.threadId < 0) return Promise.reject(new Error(STOPPED));
    this.send({ type: 'ask', question });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** Fades out and closes the device. It resolves to false if a vanished device left the thread stuck. */
  close(): Promise<boolean> {
    this.#closing = true;
    if (this.#worker.threadId < 0) return Promise.resolve(true);
    const exited = new Promise<boolean>((resolve) => this.#worker.once('exit', () => resolve(true)));
    this.send({ type: 'quit' });
    return Promise.race([exited, sleep(QUIT_MS, false, { ref: false })]);
  }

  #spawn(): Worker {
    const framesInFlight = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(entryPoint('engine-thread'), {
      workerData: { ...this.#owner.start(), framesInFlight } satisfies EngineStart,
    });
    const born = performance.now();
    let cause = 'it stopped';
    worker.on('message', (report: EngineReport) => {
      if (report.type === 'frame') Atomics.sub(framesInFlight, 0, 1);
      if (report.type === 'reply') this.#waiting.shift()?.resolve(report.value as never);
      else this.#owner.receive(report);
    });
    worker.on('error', (error) => (cause = messageOf(error)));
    worker.on('exit', () => {
      for (const { reject } of this.#waiting.splice(0)) reject(new Error(STOPPED));
      if (this.#closing) return;
      this.#quickCrashes = performance.now() - born < HEALTHY_MS ? this.#quickCrashes + 1 : 0;
      const restarts = this.#quickCrashes <= MOST_QUICK_CRASHES;
      if (restarts) this.#worker = this.#spawn();
      this.#owner.crashed(cause, restarts);
    });
    return worker;
  }
}
