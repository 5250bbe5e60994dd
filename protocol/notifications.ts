// What the workbench tells the window.
import type { BranchPoint } from '../engine/analysis/steady/branch.ts';
import type { Playing } from '../engine/elements/playing.ts';
import type { Patch } from '../engine/patch/schema.ts';
import type { Picture } from '../engine/port/part.ts';
import type { Command } from './commands.ts';
import type { Request, Transport } from './requests.ts';

/** The probes over a run of steps, with the state of things at its end. */
export interface Frame {
  /** Changes whenever the simulation starts afresh. */
  run: number;
  /** The first step, counted from that start. */
  step: number;
  rate: number;
  names: string[];
  signals: Float32Array[];
  playing: Playing;
  /** Whether anything has been changed or played since the start. */
  touched: boolean;
  picture?: Picture;
}

export interface AudioStatus {
  /** The device's name, or undefined when the window plays the sound. */
  device?: string;
  rate: number;
  /** The share of real time that the simulation takes. */
  load: number;
  latencySeconds: number;
  underruns: number;
  level: number;
  limiting: boolean;
  recordedSeconds: number;
  /** The sample of the session that is being heard. */
  listeningAt?: number;
}

export type Progress =
  { pixels: Uint32Array; values: Float32Array } | { points: BranchPoint[] } | { fraction: number };

export interface Notice {
  level: 'info' | 'warning' | 'error';
  text: string;
}

export type Notification =
  | { type: 'answer'; id: number; value?: unknown; error?: string; cancelled?: boolean }
  | { type: 'frame'; frame: Frame }
  | { type: 'status'; status: AudioStatus }
  /** Interleaved stereo at 48 kHz, for the window's own output. */
  | { type: 'sound'; samples: Float32Array }
  | { type: 'transport'; transport: Transport }
  /** The patch was changed by something other than this window. */
  | { type: 'patch'; patch: Patch }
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

/** How much sound the window keeps in hand when it plays it itself, to ride out its own busy moments. */
export const WINDOW_QUEUE_SECONDS = 0.1;
