import { describe, expect, test } from 'vitest';
import { applyChanges, withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { InputError } from '../../../engine/errors.ts';
import { outOfRange } from '../../../engine/instruments/range.ts';
import { heldNote, render } from '../../../engine/runtime/render.ts';
import { Tuner } from '../../../engine/runtime/tuner.ts';
import { between, centsOff, inRegister, speakingTime } from '../../support/listening.ts';

const tempered = (note, reference = 440) => reference * 2 ** ((note - 69) / 12);
const settled = (patch, note, velocity = 64, rate = 48000) =>
  between(render(patch, { seconds: 1, rate, events: heldNote(note, velocity) }), 0.5, 1, rate);

describe.each([
  ['clarinet', 50, 86, 2],
  ['violin', 55, 91, 2],
  ['flute', 60, 96, 2],
  ['plucked', 40, 76, 2],
  ['saxophone', 53, 74, 5],
  ['trumpet', 60, 81, 5],
])('%s', (name, lowest, highest, tolerance) => {
  const patch = presetPatch(name);

  test(`every note speaks within 150 ms and settles within ${tolerance} cents`, () => {
    for (let note = lowest; note <= highest; note++) {
      const sound = render(patch, { seconds: 1.2, events: heldNote(note) });
      const hz = tempered(note);
      expect.soft(speakingTime(sound), `onset of ${note}`).toBeLessThan(0.15);
      expect.soft(inRegister(between(sound, 0.11, 0.15), hz), `early register of ${note}`).toBe(true);
      expect.soft(inRegister(between(sound, 1.1, 1.2), hz), `register of ${note}`).toBe(true);
      expect.soft(Math.abs(centsOff(between(sound, 0.7, 1.2), hz)), `note ${note}`).toBeLessThan(tolerance);
    }
  });

  test('soft and loud notes are in tune too', () => {
    for (const note of [lowest, lowest + 6, highest])
      for (const velocity of [20, 127]) {
        const error = centsOff(settled(patch, note, velocity), tempered(note));
        expect.soft(Math.abs(error), `${note} at ${velocity}`).toBeLessThan(tolerance);
      }
  });

  test('a note outside the range is refused with the range', () => {
    expect([outOfRange(patch, lowest), outOfRange(patch, highest)]).toEqual([undefined, undefined]);
    expect(outOfRange(patch, lowest - 1)).toMatch(`outside the range of "${name}"`);
    expect(() => new Tuner(patch).tune(highest + 1)).toThrow(InputError);
  });
});

test('the refusal names the note and both ends of the range', () => {
  expect(() => render(presetPatch('clarinet'), { seconds: 0.1, events: heldNote(36) })).toThrow(
    'C2 is outside the range of "clarinet", D3 to D6.',
  );
});

test.each([44100, 96000])('the pitch is the same at an output rate of %i Hz', (rate) => {
  expect(Math.abs(centsOff(settled(presetPatch('clarinet'), 69, 64, rate), 440, rate))).toBeLessThan(2);
});

test('the reference pitch moves the whole scale', () => {
  const baroque = withParameters(presetPatch('flute'), { 'player.referencePitch': 415 });
  expect(Math.abs(centsOff(settled(baroque, 76), tempered(76, 415)))).toBeLessThan(2);
});

test('a drawn curve on a drawn reflection function plays in tune', () => {
  const curve = [
    [-1.1, 0],
    [-0.7, 0.3, 'smooth'],
    [-0.25, 0.45, 'smooth'],
    [0, 0],
    [0.5, -0.9],
  ];
  const pulses = [
    { time: 0.9, width: 0.1, area: -0.6 },
    { time: 1.25, width: 0.3, area: -0.37 },
  ];
  const patch = applyChanges(presetPatch('clarinet'), [
    { path: 'exciter.curve', value: curve },
    { path: 'resonator.shape', value: { pulses } },
  ]);
  for (const note of [50, 61, 72, 83]) {
    const sound = settled(patch, note);
    expect(inRegister(sound, tempered(note))).toBe(true);
    expect(Math.abs(centsOff(sound, tempered(note)))).toBeLessThan(2);
  }
});

test('with tuning off, frictional hysteresis is heard to flatten the note', () => {
  const figure = presetPatch('mcintyre-fig7');
  expect(centsOff(settled(figure, 66), tempered(66))).toBeLessThan(-20);
  const corrected = withParameters(figure, { 'player.tuning': true });
  expect(Math.abs(centsOff(settled(corrected, 66), tempered(66)))).toBeLessThan(5);
});
