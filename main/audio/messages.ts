// Between the main thread and the engine thread.
import type { MessagePort } from 'node:worker_threads';
import type { PlayEvent, TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Prepared } from '../../engine/runtime/prepare.ts';
import type { Chunk, Stamped } from '../../engine/runtime/recorder.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { AudioStatus, Frame, Notice } from '../../protocol/notifications.ts';
import type { Device } from '../../protocol/requests.ts';

export interface Listening {
  device: string;
  bufferFrames: number;
  volume: number;
  room: boolean;
}

export interface EngineStart {
  patch: Patch;
  listening: Listening;
  /** Counts the frames that the main thread has not yet taken, so that a stalled one costs no memory. */
  framesInFlight: Int32Array;
  /** Whether anyone wants frames at all. */
  watched: boolean;
}

/** The line from the engine thread to the recorder's. `backlog` counts the bytes sent and not yet written. */
export interface RecorderLine {
  port: MessagePort;
  backlog: Int32Array;
}

export type RecorderMessage =
  | { type: 'begin'; start: Snapshot }
  | { type: 'chunk'; chunk: Chunk; bytes: number }
  | { type: 'end'; problem?: string };

export type EngineCommand =
  | { type: 'event'; event: PlayEvent; prepared?: Prepared }
  /** Times count from now. An empty score stops the one that is playing. */
  | { type: 'score'; events: TimedEvent[] }
  | { type: 'restore'; snapshot: Snapshot }
  /** With `seconds`, it stops by itself after exactly that much sound. */
  | { type: 'transport'; playing: boolean; speed: number; seconds?: number }
  | { type: 'step'; steps: number }
  | { type: 'listening'; listening: Listening }
  | { type: 'queued'; seconds: number; underruns: number }
  | { type: 'record'; line: RecorderLine; probes: string[] }
  | { type: 'stopRecording' }
  /** More of a session to be heard; null stops it. */
  | { type: 'audition'; piece: { sample: number; sound: Float32Array } | null }
  | { type: 'ask'; question: Question }
  | { type: 'quit' };

/** Enough to simulate the recent past again, of which the first `skip` samples are not wanted. */
export interface Recent {
  start: Snapshot;
  events: Stamped[];
  skip: number;
  samples: number;
}

export interface Replies {
  devices: Device[] | string;
  recent: Recent;
}
export type Question = keyof Replies;

export type EngineReport =
  | { type: 'frame'; frame: Frame }
  | { type: 'status'; status: AudioStatus }
  | { type: 'sound'; samples: Float32Array }
  | ({ type: 'notice' } & Notice)
  /** `problem` says why the window has to play the sound. */
  | { type: 'output'; device?: string; problem?: string }
  | { type: 'fault'; text: string }
  | { type: 'finished'; status: AudioStatus }
  | { type: 'auditionTaken' }
  | { type: 'reply'; question: Question; value: Replies[Question] };
