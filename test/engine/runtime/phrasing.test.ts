// What MIDI files sound like.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cents, extent, peak } from '../../../engine/dsp/math.ts';
import { MPE_ON } from '../../../engine/formats/midi/channels.ts';
import { readMidi } from '../../../engine/formats/midi/score.ts';
import { measurePitch, noteFrequency, presetPatch, render } from '../../../engine/index.ts';
import { between, centsOff, levelOf } from '../../support/listening.ts';
import { ROOT } from '../../support/needs.ts';
import { midiFile } from '../formats/samples.ts';

const on = (seconds, note, velocity = 80) => ({ seconds, event: { type: 'noteOn', note, velocity } });
const off = (seconds, note) => ({ seconds, event: { type: 'noteOff', note } });
const levelAt = (sound, from, seconds = 0.02) => levelOf(between(sound, from, from + seconds));
/** How far the level falls near this time, below the quieter of the notes on either side. */
const dipAt = (sound, time) =>
  Math.min(levelAt(sound, time - 0.15, 0.04), levelAt(sound, time + 0.25, 0.04)) -
  Math.min(...Array.from({ length: 30 }, (_, i) => levelAt(sound, time - 0.05 + 0.005 * i)));
const offBy = (sound, from, to, hz) => Math.abs(centsOff(between(sound, from, to), hz));

function played(file, preset = 'clarinet') {
  const patch = presetPatch(preset);
  const { events, seconds } = readMidi(
    typeof file === 'string' ? readFileSync(join(ROOT, 'test/fixtures/cases', file)) : file,
    patch,
  );
  return render(patch, { seconds: seconds + 0.5, events });
}

describe.each(['clarinet', 'flute', 'saxophone', 'trumpet', 'violin'])('%s', (name) => {
  const patch = presetPatch(name);
  const { lowestNote, highestNote } = patch.player;

  it.each([lowestNote, lowestNote + 9, highestNote])(
    'parts note %i from itself, and sounds it again',
    (note) => {
      for (const [velocity, gap] of [
        [40, 0],
        [120, 0],
        [80, 0.03],
      ]) {
        const sound = render(patch, {
          seconds: 1.1,
          events: [on(0, note, velocity), off(0.5 - gap, note), on(0.5, note, velocity)],
        });
        expect(dipAt(sound, 0.5)).toBeGreaterThan(6);
        expect(offBy(sound, 0.8, 1.1, noteFrequency(note))).toBeLessThan(5);
      }
    },
  );

  it('slurs notes that overlap, and tongues them if they only touch', () => {
    const [first, second] = [lowestNote + 9, lowestNote + 11];
    const slur = render(patch, { seconds: 0.8, events: [on(0, first), on(0.5, second), off(0.51, first)] });
    const touch = render(patch, { seconds: 0.8, events: [on(0, first), off(0.5, first), on(0.5, second)] });
    expect(dipAt(slur, 0.5)).toBeLessThan(4);
    expect(dipAt(touch, 0.5)).toBeGreaterThan(6);
  });

  it('does not hold back a note that follows a rest', () => {
    const note = lowestNote + 9;
    const events = [on(0, note), off(0.2, note), on(0.8, note)];
    const untongued = events.with(2, { seconds: 0.8, event: { ...events[2].event, slurred: true } });
    expect(render(patch, { seconds: 0.9, events }).subarray(-9)).toEqual(
      render(patch, { seconds: 0.9, events: untongued }).subarray(-9),
    );
  });
});

