import { describe, expect, test } from 'vitest';
import { continuousParameters } from '../../../engine/editing/parameters.ts';
import { withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { heldNote, render } from '../../../engine/runtime/render.ts';
import { clickRatio } from '../../support/listening.ts';

const CLICK = 2;
/** In mm. They move the pitch by about as much as the other sliders do. */
const LENGTHS = { 'resonator.slide': 100, 'resonator.cavity': 15 };
const SUSTAINED = ['clarinet', 'flute', 'violin', 'saxophone', 'trumpet'];

/** Breath and bow noise would hide a small click. */
const clean = (name) => withParameters(presetPatch(name), { 'player.noise': 0 });
/** The flute then has next to nothing at the top of the band, so it is held to a step 50 dB under its tone. */
const leastStep = ({ name }) => (name === 'flute' ? 3e-4 : 0);
const change = (path, value) => ({ type: 'change', changes: [{ path, value }] });

/** Sounds the patch, and sends the events from 0.3 s on, as fast as a pointer does. */
function clickAfter(patch, ...events) {
  const timed = events.map((event, i) => ({ seconds: 0.3 + i / 60, event }));
  const sound = render(patch, {
    seconds: 0.6,
    events: [{ seconds: 0, event: { type: 'gate', on: true } }, ...timed],
  });
  return clickRatio(sound, 0.295, 0.5, leastStep(patch));
}

describe.each(SUSTAINED)('%s', (name) => {
  const patch = clean(name);

  test('the detector finds a step that is put there', () => {
    // The saxophone's beating reed has sharp edges of its own.
    const step = name === 'saxophone' ? 0.1 : 0.01;
    const sound = render(patch, { seconds: 0.6, events: heldNote(60) });
    const stepped = sound.map((sample, i) => (i > 0.35 * 48000 ? sample + step : sample));
    expect(clickRatio(stepped, 0.295, 0.5, leastStep(patch))).toBeGreaterThan(CLICK);
  });

  test('a legato scale has no click', () => {
    const notes = [60, 62, 64, 65, 67, 69, 71, 72, 67, 64, 60];
    const events = notes.map((note, i) => ({ ...heldNote(note)[0], seconds: 0.35 * i }));
    const sound = render(patch, { seconds: 0.35 * notes.length, events });
    for (const { seconds } of events.slice(1))
      expect
        .soft(clickRatio(sound, seconds - 0.005, seconds + 0.15, leastStep(patch)), `at ${seconds} s`)
        .toBeLessThan(CLICK);
  });

  test('a change of preset has no click', () => {
    for (const other of SUSTAINED)
      expect.soft(clickAfter(patch, { type: 'load', patch: clean(other) }), other).toBeLessThan(CLICK);
  });
});

test.each([...SUSTAINED, 'plucked', 'gong'])('no slider of %s clicks when it is shaken', (name) => {
  const patch = clean(name);
  const sliders = continuousParameters(patch).filter(({ name }) => !/^player|holes\.[0-5]/.test(name));
  for (const { name: path, value, definition } of sliders) {
    // A slide would drag all the holes across the grid at once, and no woodwind has one.
    if (path === 'resonator.slide' && patch.resonator.holes.length > 0) continue;
    const moved =
      value === 0 ? (LENGTHS[path] ?? 0.3 * definition.max) : Math.max(definition.min, 0.85 * value);
    const events = [moved, value, moved].map((to) => change(path, to));
    expect.soft(clickAfter(patch, ...events), path).toBeLessThan(CLICK);
  }
});

test('redrawing a curve or a reflection function has no click', () => {
  const curve = (height) => [
    [-1, 0],
    [-0.35, height, 'smooth'],
    [0, 0],
    [0.5, -0.9],
  ];
  const shape = (time) => ({ pulses: [{ time, width: 0.12, area: -0.96 }] });
  const patch = clean('clarinet');
  const curves = [0.38, 0.5, 0.42].map((height) => change('exciter.curve', curve(height)));
  const shapes = [1, 1.2, 0.9].map((time) => change('resonator.shape', shape(time)));
  expect(clickAfter(patch, ...curves)).toBeLessThan(CLICK);
  expect(clickAfter(patch, ...shapes)).toBeLessThan(CLICK);
});
