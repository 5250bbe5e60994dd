import type { Progress } from '../../protocol/notifications.ts';
import type { Answer, Arguments, RequestName } from '../../protocol/requests.ts';
import { ask, on, tell } from './link.ts';
import { Cancelled } from './notices.svelte.ts';

type JobName = { [Name in RequestName]: 'job' extends keyof Arguments<Name> ? Name : never }[RequestName];

let lastJob = 0;

/** A place for one long computation at a time. Starting another cancels the one before. */
export class Job {
  /** For those that say how far they have got. */
  fraction = $state(0);
  #current = $state(0);

  get running(): boolean {
    return this.#current > 0;
  }

  /** Rejects with `Cancelled` if it is cancelled or replaced. */
  async run<Name extends JobName>(
    name: Name,
    args: Omit<Arguments<Name>, 'job'>,
    onProgress?: (progress: Progress) => void,
  ): Promise<Answer<Name>> {
    this.cancel();
    const job = (this.#current = ++lastJob);
    this.fraction = 0;
    const stop = on('progress', ({ job: whose, progress }) => {
      if (whose !== job || this.#current !== job) return;
      if ('fraction' in progress) this.fraction = progress.fraction;
      onProgress?.(progress);
    });
    try {
      const answer = await ask(name, { ...args, job } as Arguments<Name>);
      if (this.#current !== job) throw new Cancelled();
      return answer;
    } finally {
      stop();
      if (this.#current === job) this.#current = 0;
    }
  }

  cancel(): void {
    if (this.running) tell('cancel', { job: this.#current });
    this.#current = 0;
  }
}
