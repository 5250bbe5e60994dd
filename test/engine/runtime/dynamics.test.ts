import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { brightnessOf, harmonicLevels, timbreDistance } from '../../../engine/analysis/timbre.ts';
import { decibels, extent, median, rms } from '../../../engine/dsp/math.ts';
import {
  compareRecording,
  heldNote,
  longestNote,
  noteFrequency,
  parseNote,
  presetPatch,
  readRecording,
  render,
} from '../../../engine/index.ts';
import { tuningSchema } from '../../../engine/patch/events.ts';
import { retreated } from '../../../engine/runtime/dynamics.ts';
import { between, centsOff, inRegister, levelOf, speakingTime } from '../../support/listening.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';
import { VELOCITIES, VOICED } from '../../support/recordings.ts';

function expectSpanInTune(name, note, from, to) {
  const [pp, ff] = [16, 127].map((velocity) =>
    between(render(presetPatch(name), { seconds: to, events: heldNote(note, velocity) }), from, to),
  );
  for (const sound of [pp, ff]) expect(Math.abs(centsOff(sound, noteFrequency(note)))).toBeLessThan(5);
  expect(levelOf(ff) - levelOf(pp)).toBeGreaterThan(20);
}

test.each([
  ['clarinet', 57, 70],
  ['saxophone', 57, 60, 67],
  ['trumpet', 62, 74],
  ['violin', 57, 61, 79],
])('%s spans 20 dB in tune, with no search for its limits', (name, ...notes) => {
  for (const note of notes) expectSpanInTune(name, note, 0.6, 1);
});

test.each([
  ['trumpet-bb', 'Bb5'],
  ['violin-measured', 'G3'],
])('%s spans 20 dB in tune on %s, at the end of its range', (name, label) =>
  expectSpanInTune(name, parseNote(label), 1, 1.5),
);

const held = (name, label, velocity) =>
  render(presetPatch(name), { seconds: 1.5, events: heldNote(parseNote(label), velocity) });

/** How far the loudest 30 ms of the start stand above the steady note, in dB. */
const overshoot = (sound) =>
  Math.max(...Array.from({ length: 40 }, (_, i) => levelOf(between(sound, i / 100, i / 100 + 0.03)))) -
  levelOf(between(sound, 1, 1.5));

test('a high pianissimo on the trumpet starts softly', () => {
  expect(overshoot(held('trumpet-bb', 'Ab5', 16))).toBeLessThan(3);
});

test('the lowest note of the trumpet is pushed until it speaks promptly', () => {
  expect(speakingTime(held('trumpet-bb', 'E3', 64))).toBeLessThan(0.2);
});

test.each([
  ['saxophone-alto', 'Eb3'],
  ['violin-measured', 'Ab3'],
])('%s has its steady tone on %s from early in a fortissimo', (name, label) => {
  const [sound, hz] = [held(name, label, 127), noteFrequency(parseNote(label))];
  const [early, late] = [0.3, 1.2].map((from) => harmonicLevels(between(sound, from, from + 0.2), 48000, hz));
  expect(timbreDistance(early, late)).toBeLessThan(3);
});

test.each([
  ['clarinet-bb', 'Bb4', 'F4', 64],
  ['clarinet-bb', 'Ab4', 'A4', 16],
  ['saxophone-alto', 'G4', 'G3', 64],
  ['saxophone-alto', 'Ab3', 'F#3', 16],
])('%s arrives on a slur from %s to %s at velocity %i', (name, from, to, velocity) => {
  const events = [from, to].map((label, i) => ({
    seconds: 0.4 * i,
    event: { type: 'noteOn', note: parseNote(label), velocity },
  }));
  const sound = between(render(presetPatch(name), { seconds: 1, events }), 0.7, 1);
  expect(Math.abs(centsOff(sound, noteFrequency(parseNote(to))))).toBeLessThan(5);
  expect(inRegister(sound, noteFrequency(parseNote(to)))).toBe(true);
  expect(Math.abs(levelOf(sound) - levelOf(between(held(name, to, velocity), 0.7, 1)))).toBeLessThan(3);
});

