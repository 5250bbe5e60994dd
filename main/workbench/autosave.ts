import { causeOf } from '../files.ts';

const DELAY_MS = 400;

/** Writes something to disk soon after it changes, however fast it keeps changing. */
export class Autosave {
  #timer?: NodeJS.Timeout;
  #failing = false;

  constructor(
    private readonly what: string,
    private readonly write: () => void,
    private readonly complain: (text: string) => void,
  ) {}

  soon(): void {
    this.#timer ??= setTimeout(() => this.flush(), DELAY_MS);
  }

  flush(): void {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    try {
      this.write();
      this.#failing = false;
    } catch (error) {
      if (!this.#failing) this.complain(`${this.what} cannot be stored: ${causeOf(error)}.`);
      this.#failing = true;
    }
  }
}
