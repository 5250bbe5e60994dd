import { clamp } from '../../engine/dsp/math.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { eventsFrom } from '../../engine/patch/score-excerpt.ts';
import type { Block } from '../../engine/runtime/chunks.ts';
import { NoteTunings } from '../../engine/runtime/note-tunings.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { ScorePosition } from '../../protocol/notifications.ts';
import type { Arguments } from '../../protocol/requests.ts';
import type { AudioEngine } from '../audio/audio-engine.ts';
import type { Follower, Position } from '../audio/journal-reader.ts';
import type { LiveTuner } from './live-tuner.ts';

/** Events go to the audio thread this far ahead, and notes to the tuner this far. */
const AHEAD_SECONDS = { cued: 0.75, tuned: 4 };
/** A score has too many notes to tune each velocity by itself. */
const VELOCITY_STEP = 32;
const TOLD_EVERY_SECONDS = 0.1;
const SHORTEST_LAP_SECONDS = 0.1;

/** One playing of a score. Its times count from where it began, through all its laps. */
interface Run {
  score: readonly TimedEvent[];
  from: number;
  length: number;
  /** Those of the present lap, and how many of them have been cued and tuned. */
  events: TimedEvent[];
  cued: number;
  tuned: number;
  end: number;
  /** The sample at which it began, once that is known. */
  begun?: number;
  toldAt: number;
}

/** Feeds a score to the audio thread a little at a time, so that each note is tuned for the patch as it then is. */
export class ScorePlayer implements Follower {
  loop = false;
  #run?: Run;
  readonly #engine: AudioEngine;
  readonly #tuner: LiveTuner;
  readonly #tunings: NoteTunings;
  readonly #patch: () => Patch;
  readonly #tell: (position: ScorePosition) => void;

  constructor(
    engine: AudioEngine,
    tuner: LiveTuner,
    patch: () => Patch,
    tell: (position: ScorePosition) => void,
  ) {
    [this.#engine, this.#tuner, this.#patch, this.#tell] = [engine, tuner, patch, tell];
    this.#tunings = new NoteTunings(patch, (note, velocity) => tuner.estimate(note, velocity));
    engine.followers.add(this);
  }

  /** Resolves to false if it was stopped while its first notes were being tuned. */
  async play({ events: all, from = 0, length: given = 0 }: Arguments<'score'>): Promise<boolean> {
    const score = all.filter(({ event }) => !['change', 'load', 'restart', 'orbit'].includes(event.type));
    const length = Math.max(given, score.at(-1)?.seconds ?? 0, SHORTEST_LAP_SECONDS);
    const events = eventsFrom(score, from, instrumentOf(this.#patch()).struck ?? false);
    const run: Run = {
      score,
      from,
      length,
      events,
      cued: 0,
      tuned: 0,
      end: length - from,
      toldAt: -Infinity,
    };
    this.#run = run;
    this.#engine.newScore();
    await this.#tuneUpTo(run, 2 * AHEAD_SECONDS.cued);
    if (this.#run !== run) return false;
    this.#engine.play(this.#tunings.follow({ type: 'restart', idle: true })[0]);
    this.#engine.newScore(({ samples }) => (run.begun = samples));
    this.#cueUpTo(run, AHEAD_SECONDS.cued);
    return true;
  }

  stop(): void {
    if (this.#run) this.#engine.newScore();
    this.interrupted();
  }

  advanced(_: Block, { samples }: Position): void {
    const run = this.#run;
    if (run?.begun === undefined) return;
    const seconds = (samples - run.begun) / SOUND_RATE;
    void this.#tuneUpTo(run, seconds + AHEAD_SECONDS.tuned);
    this.#cueUpTo(run, seconds + AHEAD_SECONDS.cued);
    if (seconds >= run.end) {
      // A file may end with a key still down.
      if (!instrumentOf(this.#patch()).struck)
        this.#engine.cue([{ seconds, event: { type: 'gate', on: false } }]);
      this.#run = undefined;
      this.#tell({ running: false, seconds: 0 });
    } else if (seconds - run.toldAt >= TOLD_EVERY_SECONDS) {
      run.toldAt = seconds;
      this.#tell({ running: true, seconds: (run.from + seconds) % run.length });
    }
  }

  interrupted(): void {
    if (this.#run) this.#tell({ running: false });
    this.#run = undefined;
  }

  #tuneUpTo(run: Run, seconds: number): Promise<unknown> {
    const trials: Promise<void>[] = [];
    for (; (run.events.at(run.tuned)?.seconds ?? Infinity) <= seconds; run.tuned++) {
      const { event } = run.events[run.tuned];
      if (event.type !== 'noteOn' || outOfRange(this.#patch(), event.note)) continue;
      const velocity = clamp(VELOCITY_STEP * Math.round(event.velocity / VELOCITY_STEP), VELOCITY_STEP, 127);
      trials.push(this.#tuner.prepare(event.note, velocity));
    }
    return Promise.all(trials);
  }

  #cueUpTo(run: Run, horizon: number): void {
    const cues: TimedEvent[] = [];
    for (; (run.events.at(run.cued)?.seconds ?? Infinity) <= horizon; run.cued++) {
      const { seconds, event } = run.events[run.cued];
      if (event.type === 'noteOn' && outOfRange(this.#patch(), event.note)) continue;
      for (const each of this.#tunings.follow(event)) cues.push({ seconds, event: each });
    }
    if (cues.length > 0) this.#engine.cue(cues);
    if (!this.loop || horizon < run.end) return;
    const lap: TimedEvent[] = [{ seconds: 0, event: { type: 'allNotesOff' } }, ...run.score];
    const events = lap.map(({ seconds, event }) => ({ seconds: run.end + seconds, event }));
    Object.assign(run, { events, cued: 0, tuned: 0, end: run.end + run.length });
    this.#cueUpTo(run, horizon);
  }
}
