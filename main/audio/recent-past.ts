import type { PlayEvent } from '../../engine/patch/events.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { type Synthesiser, type Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { Stamped } from '../../engine/runtime/recorder.ts';
import type { Recent } from './messages.ts';

const KEPT_SAMPLES = 30 * SOUND_RATE;
const SNAPSHOT_SAMPLES = 5 * SOUND_RATE;

interface Stretch {
  start: Snapshot;
  step: number;
  sample: number;
  events: Stamped[];
}

/** Remembers the last 30 seconds as states and events. The simulation is deterministic, so it need keep no sound. */
export class RecentPast {
  readonly #synthesiser: Synthesiser;
  readonly #stretches: Stretch[] = [];

  constructor(synthesiser: Synthesiser) {
    this.#synthesiser = synthesiser;
    this.advanced();
  }

  handled(event: PlayEvent): void {
    this.#stretches
      .at(-1)
      ?.events.push({ step: this.#synthesiser.steps, sample: this.#synthesiser.samples, event });
  }

  advanced(): void {
    const { steps, samples } = this.#synthesiser;
    if (samples - (this.#stretches.at(-1)?.sample ?? -Infinity) < SNAPSHOT_SAMPLES) return;
    this.#stretches.push({ start: this.#synthesiser.snapshot(), step: steps, sample: samples, events: [] });
    while (this.#stretches.length > 1 && this.#stretches[1].sample <= samples - KEPT_SAMPLES)
      this.#stretches.shift();
  }

  recall(): Recent {
    const [{ start, step, sample }] = this.#stretches;
    const samples = this.#synthesiser.samples - sample;
    const events = this.#stretches
      .flatMap((stretch) => stretch.events)
      .map((stamped) => ({ ...stamped, step: stamped.step - step, sample: stamped.sample - sample }));
    return { start, events, samples, skip: Math.max(0, samples - KEPT_SAMPLES) };
  }
}
