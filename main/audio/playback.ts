import { smoothstep } from '../../engine/dsp/math.ts';
import { BLOCK } from '../../engine/elements/signals/ramp.ts';
import type { PlayEvent, TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Prepared } from '../../engine/runtime/prepare.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { Synthesiser, type Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { RecorderLine } from './messages.ts';
import { RecentPast } from './recent-past.ts';
import { RecorderFeed } from './recorder-feed.ts';
import type { ScopeFeed } from './scope-feed.ts';

const FADE_STEP = 1 / (0.025 * SOUND_RATE);

export interface PlaybackAlarms {
  fault(text: string): void;
  /** The recorder's own thread cannot say this until the disk lets it. */
  diskBehind(): void;
}

/** The live instrument with its transport. Whatever it does is passed to the scopes, the recorder and the recent past. */
export class Playback {
  synthesiser: Synthesiser;
  past: RecentPast;
  recorderFeed?: RecorderFeed;
  playing = false;
  speed = 1;
  /** The sample at which to stop by itself. */
  stopAt = Infinity;
  readonly #scope?: ScopeFeed;
  readonly #alarms: PlaybackAlarms;
  #fault?: string;
  #score: TimedEvent[] = [];
  #scoreStart = 0;
  /** Samples of the synthesiser's last advance that have been made, and how many of those have been heard. */
  #made = 0;
  #heard = 0;
  #spare: Float64Array = new Float64Array(0);
  #fade = 0;
  #slowSteps = 0;

  constructor(patch: Patch, scope: ScopeFeed | undefined, alarms: PlaybackAlarms) {
    this.synthesiser = new Synthesiser(patch);
    this.past = new RecentPast(this.synthesiser);
    this.#scope = scope;
    this.#alarms = alarms;
  }

  get silent(): boolean {
    return !this.playing && this.#fade === 0;
  }

  handle(event: PlayEvent, prepared?: Prepared): void {
    const { simulation } = this.synthesiser;
    this.synthesiser.handle(event, prepared);
    this.past.handled(event);
    this.recorderFeed?.recorder.handled(event);
    if (event.type === 'allNotesOff' || event.type === 'load') this.#score = [];
    if (this.#scope && event.type !== 'marker')
      this.#scope.touched = this.synthesiser.simulation === simulation || event.type === 'orbit';
    // A new run from silence is heard from its first sample, so that a pluck keeps its attack.
    if (this.synthesiser.simulation !== simulation && this.#fade === 0) this.#heard = this.#made;
  }

  playScore(events: readonly TimedEvent[]): void {
    this.#score = events.toReversed();
    this.#scoreStart = this.synthesiser.samples;
  }

  restore(snapshot: Snapshot): void {
    const synthesiser = Synthesiser.restore(snapshot);
    this.stopRecording();
    this.synthesiser.dispose();
    this.synthesiser = synthesiser;
    this.past = new RecentPast(synthesiser);
    [this.#score, this.#made, this.#heard, this.#fade] = [[], 0, 0, 0];
    if (this.#scope) this.#scope.touched = true;
  }

  record(line: RecorderLine, probes: readonly string[]): void {
    this.stopRecording();
    this.recorderFeed = new RecorderFeed(this.synthesiser, line, probes);
  }

  stopRecording(): void {
    this.recorderFeed?.end();
    this.recorderFeed = undefined;
  }

  /** Takes steps that nobody hears. */
  stepSilently(steps: number): void {
    for (let done = 0; done < steps; done += BLOCK) this.#advance(Math.min(BLOCK, steps - done));
    this.#heard = this.#made;
  }

  /** The next stretch of what is heard. Stopping fades out first, and slow motion is silent. */
  fill(sound: Float64Array): void {
    const audible = this.playing && this.speed === 1;
    const fresh =
      this.synthesiser.simulation.step === 0 && this.synthesiser.simulation.model.strike !== undefined;
    if (audible && fresh) this.#fade = 1;
    let i = 0;
    for (; i < sound.length && (audible || this.#fade > 0); i++) {
      while (this.#heard === this.#made && this.synthesiser.samples < this.stopAt) {
        const wanted = Math.min(sound.length - i, this.stopAt - this.synthesiser.samples);
        this.#advance(
          Math.min(BLOCK, Math.max(1, Math.floor((wanted * this.synthesiser.simulation.rate) / SOUND_RATE))),
        );
      }
      if (this.#heard === this.#made) {
        [this.playing, this.#fade] = [false, 0];
        break;
      }
      const ending = (this.stopAt - this.synthesiser.samples + this.#made - this.#heard) * FADE_STEP;
      this.#fade = audible
        ? Math.min(1, this.#fade + FADE_STEP, ending)
        : Math.max(0, this.#fade - FADE_STEP);
      sound[i] = smoothstep(this.#fade) * this.#spare[this.#heard++];
    }
    sound.fill(0, i);
    if (!this.playing || audible || this.#fade > 0) return;
    this.#slowSteps += (sound.length * this.speed * this.synthesiser.simulation.rate) / SOUND_RATE;
    this.stepSilently(Math.floor(this.#slowSteps));
    this.#slowSteps %= 1;
  }

  #advance(steps: number): void {
    const now = (this.synthesiser.samples - this.#scoreStart) / SOUND_RATE;
    while ((this.#score.at(-1)?.seconds ?? Infinity) <= now) {
      const rest = this.#score;
      this.handle((rest.pop() as TimedEvent).event);
      this.#score = rest;
    }
    const { synthesiser } = this;
    this.#made = synthesiser.advance(steps);
    this.#heard = 0;
    // The synthesiser's own buffer may be reused by an event before all of it has been heard.
    if (this.#spare.length < synthesiser.sound.length)
      this.#spare = new Float64Array(synthesiser.sound.length);
    for (let i = 0; i < this.#made; i++) this.#spare[i] = synthesiser.sound[i];

    this.#scope?.advanced(synthesiser.simulation, steps);
    this.past.advanced();
    this.recorderFeed?.advanced(steps, this.#made);
    if (this.recorderFeed?.ended) {
      this.recorderFeed = undefined;
      this.#alarms.diskBehind();
    }
    if (synthesiser.fault && !this.#fault) this.#alarms.fault(synthesiser.fault);
    this.#fault = synthesiser.fault;
  }
}
