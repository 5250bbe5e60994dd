import { describe, expect, test } from 'vitest';
import { AutomaticBuffer } from '../../../main/audio/automatic-buffer.ts';
import { QueueGauge } from '../../../main/audio/outputs/queue-gauge.ts';
import { settingsSchema } from '../../../protocol/settings.ts';
import { Pace } from '../../../renderer/state/pace.ts';

/** The sizes that are in use and remembered after so many seconds, with an underrun in those that `breaks` picks. */
function after(
  seconds: number,
  breaks: (second: number, frames: number) => boolean,
  frames = 256,
  load = 0.1,
) {
  const automatic = new AutomaticBuffer();
  let [underruns, remembered] = [0, frames];
  for (let second = 1; second <= seconds; second++) {
    if (breaks(second, frames)) underruns++;
    const { now = frames, later = remembered } = automatic.observe(frames, underruns, load, 1000 * second);
    [frames, remembered] = [now, later];
  }
  return [frames, remembered];
}

describe('the automatic buffer', () => {
  test('stays low while all is well, and grows at the first underrun', () => {
    expect(after(3600, () => false)).toEqual([256, 256]);
    expect(after(5, (second) => second === 5)).toEqual([512, 512]);
  });

  test('passes 50 ms only for a device that keeps breaking up, and no further than it needs', () => {
    expect(after(300, (second) => second % 10 === 0)).toEqual([512, 512]);
    expect(after(300, (_, frames) => frames < 1024)).toEqual([1024, 1024]);
    expect(after(300, () => true)).toEqual([2048, 2048]);
  });

  test('does not blame the device for a patch that is too heavy', () => {
    expect(after(60, () => true, 256, 1.3)).toEqual([256, 256]);
  });

  test('after ten calm minutes tries one size less at the next start, and not in mid-note', () => {
    expect(after(3600, () => false, 1024)).toEqual([1024, 512]);
  });

  test('is the default, also for settings of 1.0.0 unless they chose a size', () => {
    const automatic = (stored) => settingsSchema.parse(stored).automaticBuffer;
    const stored = [
      {},
      { bufferFrames: 256 },
      { bufferFrames: 1024 },
      { bufferFrames: 256, automaticBuffer: false },
    ];
    expect(stored.map(automatic)).toEqual([true, true, false, false]);
  });
});

describe('the gauge of a queue of 40 ms', () => {
  /** The device takes four blocks at a time, by a clock of its own. */
  function underrunsWith(stalls: Record<number, number>, speed = 1) {
    const gauge = new QueueGauge(0.04);
    for (let period = 0, late = 0; period < 30_000; period++) {
      late = Math.max(stalls[period] ?? 0, late - 20);
      for (let block = 0; block < 4; block++) gauge.took(5, (20 * period) / speed + late);
    }
    return gauge.underruns;
  }

  test('counts nothing for delays that it rides out, or for a device whose clock is off', () => {
    expect([underrunsWith({ 100: 15, 200: 19 }), underrunsWith({}, 1.002), underrunsWith({}, 0.998)]).toEqual(
      [0, 0, 0],
    );
  });

  test('counts each longer stall once', () => {
    expect(underrunsWith({ 100: 25, 200: 500, 900: 3000 })).toBe(3);
  });
});

test('the window rests between frames as the machine or the sound needs', () => {
  const rest = (waited: number, worked: number, underruns = 0, now = 1000) => {
    const pace = new Pace();
    for (const count of [0, underruns]) pace.strain.heard({ underruns: count, load: 0.1 }, 0);
    return Array.from({ length: 50 }, () => pace.restAfter(waited, worked, now)).at(-1);
  };
  expect(rest(16, 4)).toBe(0);
  expect(rest(16, 40)).toBeGreaterThan(30);
  expect(rest(80, 4)).toBeGreaterThan(50);
  expect(rest(16, 4, 1)).toBeGreaterThan(50);
  expect(rest(16, 4, 1, 60_000)).toBe(0);
});
