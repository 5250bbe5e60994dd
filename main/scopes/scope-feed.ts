import { amplitudeSpectrum, bandPeaks } from '../../engine/dsp/spectrum.ts';
import { AT_REST } from '../../engine/elements/playing.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import type { Block } from '../../engine/runtime/chunks.ts';
import type { Arguments } from '../../protocol/requests.ts';
import { SPECTRUM_SECONDS, type Excerpt, type Frame, type Kept, type Watch } from '../../protocol/signals.ts';
import type { Follower, Position, View } from '../audio/journal-reader.ts';
import { SignalStore } from './signal-store.ts';
import { triggerStep } from './trigger.ts';

const UNTOUCHED: View = { playing: AT_REST, touched: false };
const SHORTEST_SPECTRUM = 8;

const byName = <Value>(names: readonly string[], valueOf: (name: string) => Value): Record<string, Value> =>
  Object.fromEntries(names.map((name) => [name, valueOf(name)]));

/** One window's signals. It sends a frame of what the window shows, and the next only once that has been drawn. */
export class ScopeFeed implements Follower {
  readonly #store = new SignalStore();
  readonly #send: (frame: Frame) => void;
  #watch: Watch = {};
  #view = UNTOUCHED;
  #run = NaN;
  #frozen = false;
  #capture?: { afterRun: number; seconds: number; done: (captured: boolean) => void };
  /** The scopes stand at the start of a run whose attack was captured. */
  #captured = false;
  #drawing = false;
  #outdated = false;
  #spectrumColumn = NaN;

  constructor(send: (frame: Frame) => void) {
    this.#send = send;
  }

  watch(wishes: Watch): void {
    this.#watch = { ...this.#watch, ...wishes };
    if (wishes.spectrum) this.#spectrumColumn = NaN;
    this.#changed();
  }

  drawn(): void {
    this.#drawing = false;
    if (this.#outdated) this.#changed();
  }

  freeze(frozen: boolean): void {
    this.#capture?.done(false);
    [this.#frozen, this.#captured, this.#capture] = [frozen, false, undefined];
  }

  captureNextRun(seconds: number): Promise<boolean> {
    this.freeze(false);
    return new Promise((done) => (this.#capture = { afterRun: this.#run, seconds, done }));
  }

  excerpt({ names, from, steps }: Arguments<'excerpt'>): Excerpt {
    const store = this.#store;
    const first = Math.max(store.start, Math.floor(from ?? Math.max(store.unbrokenFrom, store.end - steps)));
    const last = from === undefined ? store.end : from + steps;
    return { ...this.#kept(), from: first, signals: byName(names, (name) => store.read(name, first, last)) };
  }

  handled(_: PlayEvent, { run }: Position): void {
    if (run === this.#run || this.#frozen) return;
    [this.#run, this.#view, this.#spectrumColumn] = [run, UNTOUCHED, NaN];
    this.#store.forget();
    this.#changed();
  }

  advanced(block: Block, { run, step }: Position): void {
    if (this.#frozen) return;
    this.#run = run;
    this.#store.add(run, step - block.steps, block);
    const capture = this.#capture;
    if (!capture || run === capture.afterRun || step < capture.seconds * block.rate) return;
    [this.#frozen, this.#captured, this.#capture, this.#spectrumColumn] = [true, true, undefined, NaN];
    capture.done(true);
    this.#changed();
  }

  shown(view: View): void {
    if (this.#frozen) return;
    this.#view = view;
    this.#changed();
  }

  #changed(): void {
    this.#outdated = true;
    if (this.#drawing || Number.isNaN(this.#run)) return;
    [this.#drawing, this.#outdated] = [true, false];
    const store = this.#store;
    const { scope, spectrum, trail } = this.#watch;
    this.#send({
      ...this.#kept(),
      ...this.#view,
      now: byName(store.names, (name) => store.latest(name, 1)[0]),
      scope: scope ? this.#scope(scope) : undefined,
      spectrum: spectrum ? this.#spectrum(spectrum) : undefined,
      trail: trail ? { q: store.latest('q', trail), f: store.latest('f', trail) } : undefined,
    });
  }

  #kept(): Kept {
    const { rate, start, end } = this.#store;
    return { run: this.#run, rate, start, end };
  }

  #scope({ names, span, shown, columns, frequency, cursor }: NonNullable<Watch['scope']>): Frame['scope'] {
    const store = this.#store;
    const perMs = store.rate / 1000;
    const origin = this.#captured ? 0 : triggerStep(store, span * perMs, frequency);
    const traces = byName(names, (name) => {
      const { first, spacing, values } = store.trace(
        name,
        origin + shown[0] * perMs,
        origin + shown[1] * perMs,
        columns,
      );
      return { first: (first - origin) / perMs, spacing: spacing / perMs, values };
    });
    if (cursor === undefined) return { origin, traces };
    const step = Math.round(origin + cursor * perMs);
    const values = byName(names, (name) => store.read(name, step, step + 1).at(0) ?? NaN);
    return { origin, traces, cursor: { time: (step - origin) / perMs, values } };
  }

  #spectrum({ name, size, edges }: NonNullable<Watch['spectrum']>): Frame['spectrum'] {
    const column = Math.floor(this.#store.end / (this.#store.rate * SPECTRUM_SECONDS));
    if (column === this.#spectrumColumn) return undefined;
    this.#spectrumColumn = column;
    const signal = this.#store.latest(name, size);
    const amplitudes =
      signal.length < SHORTEST_SPECTRUM ? new Float64Array(size / 2) : amplitudeSpectrum(signal, size);
    return { name, column, bands: edges.map((each) => Float32Array.from(bandPeaks(amplitudes, each))) };
  }
}
