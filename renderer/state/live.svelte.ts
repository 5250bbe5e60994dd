import { AT_REST, type Playing } from '../../engine/elements/playing.ts';
import { sameData } from '../../engine/patch/paths.ts';
import type { Picture } from '../../engine/port/part.ts';
import type { Frame } from '../../protocol/notifications.ts';
import { on, tell } from './link.ts';
import { SignalStore } from './signal-store.ts';

const SLOW_MS = 250;

/** The signals as they arrive. Views read `signals` or `slowly`, and are redrawn when there is more. */
class Live {
  frozen = $state(false);
  playing: Playing = $state.raw(AT_REST);
  picture: Picture | undefined = $state.raw();
  /** Whether anything has been changed or played since the run began. */
  touched = $state(false);
  #store = new SignalStore();
  #frames = $state(0);
  #slowFrames = $state(0);
  #newest?: Frame;
  #received = 0;
  #forgotten = NaN;
  #slowDue = false;
  #capture?: { afterRun: number; seconds: number; done: () => void };

  constructor() {
    on('frame', ({ frame }) => {
      if (!this.#newest) requestAnimationFrame(() => this.#draw());
      this.#newest = frame;
      this.#received++;
      if (this.frozen || frame.run === this.#forgotten) return;
      this.#store.add(frame);
      const capture = this.#capture;
      if (!capture || frame.run === capture.afterRun || this.#store.end < capture.seconds * frame.rate)
        return;
      [this.#capture, this.frozen] = [undefined, true];
      this.#frames++;
      capture.done();
    });
  }

  /** Renewed on every frame of the screen. */
  get signals(): SignalStore {
    void this.#frames;
    return this.#store;
  }

  /** The same store, renewed only a few times a second, for what is costly or has to be read. */
  get slowly(): SignalStore {
    void this.#slowFrames;
    return this.#store;
  }

  /** The run so far was another instrument's, and so is whatever of it is still on its way. */
  forget(): void {
    this.#forgotten = this.#newest?.run ?? (this.#store.run || this.#forgotten);
    [this.#store, this.picture, this.playing, this.frozen] = [new SignalStore(), undefined, AT_REST, false];
    this.#frames++;
    this.#slowFrames++;
  }

  /** Freezes once the next run has lasted this long. */
  captureNextRun(seconds: number, done: () => void): void {
    this.frozen = false;
    this.#capture = { afterRun: this.#store.run, seconds, done };
  }

  #draw(): void {
    const frame = this.#newest as Frame;
    this.#newest = undefined;
    tell('drawn', { frames: this.#received });
    this.#received = 0;
    if (this.frozen || frame.run === this.#forgotten) return;
    this.#frames++;
    if (!sameData(frame.playing, this.playing)) this.playing = frame.playing;
    this.picture = frame.picture;
    this.touched = frame.touched;
    if (this.#slowDue) return;
    this.#slowDue = true;
    setTimeout(() => {
      this.#slowDue = false;
      this.#slowFrames++;
    }, SLOW_MS);
  }
}

export const live = new Live();
