// What the audio thread leaves for the garbage collector, and the longest that it spends on one buffer.
import { getHeapSpaceStatistics } from 'node:v8';
import { MessageChannel } from 'node:worker_threads';
import { median } from '../../engine/dsp/math.ts';
import { applyChanges, presetPatch, withParameters, withResonator } from '../../engine/index.ts';
import { prepare } from '../../engine/runtime/prepare.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { JournalReader } from '../../main/audio/journal-reader.ts';
import { JournalWriter, newRings } from '../../main/audio/journal.ts';
import { Monitor } from '../../main/audio/monitor.ts';
import { differenceOf, withDifference } from '../../main/audio/patch-difference.ts';
import { Playback } from '../../main/audio/playback.ts';
import { report } from './report.ts';

const [FRAMES, BUFFERS] = [512, 10];
const BUFFER_MS = (1000 * FRAMES) / SOUND_RATE;
const LISTENING = { volume: 0.7, room: true };

const young = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')!.space_used_size;

/** The audio thread's work, with a window watching. */
function audioThread(patch) {
  const [rings, { port1, port2 }] = [newRings(), new MessageChannel()];
  const journal = Object.assign(new JournalWriter({ ...rings, states: port1 }), { wanted: true });
  const reader = new JournalReader({ ...rings, states: port2 }, patch, new Set());
  const playback = Object.assign(new Playback(patch, journal, () => {}), { playing: true });
  const [monitor, sound] = [new Monitor(FRAMES, SOUND_RATE, 2), new Float64Array(FRAMES)];
  function buffer() {
    playback.fill(sound);
    monitor.process(sound, LISTENING);
    playback.show();
  }
  return { playback, buffer, read: () => reader.catchUp(), close: () => port2.close() };
}

/** The median leaves out the turns in which the collector ran. */
function bytesFor(work: () => void, between = () => {}) {
  const turns = Array.from({ length: 301 }, () => {
    between();
    const before = young();
    work();
    return young() - before;
  });
  return median(turns.slice(200));
}

function garbageOf(patch) {
  const { buffer, read, close } = audioThread(patch);
  const bytes = bytesFor(() => {
    for (let i = 0; i < BUFFERS; i++) buffer();
  }, read);
  close();
  return Math.max(0, bytes - bytesFor(() => {})) / BUFFERS;
}

/** The slowest buffer after an event, with the copying of its message. Each is the median of several runs. */
function slowestAfter(before, event, after) {
  const runs = Array.from({ length: 9 }, () => {
    const { playback, buffer, close } = audioThread(before);
    for (let i = 0; i < BUFFERS; i++) buffer();
    const message = { difference: differenceOf(before, after), start: prepare(event, before, after).start };
    const times = Array.from({ length: BUFFERS }, (_, i) => {
      const began = performance.now();
      if (i === 0) {
        const { difference, start } = structuredClone(message);
        playback.handle(1, event, { patch: withDifference(before, difference), start });
      }
      buffer();
      return performance.now() - began;
    });
    close();
    return Math.max(...times);
  });
  return median(runs) / BUFFER_MS;
}

export function allocation() {
  for (const name of ['clarinet', 'violin', 'flute', 'saxophone', 'trumpet']) {
    const patch = presetPatch(name);
    // Vibrato moves the length at every tick, so everything is worked out anew.
    const moving = garbageOf(withParameters(patch, { 'player.vibratoDepth': 20 }));
    report(
      `${name}, heap taken by a buffer`,
      garbageOf(patch),
      'bytes',
      {},
      `${Math.round(moving)} with vibrato`,
    );
  }
  // As large a drawing as an imported impedance makes.
  const drawn = withResonator(presetPatch('trumpet'), 'drawn').patch;
  const { shape } = drawn.resonator;
  const curve = shape.curve.with(500, [shape.curve[500][0], 0.1]);
  const drag = { type: 'change', changes: [{ path: 'resonator.shape', value: { ...shape, curve } }] };
  const note = { type: 'noteOn', note: 64, velocity: 64, tuning: { stretch: 1.1, fingering: -1 } };
  const label = `r(t) of ${shape.curve.length} handles`;
  const share = 'buffers';
  report(`${label}, to load`, slowestAfter(presetPatch('clarinet'), { type: 'load' }, drawn), share, {
    most: 1,
  });
  report(`${label}, to drag one`, slowestAfter(drawn, drag, applyChanges(drawn, drag.changes)), share, {
    most: 1,
  });
  report(`${label}, to slur`, slowestAfter(drawn, note, drawn), share, { most: 1 });
}
