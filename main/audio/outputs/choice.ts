// The order in which outputs are tried: the chosen device, PortAudio's default, miniaudio, and last the window.
import { messageOf } from '../../../engine/errors.ts';
import type { Driver } from '../../../protocol/notifications.ts';
import { WINDOW_OUTPUT } from '../../../protocol/settings.ts';
import { findDevices } from '../devices.ts';
import { MINIAUDIO_DEVICE, MiniaudioOutput } from './miniaudio.ts';
import { loadNaudiodon } from './naudiodon.ts';
import { keyOf, type Output } from './output.ts';
import { openPortAudio } from './portaudio.ts';
import { WindowOutput } from './window.ts';

export interface Wish {
  device: string;
  /** Drivers that come before this one are passed over. */
  from: Driver;
  framesFor: (key: string) => number;
  toWindow: (samples: Float32Array, queueSeconds: number) => void;
}

/** `problem` says why the sound does not go where it was asked to. */
export async function openOutput(wish: Wish): Promise<{ output: Output; problem?: string }> {
  const { device, framesFor } = wish;
  const from = device === WINDOW_OUTPUT ? 'window' : wish.from;
  const problems: string[] = [];
  // A remembered device that is not plugged in gives way to the default one.
  for (const name of from === 'PortAudio' ? new Set([device, '']) : []) {
    try {
      return { output: openPortAudio(loadNaudiodon(), name, framesFor), problem: problems.at(0) };
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  if (from !== 'window' && (await findDevices('miniaudio')).devices.length > 0) {
    try {
      const output = new MiniaudioOutput(framesFor(keyOf(MINIAUDIO_DEVICE)));
      return { output, problem: ['', MINIAUDIO_DEVICE.device].includes(device) ? undefined : problems.at(0) };
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  return { output: new WindowOutput(framesFor('window'), wish.toWindow), problem: problems.at(-1) };
}
