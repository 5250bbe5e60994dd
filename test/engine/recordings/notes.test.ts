import fc from 'fast-check';
import { expect, test } from 'vitest';
import { brightnessOf, timbreDistance } from '../../../engine/analysis/timbre.ts';
import { cents } from '../../../engine/dsp/math.ts';
import { longestNote, toneOf } from '../../../engine/index.ts';
import { recordingOf } from '../../../engine/recordings/recording.ts';
import { inRoom, inTurn, levelsFrom, mixed, noise, SAWTOOTH, toneAt } from '../../support/recordings.ts';

const recorded = (samples, rate = 48000) => recordingOf({ samples, rate, notes: [] });
const silence = (seconds) => new Float32Array(48000 * seconds);
const halved = (sound) => sound.map((sample) => sample / 2);

test('a tone of any pitch and spectrum is measured as it was made, at any rate', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 65, max: 1400 }),
      fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 9, maxLength: 9 }),
      fc.constantFrom(44100, 48000, 88200),
      (hz, upper, rate) => {
        const amplitudes = [30, ...upper].map((each) => each / 400);
        const [note, ...others] = recorded(toneAt(hz, 0.5, rate, amplitudes), rate).found;
        expect(others).toEqual([]);
        expect(Math.abs(cents(note.pitch, hz))).toBeLessThan(1);
        expect(timbreDistance(note.levels, levelsFrom(amplitudes))).toBeLessThan(0.3);
      },
    ),
    { seed: 20, numRuns: 15 },
  );
});

test('the distance and the brightness of two harmonics are as they are defined', () => {
  const [one, two] = [[0.3], [0.3, 0.3]].map((each) => recorded(toneAt(300, 0.5, 48000, each)).found[0]);
  expect(brightnessOf(two.levels)).toBeCloseTo(1.5, 3);
  expect(timbreDistance(one.levels, two.levels)).toBeCloseTo(Math.hypot(3.01, 46.99) / Math.sqrt(10), 2);
});

test('the notes of a tune are found in a room, slurred or apart, and a stretch must hold one of them', () => {
  const tune = inTurn(silence(0.3), toneAt(220, 0.5), toneAt(247, 0.9), silence(0.3), toneAt(247, 0.4));
  const recording = recorded(inRoom(tune));
  expect(recording.found.map(({ pitch }) => Math.round(pitch))).toEqual([220, 247, 247]);
  expect(longestNote(recording)).toBe(recording.found[1]);
  expect(recording.found[1].whole[0] / 48000).toBeCloseTo(0.8, 1);
  expect(toneOf(recording.sound, [19200, 33600]).pitch).toBeCloseTo(220, 0);
  expect(() => toneOf(recording.sound, [19200, 57600])).toThrow(/more than one note/);
  expect(() => toneOf(recording.sound, [19200, 21000])).toThrow(/too short/);
});

test('vibrato is one note, and does not smear its harmonics', () => {
  const phase = (t) => 2 * Math.PI * 440 * t + ((440 * 0.017) / 5.5) * Math.sin(2 * Math.PI * 5.5 * t);
  const sound = silence(2).map((_, n) =>
    SAWTOOTH.reduce((sum, each, k) => sum + each * Math.sin((k + 1) * phase(n / 48000)), 0),
  );
  const { found } = recorded(sound);
  expect(found).toHaveLength(1);
  expect(timbreDistance(found[0].levels, levelsFrom(SAWTOOTH))).toBeLessThan(0.2);
});

test('a vibrato too wide to be one note is not called a chord', () => {
  const phase = (t) => 2 * Math.PI * 440 * t + ((440 * 0.07) / 5.5) * Math.sin(2 * Math.PI * 5.5 * t);
  expect(() => recorded(silence(2).map((_, n) => 0.3 * Math.sin(phase(n / 48000))))).toThrow(/less vibrato/);
});

test('a clarinet’s note that has lost its fundamental is not a chord', () => {
  const odd = [0.002, 0.001, 0.1, 0.02, 0.2, 0.05, 0.08, 0.03, 0.05];
  expect(longestNote(recorded(toneAt(147, 1, 48000, odd))).pitch).toBeCloseTo(147, 0);
});

test('hum before a note is not taken for it, however long it lasts', () => {
  const recording = recorded(mixed(toneAt(60, 4, 48000, [0.006, 0.002]), inTurn(silence(3), toneAt(349, 1))));
  expect(recording.found.map(({ pitch }) => Math.round(pitch))).toEqual([60, 349]);
  expect(longestNote(recording)).toBe(recording.found[1]);
});

test('a rate too low for the harmonics that are compared is told', () => {
  const notesAt = (hz, rate) => recorded(toneAt(hz, 0.5, rate, SAWTOOTH.slice(0, 5)), rate).notes;
  expect(notesAt(700, 8000)).toEqual([expect.stringMatching(/only 5 of the 10 harmonics/)]);
  expect(notesAt(220, 8000)).toEqual([]);
});

test('a straight rise of 0.2 s is timed from 5 to 70 %', () => {
  const sound = toneAt(400, 1.6).map((sample, n) => sample * Math.min(1, n / 9600));
  expect(recorded(inTurn(silence(0.3), sound)).found[0].rise).toBeCloseTo(0.13, 1.7);
});

test.each([
  ['silence', silence(1), /is silent/],
  ['noise', noise(1, 0.1), /is noise, with no pitch/],
  ['a click of a note', toneAt(440, 0.1), /too short/],
  ['a tempered triad', halved(mixed(toneAt(261.63, 1), toneAt(329.63, 1), toneAt(392, 1))), /chord/],
  ['a just triad', halved(mixed(toneAt(264, 1), toneAt(330, 1), toneAt(396, 1))), /chord/],
  ['a fifth', halved(mixed(toneAt(220, 1), toneAt(330, 1))), /chord/],
  ['a tritone', halved(mixed(toneAt(440, 1), toneAt(622.25, 1))), /chord/],
])('%s is refused as such', (_, sound, message) => expect(() => recorded(sound)).toThrow(message));

test('clipping is told, at full scale or below it, and a sine that only touches full scale is not', () => {
  for (const top of [1, 0.25]) {
    const clipped = toneAt(220, 0.5).map((sample) => top * Math.max(-1, Math.min(1, 4 * sample)));
    expect(recorded(clipped).notes).toEqual([expect.stringMatching(/is clipped, in \d+ % of its samples/)]);
  }
  expect(recorded(toneAt(100, 0.5, 48000, [1])).notes).toEqual([]);
});
