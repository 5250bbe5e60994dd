import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { RingBuffer } from 'ringbuf.js';
import type { Playing } from '../../engine/elements/playing.ts';
import { BLOCK } from '../../engine/elements/signals/ramp.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import type { Picture } from '../../engine/elements/picture.ts';
import type { Block } from '../../engine/runtime/chunks.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { HeldNote } from '../../protocol/signals.ts';
import { AT, ENTRY_LENGTH, KIND, type JournalLine } from './journal.ts';

/** Where the synthesiser stands. `run` changes whenever its simulation starts afresh, and `step` counts from there. */
export interface Position {
  steps: number;
  samples: number;
  run: number;
  step: number;
}

/** The state of things at the end of some steps. */
export interface View {
  playing: Playing;
  note?: HeldNote;
  /** Whether anything has been changed or played since the run began. */
  touched: boolean;
  picture?: Picture;
}

export interface Health {
  load: number;
  queuedSeconds: number;
  underruns: number;
  level: number;
  limiting: boolean;
  listeningAt?: number;
}

/** Is told what the audio thread did, in its order, a moment later. */
export interface Follower {
  handled?(event: PlayEvent, at: Position): void;
  advanced?(block: Block, at: Position): void;
  /** Some signals were lost, because they were not read in time. */
  missed?(): void;
  /** Comes every few seconds. */
  saved?(snapshot: Snapshot, at: Position): void;
  shown?(view: View): void;
  checked?(health: Health): void;
  /** What follows does not go on from what came before: a state has been restored, or the thread has ended. */
  interrupted?(cause?: string): void;
}

/** What a numbered command will have done once its mark is reached. */
export interface Expected {
  patch?: Patch;
  event?: PlayEvent;
  reached?(at: Position, snapshot?: Snapshot): void;
}

/** The main thread's end of the journal. It alone keeps the events and patches, which the audio thread knows by number. */
export class JournalReader {
  readonly expected = new Map<number, Expected>();
  #patch: Patch;
  #at: Position = { steps: 0, samples: 0, run: NaN, step: 0 };
  #names: string[] = [];
  #sound = new Float32Array(0);
  readonly #probes: Float32Array[] = [];
  readonly #entry = new Float64Array(ENTRY_LENGTH);
  readonly #entries: RingBuffer;
  readonly #signals: RingBuffer;
  readonly #states: MessagePort;
  readonly #followers: ReadonlySet<Follower>;

  constructor({ entries, signals, states }: JournalLine, patch: Patch, followers: ReadonlySet<Follower>) {
    this.#entries = new RingBuffer(entries, Float64Array);
    this.#signals = new RingBuffer(signals, Float32Array);
    this.#states = states;
    this.#patch = patch;
    this.#followers = followers;
  }

  /** Passes on everything that has been written so far. */
  catchUp(): void {
    const entry = this.#entry;
    for (let count = this.#entries.availableRead() / ENTRY_LENGTH; count > 0; count--) {
      this.#entries.pop(entry, ENTRY_LENGTH);
      const kind = entry[AT.kind];
      const expected =
        kind === KIND.mark || kind === KIND.state ? this.expected.get(entry[AT.id]) : undefined;
      const [before, at] = [this.#at, this.#position(expected?.patch)];
      const skipped = at.steps - before.steps - (kind === KIND.block ? entry[AT.blockSteps] : 0);
      if (skipped !== 0) for (const follower of this.#followers) follower.missed?.();
      if (kind === KIND.block) this.#block();
      else if (kind === KIND.view) this.#view();
      else if (kind === KIND.status) this.#status();
      else this.#marked(expected, kind === KIND.state);
    }
  }

  #position(patch = this.#patch): Position {
    const entry = this.#entry;
    this.#patch = patch;
    if (entry[AT.run] !== this.#at.run)
      this.#names = instrumentOf(patch)
        .probes(patch)
        .map(({ name }) => name);
    return (this.#at = {
      steps: entry[AT.steps],
      samples: entry[AT.samples],
      run: entry[AT.run],
      step: entry[AT.step],
    });
  }

  #block(): void {
    if (!this.#entry[AT.copied]) return this.#followers.forEach((follower) => follower.missed?.());
    const [steps, samples] = [this.#entry[AT.blockSteps], this.#entry[AT.blockSamples]];
    if (this.#sound.length < samples) this.#sound = new Float32Array(samples);
    this.#signals.pop(this.#sound, samples);
    const signals = this.#names.map((_, i) => (this.#probes[i] ??= new Float32Array(BLOCK)));
    for (const signal of signals) this.#signals.pop(signal, steps);
    const block = {
      steps,
      samples,
      rate: stepRate(this.#patch),
      names: this.#names,
      signals,
      sound: this.#sound,
    };
    for (const follower of this.#followers) follower.advanced?.(block, this.#at);
  }

  #view(): void {
    const entry = this.#entry;
    const values = new Float32Array(entry[AT.pictureLength]);
    this.#signals.pop(values, values.length);
    const view: View = {
      playing: {
        gate: entry[AT.gate],
        onset: entry[AT.onset],
        stopped: entry[AT.stopped],
        effort: entry[AT.effort],
        tension: entry[AT.tension],
        dynamic: entry[AT.dynamic],
        stretch: entry[AT.stretch],
        fingering: entry[AT.fingering],
      },
      note:
        entry[AT.key] < 0
          ? undefined
          : {
              key: entry[AT.key],
              stretch: entry[AT.keyStretch],
              effort: entry[AT.effort],
              tension: entry[AT.tension],
              fingering: entry[AT.fingering],
            },
      touched: entry[AT.touched] === 1,
      picture: values.length > 0 ? { columns: entry[AT.pictureColumns], values } : undefined,
    };
    for (const follower of this.#followers) follower.shown?.(view);
  }

  #status(): void {
    const entry = this.#entry;
    const health: Health = {
      load: entry[AT.load],
      queuedSeconds: entry[AT.queuedSeconds],
      underruns: entry[AT.underruns],
      level: entry[AT.level],
      limiting: entry[AT.limiting] === 1,
      listeningAt: entry[AT.listeningAt] < 0 ? undefined : entry[AT.listeningAt],
    };
    for (const follower of this.#followers) follower.checked?.(health);
  }

  #marked(expected: Expected | undefined, hasState: boolean): void {
    this.expected.delete(this.#entry[AT.id]);
    const snapshot = hasState
      ? { patch: this.#patch, state: receiveMessageOnPort(this.#states)?.message as unknown }
      : undefined;
    if (expected?.event) for (const follower of this.#followers) follower.handled?.(expected.event, this.#at);
    if (snapshot && !expected) for (const follower of this.#followers) follower.saved?.(snapshot, this.#at);
    expected?.reached?.(this.#at, snapshot);
  }
}
