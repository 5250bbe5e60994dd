// The system's default output through miniaudio, which the package @audio/speaker ships already built.
import { readdirSync, readlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { SOUND_RATE } from '../../../engine/runtime/sound-rate.ts';
import { nativeFunction } from '../../system/libraries.ts';
import { byteViews, type Output, type OutputInfo, type Source } from './output.ts';
import { QueueGauge } from './queue-gauge.ts';

interface Addon {
  open(rate: number, channels: number, bits: number, ringMs: number, capture: false): unknown;
  /** Returns how many frames the ring had room for. */
  writeSync(handle: unknown, bytes: Buffer): number;
  close(handle: unknown): void;
}

export const MINIAUDIO_DEVICE = { driver: 'miniaudio', device: 'default' } as const;
const CHANNELS = 2;
const LONGEST_BLOCK = 256;
/** A device may take up to 900 frames at a time. The addon rounds its ring up to a power of two. */
const LEAST_RING = 1024;
const POLL_MS = 2;

/** The package's own functions write through Node's pool of threads, and hide how full the ring is. */
function loadAddon(): Addon {
  const speaker = createRequire(import.meta.url).resolve('@audio/speaker');
  return createRequire(speaker)(`@audio/speaker-${process.platform}-${process.arch}`) as Addon;
}

export class MiniaudioOutput implements Output {
  readonly info: OutputInfo;
  readonly channels = CHANNELS;
  readonly block: number;
  readonly queuedSeconds: number;
  readonly #addon = loadAddon();
  readonly #handle: unknown;
  readonly #ring: number;
  readonly #gauge: QueueGauge;
  #poll?: NodeJS.Timeout;

  constructor(bufferFrames: number) {
    this.info = { ...MINIAUDIO_DEVICE, rate: SOUND_RATE, bufferFrames };
    this.block = Math.min(bufferFrames, LONGEST_BLOCK);
    this.#ring = Math.max(LEAST_RING, 4 * bufferFrames);
    this.queuedSeconds = (this.#ring + this.block) / SOUND_RATE;
    this.#gauge = new QueueGauge(this.queuedSeconds);
    this.#handle = this.#addon.open(
      SOUND_RATE,
      CHANNELS,
      32,
      Math.floor((1000 * this.#ring) / SOUND_RATE),
      false,
    );
  }

  get underruns(): number {
    return this.#gauge.underruns;
  }

  start(source: Source, failed: (cause: string) => void): void {
    const bytes = byteViews(source, CHANNELS);
    let [from, to] = [0, 0];
    this.#gauge.watch(failed);
    this.#poll = setInterval(() => {
      let taken = 0;
      // A patch that is too heavy never fills the ring, and must still leave room for commands.
      while (taken < this.#ring) {
        if (from === to) {
          from = 0;
          to = source.next();
        }
        const written = this.#addon.writeSync(this.#handle, bytes(from, to));
        taken += written;
        if ((from += written) < to) break;
      }
      if (taken > 0) this.#gauge.took((1000 * taken) / SOUND_RATE, performance.now());
    }, POLL_MS);
  }

  async close(): Promise<void> {
    clearInterval(this.#poll);
    this.#gauge.stop();
    // Closing drops whatever the ring still holds.
    await sleep(1000 * this.queuedSeconds);
    this.#addon.close(this.#handle);
  }
}

function soundConnections(): number {
  const target = (file: string): string => {
    try {
      return readlinkSync(`/proc/self/fd/${file}`);
    } catch {
      return '';
    }
  };
  return readdirSync('/proc/self/fd').filter((file) => /^socket:|^\/dev\/snd\/pcm/.test(target(file))).length;
}

function coreAudioHasDevice(): boolean {
  const code = (letters: string): number => Buffer.from(letters).readUInt32BE();
  const [systemObject, defaultOutput] = [1, Uint32Array.of(code('dOut'), code('glob'), 0)];
  const device = Uint32Array.of(1);
  nativeFunction(
    '/System/Library/Frameworks/CoreAudio.framework/CoreAudio',
    'int AudioObjectGetPropertyData(uint32_t, const uint32_t *, uint32_t, const void *, _Inout_ uint32_t *, _Inout_ uint32_t *)',
  )?.(systemObject, defaultOutput, 0, null, Uint32Array.of(4), device);
  return device[0] !== 0;
}

/**
 * With no device miniaudio plays into nothing, and does not say so. On Linux a real one shows as a connection to a
 * sound server or a card, so ask this in a process that opens nothing else.
 */
export function miniaudioHasDevice(): boolean {
  try {
    loadAddon();
    if (process.platform === 'darwin') return coreAudioHasDevice();
    if (process.platform === 'win32')
      return nativeFunction('winmm.dll', 'unsigned int __stdcall waveOutGetNumDevs()')?.() !== 0;
    const before = soundConnections();
    const output = new MiniaudioOutput(LONGEST_BLOCK);
    const connected = soundConnections() > before;
    void output.close();
    return connected;
  } catch {
    return false;
  }
}
