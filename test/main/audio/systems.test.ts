// What differs on Windows and macOS, against stand-ins for their drivers.
import koffi from 'koffi';
import { describe, expect, test, vi } from 'vitest';
import { portAudioDevices } from '../../../main/audio/outputs/naudiodon.ts';
import { openPortAudio } from '../../../main/audio/outputs/portaudio.ts';
import { lowerPriority, raisePriority } from '../../../main/system/priority.ts';
import { describeDelay } from '../../../protocol/notifications.ts';

/** As PortAudio lists one card on Windows. MME comes first and cuts names short, and WASAPI takes one rate only. */
function windows(wasapiWorks = true) {
  const device = (id, name, hostAPIName) => ({
    id,
    name,
    hostAPIName,
    maxOutputChannels: 2,
    defaultSampleRate: 44_100,
  });
  const devices = [
    device(0, 'Speakers (Realtek High Definiti', 'MME'),
    device(1, 'Speakers (Realtek High Definition Audio)', 'Windows DirectSound'),
    device(2, 'Speakers (Realtek High Definition Audio)', 'Windows WASAPI'),
    { ...device(3, 'Microphone', 'Windows WASAPI'), maxOutputChannels: 0 },
  ];
  return {
    getDevices: () => devices,
    getHostAPIs: () => ({
      defaultHostAPI: 0,
      HostAPIs: devices.slice(0, 3).map(({ id, hostAPIName }) => ({ name: hostAPIName, defaultOutput: id })),
    }),
    create: vi.fn(({ outOptions: { deviceId, sampleRate } }) => {
      if (deviceId === 2 && !(wasapiWorks && sampleRate === 44_100)) throw new Error('Invalid sample rate');
      return {};
    }),
    undoFailedCreate: vi.fn(),
  };
}

describe('on Windows', () => {
  test('the default is WASAPI’s, opened at its own rate with no failed attempt', () => {
    const native = windows();
    const { info, queuedSeconds } = openPortAudio(native, '', () => 512);
    expect(info).toMatchObject({ system: 'Windows WASAPI', rate: 44_100 });
    expect([native.create.mock.calls.length, queuedSeconds]).toEqual([1, 0.048]);
    expect(portAudioDevices(native).map(({ name, isDefault }) => [name, isDefault])).toEqual([
      ['Speakers (Realtek High Definition Audio) (Windows WASAPI)', true],
      ['Speakers (Realtek High Definiti', false],
      ['Speakers (Realtek High Definition Audio) (Windows DirectSound)', false],
    ]);
  });

  test('MME takes over if WASAPI refuses, PortAudio is released, and MME’s delay is named', () => {
    const native = windows(false);
    const { info } = openPortAudio(native, '', () => 256);
    expect([info.system, native.undoFailedCreate.mock.calls.length]).toEqual(['MME', 1]);
    expect(describeDelay(info)).toMatch(/MME adds about 90 ms/);
  });
});

test.for([
  ['win32', 1, 'real-time', ['timeBeginPeriod', 'AvSetMmThreadCharacteristicsW', 'SetThreadPriority']],
  ['darwin', 0, 'raised', ['pthread_set_qos_class_self_np', 'pthread_set_qos_class_self_np']],
])(
  'on %s a thread’s priority is asked for with prototypes that koffi can call',
  ([platform, result, priority, names]) => {
    const called = [];
    const find =
      (_, prototype) =>
      (...args) => {
        const name = /(\w+)\(/.exec(prototype)[1];
        const { proto } = koffi.proto(prototype.replace(name, `${platform}${called.length}`));
        expect(args).toHaveLength(proto.arguments.length);
        called.push(name);
        return result;
      };
    expect(raisePriority(platform, find)).toBe(priority);
    lowerPriority(platform, find);
    expect(called).toEqual(names);
  },
);
