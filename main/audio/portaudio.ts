// PortAudio through naudiodon's native module. Its own index.js loads segfault-handler, which is tied to one
// version of V8, so the module is loaded directly. Load it in one thread only.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Device } from '../../protocol/requests.ts';

interface NativeStream {
  start(): void;
  /** Resolves once the buffer is queued, with a status if the stream has underflowed. */
  write(buffer: Buffer): Promise<string | undefined>;
  quit(how: 'WAIT' | 'ABORT'): Promise<void>;
}

interface NativeDevice {
  id: number;
  name: string;
  hostAPIName: string;
  maxOutputChannels: number;
  defaultSampleRate: number;
}

interface Native {
  getDevices(): NativeDevice[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { defaultOutput: number }[] };
  create(options: { outOptions: Record<string, number | boolean> }): NativeStream;
}

const FLOAT32 = 1;
const QUEUED_BUFFERS = 2;
/** A device that takes nothing for this long has gone. */
const PATIENCE_MS = 2500;
const CLOSING_MS = 300;

function loadNative(): Native {
  const require = createRequire(import.meta.url);
  try {
    return require(
      join(dirname(require.resolve('naudiodon/package.json')), 'build', 'Release', 'naudiodon.node'),
    ) as Native;
  } catch {
    throw new Error(
      'PortAudio is not available (the optional package naudiodon is not installed or was not built)',
    );
  }
}

function outputs(native: Native): (Device & { id: number; channels: number })[] {
  const devices = native.getDevices().filter(({ maxOutputChannels }) => maxOutputChannels > 0);
  const { defaultHostAPI, HostAPIs } = native.getHostAPIs();
  return devices.map(({ id, name, hostAPIName, maxOutputChannels, defaultSampleRate }) => ({
    id,
    // Windows lists each device once for every one of its audio systems.
    name: devices.some((other) => other.name === name && other.id !== id) ? `${name} (${hostAPIName})` : name,
    rate: Math.round(defaultSampleRate),
    isDefault: id === HostAPIs.at(defaultHostAPI)?.defaultOutput,
    channels: Math.min(2, maxOutputChannels),
  }));
}

export function listDevices(): Device[] {
  return outputs(loadNative()).map(({ name, rate, isDefault }) => ({ name, rate, isDefault }));
}

function within<T>(milliseconds: number, promise: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(new Error('it stopped taking sound')), milliseconds)),
  );
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

export class PortAudioOutput {
  readonly device: string;
  readonly rate: number;
  readonly channels: number;
  /** The queue, the buffer being played and the one being written. */
  readonly latencySeconds: number;
  underruns = 0;
  readonly #stream: NativeStream;
  /** The stream always runs dry between starting and being fed. */
  #settling = 8;

  /** An empty name means the default device. */
  constructor(
    name: string,
    readonly frames: number,
  ) {
    const native = loadNative();
    const all = outputs(native);
    const chosen = name
      ? all.find((device) => device.name === name)
      : (all.find(({ isDefault }) => isDefault) ?? all.at(0));
    if (!chosen) throw new Error(name ? `there is no output device "${name}"` : 'there is no output device');
    const open = (sampleRate: number): NativeStream =>
      native.create({
        outOptions: {
          deviceId: chosen.id,
          channelCount: chosen.channels,
          sampleFormat: FLOAT32,
          sampleRate,
          framesPerBuffer: frames,
          maxQueue: QUEUED_BUFFERS,
          closeOnError: true,
        },
      });
    try {
      [this.#stream, this.rate] = [open(SOUND_RATE), SOUND_RATE];
    } catch {
      [this.#stream, this.rate] = [open(chosen.rate), chosen.rate];
    }
    this.device = chosen.name;
    this.channels = chosen.channels;
    this.latencySeconds = ((QUEUED_BUFFERS + 2) * frames) / SOUND_RATE;
    this.#stream.start();
  }

  /** Waits until the device has room, and rejects if it has gone. */
  async write(samples: Float32Array): Promise<void> {
    const status = await within(
      PATIENCE_MS,
      this.#stream.write(Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength)),
    );
    if (this.#settling > 0) this.#settling--;
    else if (status) this.underruns++;
  }

  async close(): Promise<void> {
    // `quit` waits for the device's callback, which a vanished device never makes.
    await within(CLOSING_MS, this.#stream.quit('WAIT')).catch(() => undefined);
  }
}
