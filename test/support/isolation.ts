// Keeps the processes that tests start away from the user's library and loudspeakers.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const newFolder = () => mkdtempSync(join(tmpdir(), 'oscillarium-test-'));

export const WITHOUT_NAUDIODON = {
  NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'without-naudiodon.cjs'))}`,
};

/** PortAudio is told of no device but the PulseAudio at this socket, so that a desk's loudspeakers stay silent. */
export function soundTo(socket: string): Record<string, string> {
  writeFileSync(`${socket}.conf`, 'pcm.default { type pulse }\nctl.default { type pulse }\n');
  return { PULSE_SERVER: `unix:${socket}`, ALSA_CONFIG_PATH: `${socket}.conf` };
}

/** An environment with no sound device and no Electron binary, whose library is in `folder`. */
export function isolated(folder: string): Record<string, string> {
  return {
    OSCILLARIUM_HOME: join(folder, 'library'),
    ELECTRON_OVERRIDE_DIST_PATH: join(folder, 'no-electron'),
    ...soundTo(join(folder, 'no-server')),
    // Elsewhere, PortAudio cannot be told to ignore the real devices.
    ...(process.platform === 'linux' ? {} : WITHOUT_NAUDIODON),
  };
}
