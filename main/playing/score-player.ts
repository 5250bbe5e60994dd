import { clamp } from '../../engine/dsp/math.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Block } from '../../engine/runtime/chunks.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { AudioEngine } from '../audio/audio-engine.ts';
import type { Follower, Position } from '../audio/journal-reader.ts';
import type { LiveTuner } from './live-tuner.ts';

/** Events go to the audio thread this far ahead, and notes to the tuner this far. */
const AHEAD_SECONDS = { cued: 0.75, tuned: 4 };
/** A score has too many notes to tune each velocity by itself. */
const VELOCITY_STEP = 32;

/** Feeds a score to the audio thread a little at a time, so that each note is tuned for the patch as it then is. */
export class ScorePlayer implements Follower {
  #events: readonly TimedEvent[] = [];
  #cued = 0;
  #tuned = 0;
  /** The sample at which the score began, once that is known. */
  #begun?: number;
  readonly #engine: AudioEngine;
  readonly #tuner: LiveTuner;
  readonly #patch: () => Patch;

  constructor(engine: AudioEngine, tuner: LiveTuner, patch: () => Patch) {
    this.#engine = engine;
    this.#tuner = tuner;
    this.#patch = patch;
    engine.followers.add(this);
  }

  /** Resolves to false if it was stopped while its first notes were being tuned. */
  async play(all: readonly TimedEvent[]): Promise<boolean> {
    this.stop();
    const events = (this.#events = all.filter(
      ({ event }) => !['change', 'load', 'restart', 'orbit'].includes(event.type),
    ));
    await this.#tuneUpTo(2 * AHEAD_SECONDS.cued);
    if (this.#events !== events) return false;
    this.#engine.play({ type: 'restart', idle: true });
    this.#engine.newScore(({ samples }) => this.#events === events && (this.#begun = samples));
    this.#cueUpTo(AHEAD_SECONDS.cued);
    return true;
  }

  stop(): void {
    if (this.#events.length > 0) this.#engine.newScore();
    this.interrupted();
  }

  advanced(_: Block, { samples }: Position): void {
    if (this.#begun === undefined) return;
    const seconds = (samples - this.#begun) / SOUND_RATE;
    void this.#tuneUpTo(seconds + AHEAD_SECONDS.tuned);
    this.#cueUpTo(seconds + AHEAD_SECONDS.cued);
  }

  interrupted(): void {
    [this.#events, this.#cued, this.#tuned, this.#begun] = [[], 0, 0, undefined];
  }

  #tuneUpTo(seconds: number): Promise<unknown> {
    const trials: Promise<void>[] = [];
    for (; (this.#events.at(this.#tuned)?.seconds ?? Infinity) <= seconds; this.#tuned++) {
      const { event } = this.#events[this.#tuned];
      if (event.type !== 'noteOn' || outOfRange(this.#patch(), event.note)) continue;
      const velocity = clamp(VELOCITY_STEP * Math.round(event.velocity / VELOCITY_STEP), VELOCITY_STEP, 127);
      trials.push(this.#tuner.prepare(event.note, velocity));
    }
    return Promise.all(trials);
  }

  #cueUpTo(seconds: number): void {
    const cues: TimedEvent[] = [];
    for (; (this.#events.at(this.#cued)?.seconds ?? Infinity) <= seconds; this.#cued++) {
      const timed = this.#events[this.#cued];
      const { event } = timed;
      if (event.type !== 'noteOn') cues.push(timed);
      else if (!outOfRange(this.#patch(), event.note))
        cues.push({
          ...timed,
          event: { ...event, tuning: this.#tuner.estimate(event.note, event.velocity) },
        });
    }
    if (cues.length > 0) this.#engine.cue(cues);
  }
}
