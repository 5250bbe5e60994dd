// What the workbench tells the window.
import type { BranchPoint } from '../engine/analysis/steady/branch.ts';
import type { Patch } from '../engine/patch/schema.ts';
import type { FitProgress } from '../engine/recordings/fit.ts';
import type { Command } from './commands.ts';
import type { Request, Transport } from './requests.ts';
import type { Frame } from './signals.ts';

export type Driver = 'PortAudio' | 'miniaudio' | 'window';
export type Priority = 'real-time' | 'raised' | 'normal';

export interface AudioStatus {
  driver: Driver;
  /** The device's name, or undefined when the window plays the sound. */
  device?: string;
  /** The system's audio interface, such as ALSA or WASAPI, where that is known. */
  system?: string;
  /** Of the audio thread. */
  priority: Priority;
  rate: number;
  bufferFrames: number;
  /** The share of real time that the simulation takes. */
  load: number;
  /** The sound that waits in our buffers. The system and the device add their own delay. */
  queuedSeconds: number;
  underruns: number;
  level: number;
  limiting: boolean;
  recordedSeconds: number;
  /** The sample of the session that is being heard. */
  listeningAt?: number;
}

/** What the queued time leaves out, as a sentence. */
export function describeDelay({ system }: Pick<AudioStatus, 'system'>): string {
  const added =
    system === 'MME'
      ? 'MME adds about 90 ms; a WASAPI device is quicker'
      : `${system ?? 'The system'} and the device add their own delay`;
  return `The time counts only the sound queued in Oscillarium’s buffers. ${added}.`;
}

export type Progress =
  { pixels: Uint32Array; values: Float32Array } | { points: BranchPoint[] } | FitProgress;

export interface Notice {
  level: 'info' | 'warning' | 'error';
  text: string;
}

/** Without a time, it was stopped where it stood. */
export interface ScorePosition {
  running: boolean;
  seconds?: number;
}

export type Notification =
  | { type: 'answer'; id: number; value?: unknown; error?: string; cancelled?: boolean }
  | { type: 'frame'; frame: Frame }
  | { type: 'status'; status: AudioStatus }
  /** Interleaved stereo at 48 kHz, for the window's own output, which is to keep this much in hand. */
  | { type: 'sound'; samples: Float32Array; queueSeconds: number }
  | { type: 'transport'; transport: Transport }
  /** The patch was changed by something other than this window. */
  | { type: 'patch'; patch: Patch }
  | ({ type: 'score' } & ScorePosition)
  | { type: 'sessionsChanged' }
  | { type: 'progress'; job: number; progress: Progress }
  | { type: 'command'; command: Command }
  | ({ type: 'notice' } & Notice);

/** All that joins a window to the workbench: the preload script's bridge, or a WebSocket. */
export interface Bridge {
  send(request: Request): void;
  listen(receive: (notification: Notification) => void): void;
}

export const BRIDGE_CHANNEL = 'oscillarium';
