// The audio thread tells what it does through two rings in shared memory: entries of a few numbers each, and the
// signals that they announce. It never waits for the reader, and makes no message.
import type { MessagePort } from 'node:worker_threads';
import { RingBuffer } from 'ringbuf.js';
import type { Synthesiser } from '../../engine/runtime/synthesiser.ts';

export interface JournalLine {
  entries: SharedArrayBuffer;
  signals: SharedArrayBuffer;
  /** For the states that entries announce. */
  states: MessagePort;
}

export const KIND = { block: 0, mark: 1, state: 2, view: 3, status: 4 } as const;

const COLUMNS = [
  // Every entry says where the synthesiser stands. `run` counts its simulations, and `step` is the present one's.
  ...['kind', 'steps', 'samples', 'run', 'step'],
  // A block. Without `copied` its signals are missing.
  ...['blockSteps', 'blockSamples', 'copied'],
  // A mark or a state: the number of the command that caused it, or 0.
  'id',
  // A view.
  ...[
    'gate',
    'onset',
    'stopped',
    'dynamic',
    'stretch',
    'fingering',
    'touched',
    'key',
    'keyStretch',
    'effort',
    'tension',
    'pictureColumns',
    'pictureLength',
  ],
  // A status.
  ...['load', 'queuedSeconds', 'underruns', 'level', 'limiting', 'listeningAt'],
] as const;

/** The place of each number in an entry. */
export const AT = Object.fromEntries(COLUMNS.map((name, place) => [name, place])) as Record<
  (typeof COLUMNS)[number],
  number
>;
export const ENTRY_LENGTH = COLUMNS.length;

const ENTRIES = 16_384;
/** 3.5 s of the violin's twelve probes: the longest that the reader can stall without losing any. */
const SIGNAL_VALUES = 8_000_000;

export function newRings(): Omit<JournalLine, 'states'> {
  return {
    entries: RingBuffer.getStorageForCapacity(ENTRIES * ENTRY_LENGTH, Float64Array),
    signals: RingBuffer.getStorageForCapacity(SIGNAL_VALUES, Float32Array),
  };
}

export class JournalWriter {
  /** Whether anyone wants the signals. */
  wanted = false;
  /** A status is filled in here before it is written. */
  readonly entry = new Float64Array(ENTRY_LENGTH);
  readonly #entries: RingBuffer;
  readonly #signals: RingBuffer;
  readonly #states: MessagePort;
  #simulation?: object;
  #run = Math.floor(Math.random() * 1e9);

  constructor({ entries, signals, states }: JournalLine) {
    this.#entries = new RingBuffer(entries, Float64Array);
    this.#signals = new RingBuffer(signals, Float32Array);
    this.#states = states;
  }

  block(synthesiser: Synthesiser, steps: number, samples: number): void {
    if (this.#crowded) return;
    const { signals } = synthesiser.simulation;
    const copies = this.wanted && this.#signals.availableWrite() >= samples + steps * signals.length;
    if (copies) {
      this.#signals.push(synthesiser.sound, samples);
      for (let i = 0; i < signals.length; i++) this.#signals.push(signals[i], steps);
    }
    this.entry[AT.blockSteps] = steps;
    this.entry[AT.blockSamples] = samples;
    this.entry[AT.copied] = copies ? 1 : 0;
    this.#write(KIND.block, synthesiser);
  }

  /** A command has been carried out here. */
  mark(synthesiser: Synthesiser, id: number): void {
    this.entry[AT.id] = id;
    this.#write(KIND.mark, synthesiser);
  }

  state(synthesiser: Synthesiser, id: number): void {
    if (id === 0 && this.#crowded) return;
    this.#states.postMessage(synthesiser.snapshot().state);
    this.entry[AT.id] = id;
    this.#write(KIND.state, synthesiser);
  }

  view(synthesiser: Synthesiser, touched: boolean): void {
    if (this.#crowded) return;
    const { entry } = this;
    const { playing } = synthesiser.simulation;
    const picture = synthesiser.simulation.picture();
    const fits = picture !== undefined && this.#signals.availableWrite() >= picture.values.length;
    if (fits) this.#signals.push(picture.values, picture.values.length);
    entry[AT.pictureColumns] = fits ? picture.columns : 0;
    entry[AT.pictureLength] = fits ? picture.values.length : 0;
    const { keys, gate, droning, tonguing, targetPitch, bent } = synthesiser.simulation.player.state;
    entry[AT.key] = keys.length > 0 || (gate > 0 && !droning) ? tonguing.note : -1;
    entry[AT.keyStretch] = 2 ** (targetPitch - bent / 12);
    entry[AT.gate] = playing.gate;
    entry[AT.onset] = playing.onset;
    entry[AT.stopped] = playing.stopped;
    entry[AT.effort] = playing.effort;
    entry[AT.tension] = playing.tension;
    entry[AT.dynamic] = playing.dynamic;
    entry[AT.stretch] = playing.stretch;
    entry[AT.fingering] = playing.fingering;
    entry[AT.touched] = touched ? 1 : 0;
    this.#write(KIND.view, synthesiser);
  }

  status(synthesiser: Synthesiser): void {
    if (!this.#crowded) this.#write(KIND.status, synthesiser);
  }

  /** A reader that has fallen this far behind misses what comes by itself. The rest of the ring is kept for marks. */
  get #crowded(): boolean {
    return this.#entries.availableWrite() < (ENTRIES * ENTRY_LENGTH) / 2;
  }

  #write(kind: number, { steps, samples, simulation }: Synthesiser): void {
    if (simulation !== this.#simulation) this.#run++;
    this.#simulation = simulation;
    const { entry } = this;
    entry[AT.kind] = kind;
    entry[AT.steps] = steps;
    entry[AT.samples] = samples;
    entry[AT.run] = this.#run;
    entry[AT.step] = simulation.step;
    if (this.#entries.availableWrite() < ENTRY_LENGTH) throw new Error('its journal is full');
    this.#entries.push(entry, ENTRY_LENGTH);
  }
}
