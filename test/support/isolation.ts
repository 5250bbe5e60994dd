// Keeps the processes that tests start away from the user's library and loudspeakers.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const newFolder = () => mkdtempSync(join(tmpdir(), 'oscillarium-test-'));

const preload = (file: string) => `--require ${JSON.stringify(join(import.meta.dirname, file))}`;

export const withoutModules = (...names: string[]) => ({
  NODE_OPTIONS: preload('without-modules.cjs'),
  HIDDEN_MODULES: names.join('|'),
});
/** Off Linux, the drivers cannot be told to ignore the real devices. */
const ALWAYS = process.platform === 'linux' ? { NODE_OPTIONS: '' } : withoutModules('naudiodon', 'speaker');

/** See faults.cjs. */
export const withFaults = (folder: string) => ({
  NODE_OPTIONS: `${ALWAYS.NODE_OPTIONS} ${preload('faults.cjs')}`,
  FAULTS: folder,
});

/** The drivers are told of no device but the PulseAudio at this socket, so that a desk's loudspeakers stay silent. */
export function soundTo(socket: string): Record<string, string> {
  return {
    PULSE_SERVER: `unix:${socket}`,
    ALSA_CONFIG_PATH: join(import.meta.dirname, 'alsa.conf'),
    JACK_DEFAULT_SERVER: 'oscillarium-test',
  };
}

/** An environment with no sound device and no Electron binary, whose library is in `folder`. */
export function isolated(folder: string): Record<string, string> {
  return {
    OSCILLARIUM_HOME: join(folder, 'library'),
    ELECTRON_OVERRIDE_DIST_PATH: join(folder, 'no-electron'),
    ...soundTo(join(folder, 'no-server')),
    ...ALWAYS,
  };
}
