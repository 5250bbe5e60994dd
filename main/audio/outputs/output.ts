// What every output does: it asks for sound at its own pace, with no timer or buffer made on the way.
import type { Driver } from '../../../protocol/notifications.ts';

export interface OutputInfo {
  driver: Driver;
  /** Undefined when the window plays the sound. */
  device?: string;
  /** The system's audio interface, such as ALSA or WASAPI, where that is known. */
  system?: string;
  rate: number;
  /** The setting that it was opened with. */
  bufferFrames: number;
}

export interface Source {
  /** Interleaved, at the output's rate. */
  readonly samples: Float32Array;
  /** Fills `samples`, and returns how many frames they hold. */
  next(): number;
}

export interface Output {
  readonly info: OutputInfo;
  readonly channels: number;
  /** Frames of the simulation's sound in each call of the source. */
  readonly block: number;
  /** The sound that waits in our buffers. The system and the device add their own delay. */
  readonly queuedSeconds: number;
  readonly underruns: number;
  start(source: Source, failed: (cause: string) => void): void;
  close(): Promise<void>;
}

/** Under which a device's buffer is remembered. */
export const keyOf = ({ driver, device }: Pick<OutputInfo, 'driver' | 'device'>): string =>
  device === undefined ? driver : `${driver}: ${device}`;

/** The bytes of some frames of the source, as the native modules want them. Each such view is made only once. */
export function byteViews({ samples }: Source, channels: number): (from: number, to: number) => Buffer {
  const views = new Map<number, Buffer>();
  const frameBytes = channels * samples.BYTES_PER_ELEMENT;
  return (from, to) => {
    const key = from * samples.length + to;
    if (!views.has(key))
      views.set(
        key,
        Buffer.from(samples.buffer, samples.byteOffset + from * frameBytes, (to - from) * frameBytes),
      );
    return views.get(key) as Buffer;
  };
}
