import { causeOf } from '../files.ts';

const DELAY_MS = 400;
const RETRY_MS = 3000;

/** Writes something to disk soon after it changes, however fast it keeps changing, and keeps trying until it can. */
export class Autosave {
  #timer?: NodeJS.Timeout;
  #due = false;
  #failing = false;
  #closed = false;
  #writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly what: string,
    private readonly write: () => Promise<void>,
    private readonly complain: (text: string) => void,
  ) {}

  soon(delayMs = DELAY_MS): void {
    this.#due = true;
    if (!this.#closed) this.#timer ??= setTimeout(() => void this.flush(), delayMs);
  }

  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return (this.#writing = this.#writing.then(() => this.#writeIfDue()));
  }

  close(): Promise<void> {
    this.#closed = true;
    return this.flush();
  }

  async #writeIfDue(): Promise<void> {
    if (!this.#due) return;
    this.#due = false;
    try {
      await this.write();
      this.#failing = false;
    } catch (error) {
      if (!this.#failing) this.complain(`${this.what} cannot be stored: ${causeOf(error)}.`);
      this.#failing = true;
      this.soon(RETRY_MS);
    }
  }
}
