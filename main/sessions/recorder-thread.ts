// The recorder's thread: writes the chunks of a recording, however long the disk takes.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { causeOf } from '../files.ts';
import type { RecorderMessage, RecorderStart, RecordingOutcome } from './recording.ts';
import { SessionWriter } from './writer.ts';

const port = parentPort as MessagePort;
const { backlog, folder, title } = workerData as RecorderStart;
let writer: SessionWriter | undefined;
let finished = false;

function finish(problem?: string): void {
  finished = true;
  writer?.close();
  port.postMessage({ samples: writer?.samples ?? 0, problem } satisfies RecordingOutcome);
  port.close();
}

port.on('message', (message: RecorderMessage) => {
  try {
    if (finished) return;
    if (message.type === 'begin') writer = new SessionWriter(folder, title, message.start);
    if (message.type === 'end') finish(message.problem);
    if (message.type !== 'chunk') return;
    writer?.write(message.chunk);
    Atomics.sub(backlog, 0, message.bytes);
  } catch (error) {
    finish(causeOf(error));
  }
});
