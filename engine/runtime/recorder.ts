// A recording is what a synthesiser does over some time: its sound, its probes and its events. Replaying the events from
// the starting state gives the sound again.
import { parsePatch } from '../editing/patches.ts';
import { BLOCK } from '../elements/signals/ramp.ts';
import type { PlayEvent } from '../patch/events.ts';
import { withChanges } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { ChunkMaker, type Chunk, type Stamped } from './chunks.ts';
import { SOUND_RATE } from './sound-rate.ts';
import type { Snapshot, Synthesiser } from './synthesiser.ts';

/** Records a synthesiser in the same thread. Tell it of each event once handled, and of each advance. */
export class Recorder {
  readonly start: Snapshot;
  readonly #synthesiser: Synthesiser;
  readonly #chunks: ChunkMaker;

  constructor(synthesiser: Synthesiser, probes: readonly string[]) {
    this.start = synthesiser.snapshot();
    this.#synthesiser = synthesiser;
    this.#chunks = new ChunkMaker(probes);
  }

  get samples(): number {
    return this.#chunks.samples;
  }

  handled(event: PlayEvent): void {
    this.#chunks.handled(event);
  }

  advanced(steps: number, samples: number): void {
    const { simulation, sound } = this.#synthesiser;
    const { rate, probes, signals } = simulation;
    this.#chunks.advanced({ steps, samples, rate, names: probes.map(({ name }) => name), signals, sound });
  }

  /** Everything since the last chunk. */
  chunk(): Chunk {
    this.#chunks.offerCheckpoint(() => this.#synthesiser.snapshot().state);
    return this.#chunks.chunk();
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
