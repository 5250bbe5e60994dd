import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { applyChanges, presetPatch, render } from '../../../engine/index.ts';
import { prepare } from '../../../engine/runtime/prepare.ts';
import { JournalReader } from '../../../main/audio/journal-reader.ts';
import { JournalWriter, newRings } from '../../../main/audio/journal.ts';
import { Playback } from '../../../main/audio/playback.ts';
import { ScopeFeed } from '../../../main/scopes/scope-feed.ts';
import { pack } from '../../../engine/formats/binary.ts';
import { largestDifference } from '../../support/differences.ts';

function playing(patch, follower) {
  const [rings, { port1, port2 }] = [newRings(), new MessageChannel()];
  onTestFinished(() => port2.close());
  const journal = Object.assign(new JournalWriter({ ...rings, states: port1 }), { wanted: true });
  const reader = new JournalReader({ ...rings, states: port2 }, patch, new Set([follower]));
  return { playback: new Playback(patch, journal, () => {}), reader };
}

test('the reader gets every sample, round the rings, and a cue falls on its own sample', () => {
  const patch = presetPatch('violin');
  const [sound, stamps] = [new Float32Array(5 * 48_000), []];
  const { playback, reader } = playing(patch, {
    advanced: (block, at) => sound.set(block.sound.subarray(0, block.samples), at.samples - block.samples),
    handled: ({ label }, { samples }) => stamps.push([label, samples]),
    missed: () => expect.unreachable(),
  });
  const event = { type: 'marker', label: 'cued' };
  reader.expected.set(1, { event });
  playback.cue([{ id: 1, seconds: 1.00125, event }]);
  while (playback.synthesiser.samples < sound.length - 5000) {
    playback.stepSilently(10_000);
    reader.catchUp();
  }
  const length = playback.synthesiser.samples;
  expect(
    largestDifference(sound.subarray(0, length), render(patch, { seconds: 5 }).subarray(0, length)),
  ).toBe(0);
  expect(stamps).toEqual([['cued', 48_060]]);
});

test('a reader that stalls is told what it missed, loses no mark, and then goes on', () => {
  const follower = { missed: vi.fn(), advanced: vi.fn(), handled: vi.fn() };
  const { playback, reader } = playing(presetPatch('clarinet'), follower);
  playback.stepSilently(10_000 * 1024);
  reader.expected.set(1, { event: { type: 'gate', on: false } });
  playback.handle(1, { type: 'gate', on: false });
  reader.catchUp();
  expect(follower.missed).toHaveBeenCalled();
  expect(follower.handled.mock.calls[0][1].steps).toBe(10_000 * 1024);
  vi.clearAllMocks();
  playback.stepSilently(100);
  reader.catchUp();
  expect([follower.missed.mock.calls.length, follower.advanced.mock.calls.length]).toEqual([0, 1]);
});

test('the audio thread runs no schema for a drag, a new patch or a restored state', () => {
  const [before, violin] = [presetPatch('clarinet'), presetPatch('violin')];
  const { playback } = playing(before, {});
  const drag = {
    type: 'change',
    changes: [
      {
        path: 'exciter.curve',
        value: [
          [-1, 0],
          [-0.3, 0.4],
          [0, 0],
        ],
      },
    ],
  };
  const dragged = applyChanges(before, drag.changes);
  const [moved, loaded] = [prepare(drag, before, dragged), prepare({ type: 'load' }, dragged, violin)];
  const image = playback.synthesiser.snapshot('image');
  // Every schema asks for the keys of the object that it parses.
  const parsed = vi.fn();
  const watched = (data) => new Proxy(data, { has: (target, key) => (parsed(), key in target) });
  z.object({ a: z.number().optional() }).parse(watched({}));
  expect(parsed).toHaveBeenCalled();
  parsed.mockClear();

  playback.handle(1, { ...drag, changes: [{ path: 'exciter.curve', value: 'not a curve' }] }, moved);
  playback.stepSilently(100);
  expect(playback.synthesiser.patch).toBe(dragged);
  playback.handle(
    2,
    { type: 'load' },
    { ...loaded, start: { ...loaded.start, sounding: watched(loaded.start.sounding) } },
  );
  playback.stepSilently(100);
  expect(playback.synthesiser.patch).toBe(violin);
  playback.restore(3, { ...image, state: watched(image.state) });
  expect(parsed).not.toHaveBeenCalled();
});

test('a second of the violin’s scopes is sent as under a fifth of its signals, and only as fast as it is drawn', () => {
  const frames = [];
  const feed = new ScopeFeed((frame) => frames.push(frame));
  const { playback, reader } = playing(presetPatch('violin'), feed);
  const edges = Array.from({ length: 661 }, (_, i) => i);
  const names = ['q', 'f', 'qo', 'qi', 'bridge'];
  feed.watch({
    scope: { names, span: 9, shown: [0, 9], columns: 400 },
    spectrum: { name: 'q', size: 16384, edges: [edges] },
    trail: 512,
  });
  const play = () => (playback.stepSilently(192_000 / 60), playback.show(), reader.catchUp());
  for (let i = 0; i < 60; i++) void (play(), feed.drawn());
  expect(frames).toHaveLength(60);
  expect(pack(frames).length).toBeLessThan((4 * 12 * 192_000) / 5);
  for (let i = 0; i < 10; i++) play();
  expect(frames).toHaveLength(61);
});
