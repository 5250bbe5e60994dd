import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../engine/errors.ts';
import { SOUND_RATE } from '../../../engine/runtime/sound-rate.ts';
import {
  portAudioDevices,
  WASAPI,
  type NativeStream,
  type Naudiodon,
  type PortAudioDevice,
} from './naudiodon.ts';
import { byteViews, keyOf, type Output, type OutputInfo, type Source } from './output.ts';
import { QueueGauge } from './queue-gauge.ts';

const FLOAT32 = 1;
/**
 * Sound that waits in the device rides out a late sound server as well as a late simulation, so most of it waits there:
 * in two periods, each twice the buffer. Only two short blocks wait here, one queued and one being written.
 */
const [PERIODS, BLOCKS, SHORTEST_BLOCK] = [2, 2, 128];
const CLOSING_MS = 300;
/** WASAPI's default device, and then PortAudio's own. */
const DEFAULTS_TRIED = 2;

class PortAudioOutput implements Output {
  readonly info: OutputInfo;
  readonly channels: number;
  readonly block: number;
  readonly queuedSeconds: number;
  readonly #stream: NativeStream;
  readonly #gauge: QueueGauge;
  #closed = false;

  constructor(
    native: Naudiodon,
    { id, name, channels, system }: PortAudioDevice,
    rate: number,
    bufferFrames: number,
  ) {
    const period = 2 * bufferFrames;
    this.block = Math.max(SHORTEST_BLOCK, bufferFrames / 4);
    this.#stream = native.create({
      outOptions: {
        deviceId: id,
        channelCount: channels,
        sampleFormat: FLOAT32,
        sampleRate: rate,
        // The same time at any rate.
        framesPerBuffer: Math.round((period * rate) / SOUND_RATE),
        maxQueue: BLOCKS - 1,
        closeOnError: true,
      },
    });
    this.info = { driver: 'PortAudio', device: name, system, rate, bufferFrames };
    this.channels = channels;
    this.queuedSeconds = (PERIODS * period + BLOCKS * this.block) / SOUND_RATE;
    this.#gauge = new QueueGauge(this.queuedSeconds);
  }

  get underruns(): number {
    return this.#gauge.underruns;
  }

  start(source: Source, failed: (cause: string) => void): void {
    const bytes = byteViews(source, this.channels);
    const refused = (error: unknown): void => failed(messageOf(error));
    const write = (): void => void this.#stream.write(bytes(0, source.next())).then(written, refused);
    const written = (status: string | undefined): void => {
      if (this.#closed) return;
      this.#gauge.took((1000 * this.block) / SOUND_RATE, performance.now(), status !== undefined);
      write();
    };
    this.#stream.start();
    this.#gauge.watch(failed);
    write();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#gauge.stop();
    // `quit` waits for the device's callback, which a vanished device never makes.
    const patience = CLOSING_MS + 1000 * this.queuedSeconds;
    await Promise.race([
      this.#stream.quit('WAIT').catch(() => undefined),
      sleep(patience, 0, { ref: false }),
    ]);
  }
}

/** An empty name means the default device. */
export function openPortAudio(native: Naudiodon, name: string, framesFor: (key: string) => number): Output {
  const all = portAudioDevices(native);
  const chosen = name
    ? all.filter((device) => device.name === name)
    : all.slice(0, all.at(0)?.system === WASAPI ? DEFAULTS_TRIED : 1);
  let failure: unknown = new Error(
    name ? `there is no output device "${name}"` : 'there is no output device',
  );
  for (const device of chosen) {
    // WASAPI takes only the device's own rate.
    for (const rate of new Set(device.system === WASAPI ? [device.rate] : [SOUND_RATE, device.rate])) {
      try {
        const frames = framesFor(keyOf({ driver: 'PortAudio', device: device.name }));
        return new PortAudioOutput(native, device, rate, frames);
      } catch (error) {
        native.undoFailedCreate();
        failure = error;
      }
    }
  }
  throw failure;
}
