// Devices are looked for in a process of their own. PortAudio looks afresh only where no stream is open, and a
// driver that crashes or hangs there harms nothing.
import { execFile } from 'node:child_process';
import { entryPoint } from '../paths.ts';
import type { Device } from '../../protocol/requests.ts';

export interface Found {
  devices: Device[];
  /** Why PortAudio cannot be used. */
  problem?: string;
}

/** PortAudio prints on standard output too. */
export const FOUND_MARK = 'found: ';
const PATIENCE_MS = 15_000;

/** With `miniaudio`, it asks only whether that has a device. */
export function findDevices(only?: 'miniaudio'): Promise<Found> {
  const options = {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    timeout: PATIENCE_MS,
    windowsHide: true,
  };
  return new Promise((resolve) =>
    execFile(process.execPath, [entryPoint('device-finder'), only ?? ''], options, (error, printed) => {
      const line = printed.split('\n').find((each) => each.startsWith(FOUND_MARK));
      resolve(
        line
          ? (JSON.parse(line.slice(FOUND_MARK.length)) as Found)
          : { devices: [], problem: `The search for devices failed (${error?.signal ?? error?.code})` },
      );
    }),
  );
}
