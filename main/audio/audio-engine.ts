import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/errors.ts';
import type { PlayEvent, TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { prepare } from '../../engine/runtime/prepare.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import { entryPoint } from '../paths.ts';
import { JournalReader, type Expected, type Follower, type Position } from './journal-reader.ts';
import { newRings } from './journal.ts';
import type { EngineCommand, EngineReport, EngineStart, Listening } from './messages.ts';
import { differenceOf } from './patch-difference.ts';

export interface EngineOwner {
  /** Whether a window wants the signals. */
  watched: boolean;
  listening(): Listening;
  receive(report: EngineReport): void;
  crashed(cause: string, restarted: boolean): void;
}

const QUIT_MS = 2000;
const READING_MS = 8;
/** A thread that keeps crashing this soon after its start would only crash again. */
const [HEALTHY_MS, MOST_QUICK_CRASHES] = [5000, 3];

/** The audio thread gets the patch by itself, and needs of an event only what it names. */
function outline(event: PlayEvent): PlayEvent {
  if (event.type === 'load') return { ...event, patch: undefined };
  if (event.type !== 'change') return event;
  const changes = event.changes.map(({ path, value }) => ({
    path,
    value: typeof value === 'object' ? null : value,
  }));
  return { ...event, changes };
}

/** The main thread's handle on the audio thread, which it restarts after a crash. */
export class AudioEngine {
  readonly followers = new Set<Follower>();
  #patch: Patch;
  #thread: { worker: Worker; journal: JournalReader };
  #lastId = 0;
  #closing = false;
  #quickCrashes = 0;
  readonly #owner: EngineOwner;

  constructor(patch: Patch, owner: EngineOwner) {
    this.#patch = patch;
    this.#owner = owner;
    this.#thread = this.#spawn();
  }

  get running(): boolean {
    return this.#thread.worker.threadId >= 0;
  }

  send(command: EngineCommand): void {
    this.#thread.worker.postMessage(command);
  }

  /** For an event that has been checked, and leads to this patch. Any new model is built here. */
  play(event: PlayEvent, patch = this.#patch): void {
    const { start } = prepare(event, this.#patch, patch);
    const difference = differenceOf(this.#patch, patch);
    this.#patch = patch;
    this.send({
      type: 'event',
      id: this.#expect({ event, patch }),
      event: outline(event),
      difference,
      start,
    });
  }

  /** From a snapshot that was taken as an image. */
  restore({ patch, state }: Snapshot): void {
    const difference = differenceOf(this.#patch, patch);
    this.#patch = patch;
    this.mark(() => this.#interrupt());
    this.send({ type: 'restore', id: this.#expect({ patch }), difference, image: state });
  }

  /** Drops the events that have been cued. `begun` is told where the times of new ones count from. */
  newScore(begun?: (at: Position) => void): void {
    const { expected } = this.#thread.journal;
    const id = this.#expect({
      reached(at) {
        for (const earlier of expected.keys()) if (earlier < id) expected.delete(earlier);
        begun?.(at);
      },
    });
    this.send({ type: 'newScore', id });
  }

  /** In time order, and none that changes the patch. */
  cue(events: readonly TimedEvent[]): void {
    this.send({
      type: 'cues',
      cues: events.map((timed) => ({ ...timed, id: this.#expect({ event: timed.event }) })),
    });
  }

  /** Calls back once the followers have been told of everything that has been sent so far. */
  mark(reached: (at: Position) => void): void {
    this.send({ type: 'mark', id: this.#expect({ reached }) });
  }

  /** As `mark`, with the state at that moment. From then on the followers get the signals. */
  record(begun: (start: Snapshot) => void): void {
    this.send({ type: 'record', id: this.#expect({ reached: (_, start) => begun(start as Snapshot) }) });
  }

  /** Fades out and closes the device. It resolves to false if a vanished device left the thread stuck. */
  async close(): Promise<boolean> {
    this.#closing = true;
    if (!this.running) return true;
    const exited = new Promise<boolean>((resolve) => this.#thread.worker.once('exit', () => resolve(true)));
    this.send({ type: 'quit' });
    const closed = await Promise.race([exited, sleep(QUIT_MS, false, { ref: false })]);
    this.#thread.journal.catchUp();
    this.#interrupt();
    return closed;
  }

  #expect(expected: Expected): number {
    this.#thread.journal.expected.set(++this.#lastId, expected);
    return this.#lastId;
  }

  #interrupt(cause?: string): void {
    for (const follower of this.followers) follower.interrupted?.(cause);
  }

  #spawn(): { worker: Worker; journal: JournalReader } {
    const [rings, { port1, port2 }] = [newRings(), new MessageChannel()];
    const { watched } = this.#owner;
    const worker = new Worker(entryPoint('engine-thread'), {
      workerData: {
        patch: this.#patch,
        listening: this.#owner.listening(),
        journal: { ...rings, states: port1 },
        watched,
      } satisfies EngineStart,
      transferList: [port1],
    });
    const journal = new JournalReader({ ...rings, states: port2 }, this.#patch, this.followers);
    const reading = setInterval(() => journal.catchUp(), READING_MS).unref();
    const born = performance.now();
    let cause = 'it stopped';
    worker.on('message', (report: EngineReport) => {
      journal.catchUp();
      this.#owner.receive(report);
    });
    worker.on('error', (error) => (cause = messageOf(error)));
    worker.on('exit', () => {
      clearInterval(reading);
      journal.catchUp();
      port2.close();
      if (this.#closing) return;
      this.#interrupt('the sound engine stopped');
      this.#quickCrashes = performance.now() - born < HEALTHY_MS ? this.#quickCrashes + 1 : 0;
      const restarts = this.#quickCrashes <= MOST_QUICK_CRASHES;
      if (restarts) this.#thread = this.#spawn();
      this.#owner.crashed(cause, restarts);
    });
    return { worker, journal };
  }
}
