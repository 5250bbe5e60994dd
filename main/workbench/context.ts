import type { Notification } from '../../protocol/notifications.ts';
import type { Answer, Arguments, RequestName } from '../../protocol/requests.ts';
import type { RunOptions } from '../jobs/pool.ts';
import type { ScopeFeed } from '../scopes/scope-feed.ts';

/** The window that a request came from. */
export interface Client {
  /** What is `expendable` may be dropped if the window has fallen behind. */
  send: (notification: Notification, expendable?: boolean) => void;
  scopes: ScopeFeed;
  jobs: Map<number, AbortController>;
}

export type Handlers<Name extends RequestName = RequestName> = {
  [Each in Name]: (args: Arguments<Each>, client: Client) => Answer<Each> | Promise<Answer<Each>>;
};

/** Runs a long computation that the window can follow and cancel by its number. */
export async function asJob<T>(
  client: Client,
  job: number,
  run: (options: Required<RunOptions>) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  client.jobs.set(job, controller);
  try {
    return await run({
      signal: controller.signal,
      onProgress: (progress) => client.send({ type: 'progress', job, progress }),
    });
  } finally {
    client.jobs.delete(job);
  }
}
