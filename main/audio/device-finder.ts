// The process that `findDevices` starts.
import { messageOf } from '../../engine/errors.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { FOUND_MARK, type Found } from './devices.ts';
import { MINIAUDIO_DEVICE, miniaudioHasDevice } from './outputs/miniaudio.ts';
import { loadNaudiodon, portAudioDevices } from './outputs/naudiodon.ts';

const found: Found = { devices: [] };
try {
  if (process.argv[2] !== 'miniaudio')
    found.devices = portAudioDevices(loadNaudiodon()).map(({ name, rate, isDefault }) => ({
      name,
      rate,
      isDefault,
    }));
} catch (error) {
  found.problem = messageOf(error);
}
if (found.devices.length === 0 && miniaudioHasDevice())
  found.devices.push({ name: MINIAUDIO_DEVICE.device, rate: SOUND_RATE, isDefault: true });
console.log(`\n${FOUND_MARK}${JSON.stringify(found)}`);
