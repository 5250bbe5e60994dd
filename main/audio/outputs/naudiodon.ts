// naudiodon's native module. Its own index.js loads segfault-handler, which is tied to one version of V8, so the
// module is loaded directly. Load it in one thread only.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { messageOf } from '../../../engine/errors.ts';
import type { Device } from '../../../protocol/requests.ts';
import { nativeFunction } from '../../system/libraries.ts';

export interface NativeStream {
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

export interface Naudiodon {
  getDevices(): NativeDevice[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { name: string; defaultOutput: number }[] };
  create(options: { outOptions: Record<string, number | boolean> }): NativeStream;
  /** A `create` that fails leaves PortAudio initialised once too often, after which it never looks for devices again. */
  undoFailedCreate(): void;
}

export interface PortAudioDevice extends Device {
  id: number;
  channels: number;
  system: string;
}

export const WASAPI = 'Windows WASAPI';
const LIBRARIES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'libportaudio.dylib',
  win32: 'portaudio_x64.dll',
};

let loaded: Naudiodon | undefined;

function builtFolder(): string | undefined {
  try {
    const folder = join(
      dirname(createRequire(import.meta.url).resolve('naudiodon/package.json')),
      'build',
      'Release',
    );
    return existsSync(join(folder, 'naudiodon.node')) ? folder : undefined;
  } catch {
    return undefined;
  }
}

export function loadNaudiodon(): Naudiodon {
  if (loaded) return loaded;
  const folder = builtFolder();
  if (!folder)
    throw new Error(
      'PortAudio is not available (the optional package naudiodon is not installed or was not built)',
    );
  // Loading the library first also lets the module find it after the checkout has been moved.
  const library = join(folder, LIBRARIES[process.platform] ?? 'libportaudio.so.2');
  const terminate = nativeFunction(library, 'int Pa_Terminate()');
  const module = { exports: {} as Naudiodon };
  try {
    // Bound lazily, a function that the library lacks would abort the whole process at its first call.
    process.dlopen(module, join(folder, 'naudiodon.node'), constants.dlopen?.RTLD_NOW ?? 0);
  } catch (error) {
    const cause = messageOf(error)
      .split('\n')[0]
      .replace(/^.*naudiodon\.node\W*/, '');
    throw new Error(`PortAudio is not available (naudiodon cannot be loaded: ${cause})`, { cause: error });
  }
  return (loaded = Object.assign(module.exports, { undoFailedCreate: () => void terminate?.() }));
}

/** Those to try for the default come first: on Windows WASAPI's, because MME, PortAudio's own choice, is 90 ms slower. */
export function portAudioDevices(native: Naudiodon): PortAudioDevice[] {
  const devices = native.getDevices().filter(({ maxOutputChannels }) => maxOutputChannels > 0);
  const { defaultHostAPI, HostAPIs } = native.getHostAPIs();
  const defaults = [HostAPIs.find(({ name }) => name === WASAPI), HostAPIs.at(defaultHostAPI)].flatMap(
    (system) => devices.find(({ id }) => id === system?.defaultOutput) ?? [],
  );
  const wasapi = devices.filter(({ hostAPIName }) => hostAPIName === WASAPI);
  return [...new Set([...defaults, ...wasapi, ...devices])].map((device) => {
    const { id, name, hostAPIName } = device;
    return {
      id,
      // Windows lists each device once for every one of its audio systems.
      name: devices.some((other) => other.name === name && other.id !== id)
        ? `${name} (${hostAPIName})`
        : name,
      rate: Math.round(device.defaultSampleRate),
      isDefault: device === defaults.at(0),
      channels: Math.min(2, device.maxOutputChannels),
      system: hostAPIName,
    };
  });
}
