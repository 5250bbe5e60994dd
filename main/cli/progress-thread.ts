// Shows progress from a thread of its own, so that the line moves however long the command computes without a pause.
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { parentPort, workerData } from 'node:worker_threads';
import { CLEAR_LINE, progressLine, SHARED, type ProgressStart, type Stage } from './progress-line.ts';

const { numbers, file } = workerData as ProgressStart;
const terminal = isatty(file);
/** A quick command shows nothing. A terminal has one line that is redrawn, and a log gets one now and then. */
const { firstMs, everyMs } = terminal ? { firstMs: 700, everyMs: 0 } : { firstMs: 2000, everyMs: 10_000 };
const TICK_MS = 200;

let stage: Stage | undefined;
let dueMs = Date.now() + firstMs;

parentPort?.on('message', (next: Stage) => (stage = next));
setInterval(() => {
  const now = Date.now();
  if (stage?.number !== numbers[SHARED.stage] || now < dueMs) return;
  dueMs = now + everyMs;
  const line = progressLine(stage, numbers[SHARED.done], numbers[SHARED.total], (now - stage.beganMs) / 1000);
  numbers[SHARED.showing] = terminal ? 1 : 0;
  try {
    writeSync(file, terminal ? `${CLEAR_LINE}${line}` : `${line}\n`);
  } catch {
    // The loss of a progress line is no reason to lose the result.
  }
}, TICK_MS);