test.each([
  ['Eb3', 'Db3', 64],
  ['D3', 'Eb3', 16],
])(
  'the saxophone neither cracks nor dies when tongued from %s to %s at velocity %i',
  (from, to, velocity) => {
    const events = [
      ...heldNote(parseNote(from), velocity),
      { seconds: 0.37, event: { type: 'noteOff', note: parseNote(from) } },
      { seconds: 0.4, event: { type: 'noteOn', note: parseNote(to), velocity } },
    ];
    const sound = between(render(presetPatch('saxophone-alto'), { seconds: 0.9, events }), 0.7, 0.9);
    expect(inRegister(sound, noteFrequency(parseNote(to)), 48000, 15)).toBe(true);
  },
);

test('the saxophone as it stands sounds its lowest note, and does not overblow', () => {
  const sound = between(render(presetPatch('saxophone-alto'), { seconds: 1.5 }), 1, 1.5);
  expect(inRegister(sound, noteFrequency(parseNote('Db3')))).toBe(true);
});

test('a note that holds at no loud dynamic retreats to a tuning that a session can store', () => {
  const limits = { softest: 1, softTension: 1, softShare: 1, loudest: 1, loudShare: 0.01 };
  const tuning = { stretch: 1, fingering: -1, ...retreated(limits, 127) };
  expect(tuningSchema.parse(tuning)).toEqual(tuning);
});

function softOverLoud(name, label) {
  const [pp, ff] = [16, 127].map((velocity) =>
    brightnessOf(
      harmonicLevels(between(held(name, label, velocity), 0.7, 1.5), 48000, noteFrequency(parseNote(label))),
    ),
  );
  return pp / ff;
}

test('a light bow makes the violin’s pianissimo darker by a quarter', () => {
  expect(softOverLoud('violin-measured', 'E4')).toBeLessThan(0.75);
});

test('a lay that gives makes the saxophone’s pianissimo half as bright', () => {
  expect(softOverLoud('saxophone-alto', 'E4')).toBeLessThan(0.5);
});

describe.each([
  ['clarinet-bb', 'E3', 'G4', 'G5', 'F6'],
  ['flute', 'D4', 'C5', 'A6'],
  ['saxophone-alto', 'D3', 'C4', 'D5'],
  ['trumpet-bb', 'C4', 'G4', 'E5'],
  ['violin-measured', 'B3', 'F4', 'C#6'],
])('%s', (name, ...notes) => {
  test.each(notes)('plays %s from pp to ff, steadily and in tune', (label) => {
    const [note, hz] = [parseNote(label), noteFrequency(parseNote(label))];
    const [pp, mf, ff] = [16, 64, 127].map((velocity) => {
      const whole = render(presetPatch(name), { seconds: 1.5, events: heldNote(note, velocity) });
      const sound = between(whole, 0.7, 1.5);
      expect(inRegister(sound, hz)).toBe(true);
      expect(Math.abs(centsOff(sound, hz))).toBeLessThan(5);
      expect(speakingTime(whole)).toBeLessThan(0.2);
      expect(overshoot(whole)).toBeLessThan(7);
      const size = Math.round((6 * 48000) / hz);
      const [low, high] = extent(
        Array.from({ length: 80 }, (_, i) => decibels(rms(sound.subarray(400 * i, 400 * i + size)))),
      );
      expect(high - low).toBeLessThan(2);
      return { level: levelOf(sound), brightness: brightnessOf(harmonicLevels(sound, 48000, hz)) };
    });
    expect(ff.level - pp.level).toBeGreaterThan(20);
    expect(Math.min(ff.level - mf.level, mf.level - pp.level)).toBeGreaterThan(6);
    expect(ff.brightness).toBeGreaterThan(1.1 * pp.brightness);
  });

  test.skipIf(!hasMeasurements)(
    'lies a median of under 7 dB from real notes',
    async () => {
      const folder = join(MEASURED, 'recordings', VOICED[name]);
      const distances = [];
      for (const file of readdirSync(folder)) {
        const tone = longestNote(await readRecording(readFileSync(join(folder, file))));
        distances.push(compareRecording(presetPatch(name), tone, VELOCITIES[file.split(/[-.]/)[1]]).distance);
      }
      expect(median(distances)).toBeLessThan(7);
    },
    120_000,
  );
});
