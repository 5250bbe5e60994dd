import type { PlayEvent } from '../../engine/patch/events.ts';
import type { Stamped } from '../../engine/runtime/chunks.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { Follower, Position } from '../audio/journal-reader.ts';

const KEPT_SAMPLES = 30 * SOUND_RATE;

/** Enough to simulate the recent past again, of which the first `skip` samples are not wanted. */
export interface Recent {
  start: Snapshot;
  events: Stamped[];
  skip: number;
  samples: number;
}

/** Remembers the last 30 seconds as states and events. The simulation is deterministic, so it need keep no sound. */
export class RecentPast implements Follower {
  #stretches: { start: Snapshot; at: Position; events: Stamped[] }[] = [];

  saved(start: Snapshot, at: Position): void {
    this.#stretches.push({ start, at, events: [] });
    while (this.#stretches.length > 1 && this.#stretches[1].at.samples <= at.samples - KEPT_SAMPLES)
      this.#stretches.shift();
  }

  handled(event: PlayEvent, { steps, samples }: Position): void {
    this.#stretches.at(-1)?.events.push({ step: steps, sample: samples, event });
  }

  interrupted(): void {
    this.#stretches = [];
  }

  /** Undefined if nothing has been played. */
  recall(now: Position): Recent | undefined {
    const first = this.#stretches.at(0);
    if (!first || first.at.samples === now.samples) return undefined;
    const { start, at } = first;
    const samples = now.samples - at.samples;
    const events = this.#stretches
      .flatMap((stretch) => stretch.events)
      .map((stamped) => ({ ...stamped, step: stamped.step - at.steps, sample: stamped.sample - at.samples }));
    return { start, events, samples, skip: Math.max(0, samples - KEPT_SAMPLES) };
  }
}
