import { MessageChannel, Worker } from 'node:worker_threads';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { AudioEngine } from '../audio/audio-engine.ts';
import { causeOf } from '../files.ts';
import { entryPoint } from '../paths.ts';
import { Session } from './session.ts';

export interface RecordingOutcome {
  samples: number;
  /** Why it ended before it was asked to. */
  problem?: string;
}

export function describeOutcome({ samples, problem }: RecordingOutcome, where: string): string {
  const seconds = `${(samples / SOUND_RATE).toFixed(1)} s`;
  if (problem && samples === 0) return `Nothing could be recorded in ${where}, because ${problem}.`;
  return problem
    ? `The recording stopped because ${problem}. The first ${seconds} are kept in ${where}.`
    : `Recorded ${seconds} in ${where}.`;
}

/** For a recorder that has died without saying how far it got. */
function samplesIn(folder: string): number {
  try {
    return new Session(folder).audio.frames;
  } catch {
    return 0;
  }
}

/** Records into an empty folder until the engine is told to stop, or something fails. */
export function startRecording(
  engine: AudioEngine,
  folder: string,
  title: string,
  probes: string[],
): Promise<RecordingOutcome> {
  const { port1, port2 } = new MessageChannel();
  const backlog = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(entryPoint('recorder-thread'), {
    workerData: { port: port2, backlog, folder, title },
    transferList: [port2],
  });
  engine.send({ type: 'record', line: { port: port1, backlog }, probes });
  return new Promise<RecordingOutcome>((resolve) => {
    worker.once('message', resolve);
    worker.once('error', (error) => resolve({ samples: samplesIn(folder), problem: causeOf(error) }));
  }).then((outcome) => {
    if (outcome.problem) engine.send({ type: 'stopRecording' });
    return outcome;
  });
}
