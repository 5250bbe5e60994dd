import { smoothstep } from '../../engine/dsp/math.ts';
import { BLOCK } from '../../engine/elements/signals/ramp.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Prepared } from '../../engine/runtime/prepare.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { Synthesiser, type Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { JournalWriter } from './journal.ts';
import type { Cue } from './messages.ts';

const FADE_STEP = 1 / (0.025 * SOUND_RATE);
/** For checkpoints, and for keeping the recent past. */
const STATE_SAMPLES = 5 * SOUND_RATE;

/** The live instrument with its transport. Whatever it does goes into the journal. */
export class Playback {
  synthesiser: Synthesiser;
  playing = false;
  speed = 1;
  /** The sample at which to stop by itself. */
  stopAt = Infinity;
  readonly #journal: JournalWriter;
  readonly #blownUp: (fault: string) => void;
  #faulty = false;
  #touched = false;
  /** Whether the journal's last view still holds. */
  #shown = true;
  #savedAt = 0;
  /** The next comes last. */
  #cues: Cue[] = [];
  #scoreStart = 0;
  /** Samples of the synthesiser's last advance that have been made, and how many of those have been heard. */
  #made = 0;
  #heard = 0;
  #spare: Float64Array = new Float64Array(0);
  #fade = 0;
  #slowSteps = 0;

  constructor(patch: Patch, journal: JournalWriter, blownUp: (fault: string) => void) {
    this.synthesiser = new Synthesiser(patch);
    this.#journal = journal;
    this.#blownUp = blownUp;
    this.#save();
  }

  get silent(): boolean {
    return !this.playing && this.#fade === 0;
  }

  handle(id: number, event: PlayEvent, prepared?: Prepared): void {
    const { simulation } = this.synthesiser;
    this.synthesiser.handle(event, prepared);
    this.#journal.mark(this.synthesiser, id);
    const goesOn = this.synthesiser.simulation === simulation;
    if (event.type !== 'marker') this.#touched = goesOn || event.type === 'orbit';
    // A new run from silence is heard from its first sample, so that a pluck keeps its attack.
    if (!goesOn && this.#fade === 0) this.#heard = this.#made;
  }

  newScore(): void {
    this.#cues = [];
    this.#scoreStart = this.synthesiser.samples;
  }

  cue(cues: Cue[]): void {
    this.#cues = cues.reverse().concat(this.#cues);
  }

  restore(id: number, image: Snapshot): void {
    const synthesiser = Synthesiser.restore(image, 'image');
    this.synthesiser.dispose();
    this.synthesiser = synthesiser;
    [this.#cues, this.#made, this.#heard, this.#fade, this.#touched] = [[], 0, 0, 0, true];
    this.#journal.mark(synthesiser, id);
    this.#save();
  }

  /** Takes steps that nobody hears. */
  stepSilently(steps: number): void {
    for (let done = 0; done < steps;) done += this.#advance(Math.min(BLOCK, steps - done));
    this.#heard = this.#made;
  }

  show(): void {
    if (!this.#shown) this.#journal.view(this.synthesiser, this.#touched);
    this.#shown = true;
  }

  /** The next stretch of what is heard. Stopping fades out first, and slow motion is silent. */
  fill(sound: Float64Array): void {
    const audible = this.playing && this.speed === 1;
    const fresh =
      this.synthesiser.simulation.step === 0 && this.synthesiser.simulation.model.strike !== undefined;
    if (audible && fresh) this.#fade = 1;
    let i = 0;
    for (; i < sound.length && (audible || this.#fade > 0); i++) {
      while (this.#heard === this.#made && this.synthesiser.samples < this.stopAt)
        this.#advance(this.#stepsFor(Math.min(sound.length - i, this.stopAt - this.synthesiser.samples)));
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

  #stepsFor(samples: number): number {
    return Math.min(
      BLOCK,
      Math.max(1, Math.floor((samples * this.synthesiser.simulation.rate) / SOUND_RATE)),
    );
  }

  /** Plays the cues that are due, and returns how many of these steps may pass before the next is. */
  #playCues(steps: number): number {
    for (const cues = this.#cues; cues.length > 0; cues.pop()) {
      const { id, seconds, event } = cues[cues.length - 1];
      const wait = this.#scoreStart + Math.round(seconds * SOUND_RATE) - this.synthesiser.samples;
      if (wait > 0) return Math.min(steps, this.#stepsFor(wait));
      this.handle(id, event);
    }
    return steps;
  }

  /** Returns the steps taken. */
  #advance(wanted: number): number {
    const steps = this.#playCues(wanted);
    const { synthesiser } = this;
    this.#made = synthesiser.advance(steps);
    this.#heard = 0;
    // The synthesiser's own buffer may be reused by an event before all of it has been heard.
    const { sound } = synthesiser;
    if (this.#spare.length < sound.length) this.#spare = new Float64Array(sound.length);
    for (let i = 0; i < this.#made; i++) this.#spare[i] = sound[i];

    this.#journal.block(synthesiser, steps, this.#made);
    this.#shown = false;
    if (synthesiser.samples - this.#savedAt >= STATE_SAMPLES) this.#save();
    const faulty = synthesiser.simulation.faultStep >= 0;
    if (faulty && !this.#faulty) this.#blownUp(synthesiser.fault as string);
    this.#faulty = faulty;
    return steps;
  }

  #save(): void {
    this.#savedAt = this.synthesiser.samples;
    if (this.#journal.wanted) this.#journal.state(this.synthesiser, 0);
  }
}
