// How far a long command has come, on standard error.
import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { entryPoint } from '../paths.ts';
import { errorFile } from './inner-process.ts';
import { CLEAR_LINE, SHARED, type ProgressStart, type Stage } from './progress-line.ts';

const numbers = new Float64Array(new SharedArrayBuffer(SHARED.count * Float64Array.BYTES_PER_ELEMENT));
let thread: Worker | undefined;
let stages = 0;

/** Starts a stage of the work, which lasts until the next. Without a total it shows the time so far. */
export function beginProgress(doing: string, total = 0, unit?: string, resumed = 0): void {
  thread ??= new Worker(entryPoint('progress-thread'), {
    workerData: { numbers, file: errorFile() } satisfies ProgressStart,
  }).on('error', () => undefined);
  thread.unref();
  [numbers[SHARED.stage], numbers[SHARED.done], numbers[SHARED.total]] = [++stages, resumed, total];
  thread.postMessage({ number: stages, doing, unit, resumed, beganMs: Date.now() } satisfies Stage);
}

export function setProgress(done: number): void {
  numbers[SHARED.done] = done;
}

export function addProgress(more = 1): void {
  numbers[SHARED.done] += more;
}

/** Makes room on a terminal for something else to be written. */
export function clearProgress(): void {
  if (numbers[SHARED.showing]) writeSync(errorFile(), CLEAR_LINE);
  numbers[SHARED.showing] = 0;
}

export function endProgress(): void {
  numbers[SHARED.stage] = 0;
  clearProgress();
}

/** Passes blocks of samples on, and counts them. */
export function* counted<Result>(blocks: Generator<Float32Array, Result>): Generator<Float32Array, Result> {
  for (let turn = blocks.next(); ; turn = blocks.next()) {
    if (turn.done) return turn.value;
    addProgress(turn.value.length);
    yield turn.value;
  }
}

export function showingProgress(doing: string): (fraction: number) => void {
  beginProgress(doing, 100, '%');
  return (fraction) => setProgress(Math.round(100 * fraction));
}
