// The priority of the calling thread, on each system.
import { constants, setPriority } from 'node:os';
import type { Priority } from '../../protocol/notifications.ts';
import { nativeFunction } from './libraries.ts';

interface Call {
  library: string;
  prototype: string;
  args: unknown[];
}

const SCHED_RR = 2;
/** Just below PulseAudio's own, which has to take the sound on. */
const REAL_TIME_LEVEL = 4;
const QOS = { interactive: 0x21, utility: 0x11 };
const WINDOWS = { thisThread: -2, lowest: -2 };
/** Node's pool has four threads, and hands calls to them in turn. */
const POOL_CALLS = 8;

const qualityOfService = (level: number): Call => ({
  library: 'libSystem.B.dylib',
  prototype: 'int pthread_set_qos_class_self_np(unsigned int, int)',
  args: [level, 0],
});

/** Windows and macOS grant these to anyone. Linux asks for the limit `rtprio`, which the group `audio` often has. */
const RAISING: Partial<
  Record<NodeJS.Platform, Call & { gives: Priority; worked(result: unknown): boolean }>
> = {
  linux: {
    library: 'libc.so.6',
    prototype: 'int sched_setscheduler(int, int, const int *)',
    args: [0, SCHED_RR, Int32Array.of(REAL_TIME_LEVEL)],
    gives: 'real-time',
    worked: (result) => result === 0,
  },
  darwin: { ...qualityOfService(QOS.interactive), gives: 'raised', worked: (result) => result === 0 },
  win32: {
    library: 'avrt.dll',
    prototype: 'void * __stdcall AvSetMmThreadCharacteristicsW(const char16_t *, uint32_t *)',
    args: ['Pro Audio', new Uint32Array(1)],
    gives: 'real-time',
    worked: Boolean,
  },
};

const LOWERING: Partial<Record<NodeJS.Platform, Call>> = {
  darwin: qualityOfService(QOS.utility),
  win32: {
    library: 'kernel32.dll',
    prototype: 'int __stdcall SetThreadPriority(intptr_t, int)',
    args: [WINDOWS.thisThread, WINDOWS.lowest],
  },
};

/** On Linux the threads that this one starts afterwards, such as PortAudio's, inherit what it gets. */
export function raisePriority(platform = process.platform, find = nativeFunction): Priority {
  // Its timers would otherwise tick only 64 times a second.
  if (platform === 'win32') find('winmm.dll', 'unsigned int __stdcall timeBeginPeriod(unsigned int)')?.(1);
  const way = RAISING[platform];
  if (way?.worked(find(way.library, way.prototype)?.(...way.args))) return way.gives;
  try {
    setPriority(constants.priority.PRIORITY_HIGH);
    return 'raised';
  } catch {
    return 'normal';
  }
}

/** naudiodon hands each buffer on through Node's pool of threads. */
export async function raisePoolPriority(): Promise<void> {
  const way = RAISING[process.platform];
  const call = way && nativeFunction(way.library, way.prototype);
  for (let i = 0; call && i < POOL_CALLS; i++) await new Promise((done) => call.async(...way.args, done));
}

export function lowerPriority(platform = process.platform, find = nativeFunction): void {
  const way = LOWERING[platform];
  if (way) find(way.library, way.prototype)?.(...way.args);
  // Only on Linux does this act on the one thread rather than on the whole process.
  else if (platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);
}
