import { smoothstep } from '../../engine/dsp/math.ts';
import { BLOCK } from '../../engine/dsp/ramp.ts';
import type { PlayEvent, TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Rig, SOUND_RATE, type Snapshot } from '../../engine/runtime/rig.ts';
import type { RecorderLine } from './messages.ts';
import { RecentPast } from './recent-past.ts';
import { RecorderFeed } from './recorder-feed.ts';
import type { ScopeFeed } from './scope-feed.ts';

const FADE_STEP = 1 / (0.025 * SOUND_RATE);

export interface StageAlarms {
  fault(text: string): void;
  /** The recorder's own thread cannot say this until the disk lets it. */
  diskBehind(): void;
}

/** The live instrument with its transport. Whatever it does is passed to the scopes, the recorder and the recent past. */
export class Stage {
  rig: Rig;
  past: RecentPast;
  recorder?: RecorderFeed;
  playing = false;
  speed = 1;
  /** The sample at which to stop by itself. */
  stopAt = Infinity;
  readonly #scope?: ScopeFeed;
  readonly #alarms: StageAlarms;
  #fault?: string;
  #score: TimedEvent[] = [];
  #scoreStart = 0;
  /** Samples of the rig's last advance that have been made, and how many of those have been heard. */
  #made = 0;
  #heard = 0;
  #spare: Float64Array = new Float64Array(0);
  #fade = 0;
  #slowSteps = 0;

  constructor(patch: Patch, scope: ScopeFeed | undefined, alarms: StageAlarms) {
    this.rig = new Rig(patch);
    this.past = new RecentPast(this.rig);
    this.#scope = scope;
    this.#alarms = alarms;
  }

  get silent(): boolean {
    return !this.playing && this.#fade === 0;
  }

  handle(event: PlayEvent): void {
    const { simulation } = this.rig;
    this.rig.handle(event);
    this.past.handled(event);
    this.recorder?.take.handled(event);
    if (event.type === 'allNotesOff' || event.type === 'load') this.#score = [];
    if (this.#scope && event.type !== 'marker')
      this.#scope.touched = this.rig.simulation === simulation || event.type === 'orbit';
    // A new run from silence is heard from its first sample, so that a pluck keeps its attack.
    if (this.rig.simulation !== simulation && this.#fade === 0) this.#heard = this.#made;
  }

  playScore(events: readonly TimedEvent[]): void {
    this.#score = events.toReversed();
    this.#scoreStart = this.rig.samples;
  }

  restore(snapshot: Snapshot): void {
    const rig = Rig.restore(snapshot);
    this.stopRecording();
    this.rig.dispose();
    this.rig = rig;
    this.past = new RecentPast(rig);
    [this.#score, this.#made, this.#heard, this.#fade] = [[], 0, 0, 0];
    if (this.#scope) this.#scope.touched = true;
  }

  record(line: RecorderLine, probes: readonly string[]): void {
    this.stopRecording();
    this.recorder = new RecorderFeed(this.rig, line, probes);
  }

  stopRecording(): void {
    this.recorder?.end();
    this.recorder = undefined;
  }

  /** Takes steps that nobody hears. */
  stepSilently(steps: number): void {
    for (let done = 0; done < steps; done += BLOCK) this.#advance(Math.min(BLOCK, steps - done));
    this.#heard = this.#made;
  }

  /** The next stretch of what is heard. Stopping fades out first, and slow motion is silent. */
  fill(sound: Float64Array): void {
    const audible = this.playing && this.speed === 1;
    const fresh = this.rig.simulation.step === 0 && this.rig.simulation.model.strike !== undefined;
    if (audible && fresh) this.#fade = 1;
    let i = 0;
    for (; i < sound.length && (audible || this.#fade > 0); i++) {
      while (this.#heard === this.#made && this.rig.samples < this.stopAt) {
        const wanted = Math.min(sound.length - i, this.stopAt - this.rig.samples);
        this.#advance(Math.min(BLOCK, Math.max(1, Math.floor((wanted * this.rig.patch.rate) / SOUND_RATE))));
      }
      if (this.#heard === this.#made) {
        [this.playing, this.#fade] = [false, 0];
        break;
      }
      const ending = (this.stopAt - this.rig.samples + this.#made - this.#heard) * FADE_STEP;
      this.#fade = audible
        ? Math.min(1, this.#fade + FADE_STEP, ending)
        : Math.max(0, this.#fade - FADE_STEP);
      sound[i] = smoothstep(this.#fade) * this.#spare[this.#heard++];
    }
    sound.fill(0, i);
    if (!this.playing || audible || this.#fade > 0) return;
    this.#slowSteps += (sound.length * this.speed * this.rig.patch.rate) / SOUND_RATE;
    this.stepSilently(Math.floor(this.#slowSteps));
    this.#slowSteps %= 1;
  }

  #advance(steps: number): void {
    const now = (this.rig.samples - this.#scoreStart) / SOUND_RATE;
    while ((this.#score.at(-1)?.seconds ?? Infinity) <= now) {
      const rest = this.#score;
      this.handle((rest.pop() as TimedEvent).event);
      this.#score = rest;
    }
    const { rig } = this;
    this.#made = rig.advance(steps);
    this.#heard = 0;
    // The rig's own buffer may be reused by an event before all of it has been heard.
    if (this.#spare.length < rig.sound.length) this.#spare = new Float64Array(rig.sound.length);
    for (let i = 0; i < this.#made; i++) this.#spare[i] = rig.sound[i];

    this.#scope?.advanced(rig.simulation, steps);
    this.past.advanced();
    this.recorder?.advanced(steps, this.#made);
    if (this.recorder?.ended) {
      this.recorder = undefined;
      this.#alarms.diskBehind();
    }
    if (rig.fault && !this.#fault) this.#alarms.fault(rig.fault);
    this.#fault = rig.fault;
  }
}
