// A worker of the job pool.
import type { MessagePort } from 'node:worker_threads';
import type { Progress } from '../../protocol/notifications.ts';
import { explain } from '../files.ts';
import { lowerPriority } from '../system/priority.ts';
import { TASKS, type TaskName } from './tasks.ts';

export interface Job {
  name: TaskName;
  input: unknown;
  /** Yield the processor to the live sound. */
  background: boolean;
  progress?: MessagePort;
}

/** Errors cross threads without their class, so its name goes with them. */
export type JobResult = { value: unknown } | { error: string; kind: string };

const REPORT_MS = 100;
let yielding = false;

export default async function run({ name, input, background, progress }: Job): Promise<JobResult> {
  if (background && !yielding) lowerPriority();
  yielding ||= background;
  let reported = 0;
  const report = (make: () => Progress): void => {
    if (!progress || performance.now() - reported < REPORT_MS) return;
    reported = performance.now();
    progress.postMessage(make());
  };
  try {
    return { value: await TASKS[name](input as never, report) };
  } catch (error) {
    return { error: explain(error), kind: (error as Error).name };
  } finally {
    progress?.close();
  }
}
