// Between the main thread and the audio thread. What recurs while it sounds goes through the journal instead.
import type { PlayEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Start } from '../../engine/runtime/prepare.ts';
import type { State } from '../../engine/runtime/synthesiser.ts';
import type { Notice, Priority } from '../../protocol/notifications.ts';
import type { JournalLine } from './journal.ts';
import type { OutputInfo } from './outputs/output.ts';
import type { Difference } from './patch-difference.ts';

export interface Listening {
  device: string;
  /** For any output that is not among the `needs`. */
  bufferFrames: number;
  needs: Record<string, number>;
  volume: number;
  room: boolean;
}

export interface EngineStart {
  patch: Patch;
  listening: Listening;
  journal: JournalLine;
  /** Whether a window wants the signals. */
  watched: boolean;
}

/** An event of a score, at a time from its start. */
export interface Cue {
  id: number;
  seconds: number;
  event: PlayEvent;
}

/** A command with an `id` leaves a mark in the journal. */
export type EngineCommand =
  | { type: 'event'; id: number; event: PlayEvent; difference?: Difference; start?: Start }
  | { type: 'restore'; id: number; difference?: Difference; image: State }
  /** Drops the cues that are waiting. The times of new ones count from now. */
  | { type: 'newScore'; id: number }
  | { type: 'cues'; cues: Cue[] }
  | { type: 'mark'; id: number }
  /** Writes the state, and the signals from then on. */
  | { type: 'record'; id: number }
  /** With `seconds`, it stops by itself after exactly that much sound. */
  | { type: 'transport'; playing: boolean; speed: number; seconds?: number }
  | { type: 'step'; steps: number }
  | { type: 'listening'; listening: Listening }
  | { type: 'queued'; seconds: number; underruns: number }
  /** More of a session to be heard; null stops it. */
  | { type: 'audition'; piece: { sample: number; sound: Float32Array } | null }
  | { type: 'quit' };

export type EngineReport =
  | { type: 'sound'; samples: Float32Array; queueSeconds: number }
  | ({ type: 'notice' } & Notice)
  /** `problem` says why the sound does not go where it was asked to. */
  | { type: 'output'; output: OutputInfo & { priority: Priority }; problem?: string }
  | { type: 'fault'; text: string }
  | { type: 'finished' }
  | { type: 'auditionTaken' };
