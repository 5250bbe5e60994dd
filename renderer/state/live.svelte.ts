import { AT_REST, type Playing } from '../../engine/elements/playing.ts';
import { sameData } from '../../engine/patch/paths.ts';
import type { Picture } from '../../engine/elements/picture.ts';
import type { Arguments } from '../../protocol/requests.ts';
import type { Excerpt, Frame, Watch } from '../../protocol/signals.ts';
import { ask, on, tell } from './link.ts';
import { Pace } from './pace.ts';

const SLOW_MS = 250;

/** The signals as they arrive. A view says what it shows with `watch`, and finds that in each frame. */
class Live {
  /** Renewed on every frame of the screen. */
  frame: Frame | undefined = $state.raw();
  /** The same, renewed only a few times a second, for what is costly or has to be read. */
  slowly: Frame | undefined = $state.raw();
  spectrum: Frame['spectrum'] = $state.raw();
  playing: Playing = $state.raw(AT_REST);
  readonly picture: Picture | undefined = $derived(this.frame?.picture);
  /** Whether anything has been changed or played since the run began. */
  readonly touched: boolean = $derived(this.frame?.touched ?? false);
  #frozen = $state(false);
  #run = NaN;
  #forgotten = NaN;
  #slowDue = false;
  readonly #pace = new Pace();

  constructor() {
    on('status', ({ status }) => this.#pace.strain.heard(status, performance.now()));
    on('frame', ({ frame }) => {
      const arrived = performance.now();
      this.#run = frame.run;
      requestAnimationFrame(() => this.#draw(frame, arrived));
    });
  }

  get frozen(): boolean {
    return this.#frozen;
  }

  set frozen(frozen: boolean) {
    this.#frozen = frozen;
    tell('freeze', { frozen });
  }

  /** For a component: it is sent this for as long as it is showing. */
  watch<Kind extends keyof Watch>(kind: Kind, wish: () => Watch[Kind]): void {
    // Compared as text, so that an unchanged wish is not sent again.
    const text = $derived(JSON.stringify(wish() ?? null));
    $effect(() => tell('watch', { [kind]: JSON.parse(text) as Watch[Kind] }));
    $effect(() => () => tell('watch', { [kind]: null }));
  }

  /** Every step of a stretch. It is undefined if the instrument has been replaced meanwhile. */
  async excerpt(wanted: Arguments<'excerpt'>): Promise<Excerpt | undefined> {
    const excerpt = await ask('excerpt', wanted);
    return excerpt.run === this.frame?.run ? excerpt : undefined;
  }

  /** The run so far was another instrument's, and so is whatever of it is still on its way. */
  forget(): void {
    this.#forgotten = this.#run;
    this.frame = this.slowly = this.spectrum = undefined;
    [this.playing, this.frozen] = [AT_REST, false];
  }

  /** Freezes once the next run has lasted this long, with the scopes at its start. */
  async captureNextRun(seconds: number): Promise<void> {
    this.#frozen = false;
    if (await ask('captureNextRun', { seconds })) this.#frozen = true;
  }

  #draw(frame: Frame, arrived: number): void {
    const began = performance.now();
    // A timer set here runs once the frame has been painted.
    setTimeout(() => {
      const now = performance.now();
      setTimeout(() => tell('drawn', {}), this.#pace.restAfter(began - arrived, now - began, now));
    });
    if (frame.run === this.#forgotten) return;
    this.frame = frame;
    if (frame.spectrum) this.spectrum = frame.spectrum;
    if (!sameData(frame.playing, this.playing)) this.playing = frame.playing;
    if (this.#slowDue) return;
    this.#slowDue = true;
    setTimeout(() => ([this.#slowDue, this.slowly] = [false, this.frame]), SLOW_MS);
  }
}

export const live = new Live();
