// A recording is what a synthesiser does over some time: its sound, its probes and its events. Replaying the events from
// the starting state gives the sound again.
import { z } from 'zod';
import { parsePatch } from '../editing/patches.ts';
import { BLOCK } from '../elements/signals/ramp.ts';
import { eventSchema, type PlayEvent } from '../patch/events.ts';
import { withChanges } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { SOUND_RATE } from './sound-rate.ts';
import { type Snapshot, type State, type Synthesiser } from './synthesiser.ts';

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

/** Gathers what a synthesiser does into chunks. Tell it of each event once handled, and of each advance. */
export class Recorder {
  readonly start: Snapshot;
  readonly #synthesiser: Synthesiser;
  readonly #wanted: readonly string[];
  readonly #firstStep: number;
  readonly #firstSample: number;
  #events: Stamped[] = [];
  #sound: Float32Array[] = [];
  #probes: (Omit<ProbeRun, 'values'> & { parts: Float32Array[] })[] = [];
  #eventCount = 0;
  #checkpointed = 0;

  constructor(synthesiser: Synthesiser, probes: readonly string[]) {
    this.start = synthesiser.snapshot();
    [this.#synthesiser, this.#wanted, this.#firstStep, this.#firstSample] = [
      synthesiser,
      probes,
      synthesiser.steps,
      synthesiser.samples,
    ];
  }

  get samples(): number {
    return this.#synthesiser.samples - this.#firstSample;
  }

  get #steps(): number {
    return this.#synthesiser.steps - this.#firstStep;
  }

  handled(event: PlayEvent): void {
    this.#events.push({ step: this.#steps, sample: this.samples, event });
    this.#eventCount++;
  }

  advanced(steps: number, samples: number): void {
    const { simulation, sound } = this.#synthesiser;
    this.#sound.push(new Float32Array(sound.subarray(0, samples)));
    const chosen = simulation.probes.flatMap(({ name }, index) =>
      this.#wanted.includes(name) ? [index] : [],
    );
    if (chosen.length === 0) return;
    const values = new Float32Array(steps * chosen.length);
    chosen.forEach((index, channel) => {
      const signal = simulation.signals[index];
      for (let i = 0; i < steps; i++) values[i * chosen.length + channel] = signal[i];
    });
    const names = chosen.map((index) => simulation.probes[index].name);
    const last = this.#probes.at(-1);
    if (last?.rate === simulation.rate && last.names.join() === names.join()) last.parts.push(values);
    else
      this.#probes.push({
        step: this.#steps - steps,
        sample: this.samples - samples,
        rate: simulation.rate,
        names,
        parts: [values],
      });
  }

  /** Everything since the last chunk. */
  chunk(): Chunk {
    const chunk: Chunk = {
      events: this.#events,
      sound: joined(this.#sound),
      probes: this.#probes.map(({ parts, ...run }) => ({ ...run, values: joined(parts) })),
    };
    [this.#events, this.#sound, this.#probes] = [[], [], []];
    if (this.samples - this.#checkpointed >= CHECKPOINT_SAMPLES) {
      this.#checkpointed = this.samples;
      chunk.checkpoint = {
        step: this.#steps,
        sample: this.samples,
        events: this.#eventCount,
        state: this.#synthesiser.snapshot().state,
      };
    }
    return chunk;
  }
}

/** What a replay has just done: handled an event, or taken steps that left samples in the synthesiser's `sound`. */
export type Move = { event: PlayEvent } | { steps: number; samples: number };

/** Plays events into a synthesiser that stands at `from` in their recording, until it has reached the sample `until`. */
export function* replay(
  synthesiser: Synthesiser,
  events: Iterable<Stamped>,
  until: number,
  from = { step: 0, sample: 0 },
): Generator<Move> {
  let { step, sample } = from;
  function* advanceTo(target: number): Generator<Move> {
    while (step < target && sample < until) {
      const needed = Math.ceil(((until - sample) * synthesiser.simulation.rate) / SOUND_RATE);
      const steps = Math.min(BLOCK, target - step, needed);
      const samples = synthesiser.advance(steps);
      step += steps;
      sample += samples;
      yield { steps, samples };
    }
  }
  for (const stamped of events) {
    yield* advanceTo(stamped.step);
    if (sample >= until) return;
    synthesiser.handle(stamped.event);
    yield { event: stamped.event };
  }
  yield* advanceTo(Infinity);
}

/** The patch as it stands after these events. */
export function patchAfter(start: Patch, events: Iterable<Stamped>): Patch {
  let patch: object = start;
  for (const { event } of events) {
    if (event.type === 'load') patch = parsePatch(event.patch);
    if (event.type === 'change') patch = withChanges(patch, event.changes);
  }
  return parsePatch(patch);
}
