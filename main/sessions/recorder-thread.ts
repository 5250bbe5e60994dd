// The recorder's thread: takes chunks from the engine thread and writes them, however long the disk takes.
import { parentPort, workerData } from 'node:worker_threads';
import type { RecorderLine, RecorderMessage } from '../audio/messages.ts';
import { causeOf } from '../files.ts';
import type { RecordingOutcome } from './recording.ts';
import { SessionWriter } from './writer.ts';

const { port, backlog, folder, title } = workerData as RecorderLine & { folder: string; title: string };
let writer: SessionWriter | undefined;
let finished = false;

function finish(problem?: string): void {
  if (finished) return;
  finished = true;
  writer?.close();
  parentPort?.postMessage({ samples: writer?.samples ?? 0, problem } satisfies RecordingOutcome);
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
port.on('close', () => finish('the sound engine stopped'));
