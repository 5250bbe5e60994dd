import { describe, expect, test } from 'vitest';
import { peak } from '../../../engine/dsp/math.ts';
import * as library from '../../../engine/index.ts';
import { between, centsOff, inRegister } from '../../support/listening.ts';
import { voiced } from '../../../engine/importing/voicing.ts';
import { chalumeau, heardCents, SCALE, text, tube } from '../../support/workshop.ts';

const { optimise, presetPatch, render, withParameters } = library;

describe('optimise', () => {
  test.each([
    ['clarinet', SCALE],
    ['flute', ['F4', 'G4', 'A4', 'Bb4', 'C5', 'D5', 'E5']],
  ])('brings a scale within 2 cents as it is heard, for a %s', (host, labels) => {
    const { patch, errors } = optimise({
      patch: voiced({ patch: chalumeau(host, labels), notes: [], voicing: 'player' }).patch,
      free: ['length', 'positions', 'sizes'],
    });
    expect(peak(errors.map(({ before }) => before))).toBeGreaterThan(30);
    for (const label of labels) expect.soft(Math.abs(heardCents(patch, label)), label).toBeLessThan(2);
    const { holes } = patch.resonator;
    holes
      .slice(1)
      .forEach((hole, i) =>
        expect(hole.position - holes[i].position).toBeGreaterThan(hole.radius + holes[i].radius),
      );
    expect(Math.max(...holes.map(({ radius }) => radius))).toBeLessThan(7);
  });

  test('keeps to bounds, only takes wood away if asked, and says what it could not reach', () => {
    const start = chalumeau();
    const { patch, notes } = optimise({
      patch: start,
      free: ['positions', 'sizes=3:3.8', 'length'],
      enlargeOnly: true,
    });
    for (const [i, { position, radius }] of patch.resonator.holes.entries()) {
      expect(position).toBe(start.resonator.holes[i].position);
      expect(radius).toSatisfy((value) => value >= 3.5 && value <= 3.8);
    }
    expect(patch.resonator.profile.at(-1)[0]).toBeLessThanOrEqual(480);
    expect(notes.join(' ')).toMatch(/Not reached: \S+ is \d+ cents .* at its bound/);
  });

  test('can move the reed instead', () => {
    const start = library.importTargets(tube(480, 7, [[400, 3, 4]], [['low', 'x']]), text('low,170')).patch;
    const { patch } = optimise({ patch: start, free: ['exciter.area'] });
    expect(patch.resonator).toEqual(start.resonator);
    expect(Math.abs(heardCents(patch, 'low', 170))).toBeLessThan(2);
  });

  test.each([
    [['holes'], /"holes" cannot be set free. Choose from length/],
    [['sizes=4:2'], /LO below HI/],
    [['resonator.wallLosses'], /does not vary continuously/],
  ])('refuses to free %j', (free, message) =>
    expect(() => optimise({ patch: chalumeau(), free })).toThrow(message),
  );

  test.each([
    ['clarinet-bb', 'D3', 'F6'],
    ['saxophone-alto', 'Db3', 'Ab5'],
  ])(
    'made %s, which plays every note from %s to %s within 10 cents with nothing corrected',
    (name, ...range) => {
      const patch = withParameters(presetPatch(name), { 'player.tuning': false });
      for (let note = library.parseNote(range[0]); note <= library.parseNote(range[1]); note++) {
        const [sound, hz] = [
          between(render(patch, { seconds: 1.2, events: library.heldNote(note) }), 0.7, 1.2),
          library.noteFrequency(note),
        ];
        expect
          .soft(inRegister(sound, hz) && Math.abs(centsOff(sound, hz)), `${note}`)
          .toSatisfy((off) => off !== false && off < 10);
      }
    },
  );
});