describe('the case', () => {
  it('of repeated notes has three attacks', () => {
    const { events } = readMidi(
      readFileSync(join(ROOT, 'test/fixtures/cases/repeated-notes.mid')),
      presetPatch('clarinet'),
    );
    const starts = events.filter(({ event }) => event.type === 'noteOn').map(({ seconds }) => seconds);
    const sound = played('repeated-notes.mid');
    expect(starts.slice(1).map((time) => dipAt(sound, time) > 6)).toEqual([true, true]);
  });

  it('of another channel leaves the first alone', () => {
    const sound = played('other-channel.mid');
    for (const from of [0.2, 0.7, 1.2]) expect(offBy(sound, from, from + 0.28, 220)).toBeLessThan(2);
    expect(levelAt(sound, 1.45)).toBeCloseTo(levelAt(sound, 0.3), 0);
  });

  it('of a bend range reaches the octave, in tune', () => {
    const sound = played('bend-range.mid');
    const end = sound.length / 48000 - 0.5;
    expect(offBy(sound, end - 0.25, end, 440)).toBeLessThan(2);
  });

  it('of expression is quieter, and then silent', () => {
    const sound = played('expression.mid');
    expect(levelAt(sound, 0.3) - levelAt(sound, 0.5)).toBeGreaterThan(6);
    expect(peak(between(sound, 0.87, 1))).toBeLessThan(1e-4);
  });

  it('of a reset plays its second note unbent', () => {
    const sound = played('reset-controllers.mid');
    const end = sound.length / 48000 - 0.5;
    expect(offBy(sound, end - 0.25, end, 220)).toBeLessThan(2);
  });

  it('of an overlap keeps the second note to its end', () => {
    const sound = played('overlap-same-note.mid');
    expect(levelAt(sound, 1.15)).toBeCloseTo(levelAt(sound, 0.3), 0);
    expect(levelAt(sound, 1.35)).toBeLessThan(levelAt(sound, 0.3) - 40);
  });

  it('of an unknown chunk plays', () => expect(peak(played('unknown-chunk.mid'))).toBeGreaterThan(0.05));
});

describe('a controller', () => {
  // A tick is 10 ms.
  const file = (...track) => midiFile(0, 50, track);

  it('for modulation gives 50 cents of vibrato', () => {
    const sound = played(file(0, 0xb0, 1, 127, 0, 0x90, 69, 64, 80, 0x80, 69, 0));
    const pitches = Array.from({ length: 40 }, (_, i) =>
      cents(measurePitch(between(sound, 0.3 + i / 100, 0.32 + i / 100), 48000), 440),
    );
    expect(extent(pitches)).toEqual([expect.closeTo(-50, -1), expect.closeTo(50, -1)]);
  });

  it('for all sound off stops a ringing string, and the next note is heard', () => {
    const sound = played(
      file(0, 0x90, 55, 64, 40, 0xb0, 120, 0, 20, 0x90, 55, 64, 40, 0x80, 55, 0),
      'violin',
    );
    expect(levelAt(sound, 0.45)).toBeLessThan(levelAt(sound, 0.3) - 60);
    expect(levelAt(sound, 0.9)).toBeCloseTo(levelAt(sound, 0.3), -0.6);
  });

  it('of MPE bends one plucked string and not its neighbour', () => {
    const setUp = MPE_ON.flatMap((message) => [0, ...message]);
    const sound = played(
      file(...setUp, 0, 0x91, 57, 64, 0, 0x92, 64, 64, 10, 0xe2, 0, 0x42, 80, 0x81, 57, 0),
      'plucked',
    );
    expect(offBy(sound, 0.3, 0.9, 220)).toBeLessThan(2);
    expect(offBy(sound, 0.3, 0.9, noteFrequency(65.5))).toBeLessThan(2);
  });

  it.each(['clarinet', 'violin', 'saxophone', 'trumpet', 'flute', 'plucked'])(
    'cannot bend %s to pieces',
    (name) => {
      const range = [0, 0xb0, 101, 0, 0, 100, 0, 0, 6, 127];
      const sound = played(
        file(...range, 0, 0x90, 64, 64, 10, 0xe0, 0, 0, 10, 0xe0, 127, 127, 10, 0x80, 64, 0),
        name,
      );
      expect(sound.every(Number.isFinite)).toBe(true);
    },
  );
});
