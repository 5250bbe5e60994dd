import { describe, expect, it } from 'vitest';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { eventOfMessage, playableEvents, readMidi, type MidiScore } from '../../../engine/formats/midi.ts';
import { midiFile, tempo } from './samples.ts';

const timeline = ({ events }: MidiScore) =>
  events.map(
    ({ seconds, event }) =>
      `${Number(seconds.toFixed(6))} ${event.type} ${'note' in event ? event.note : ''}`,
  );

describe('a MIDI file', () => {
  it('of format 0 plays at 120 beats a minute, with running status and long delta times', () => {
    const score = readMidi(
      midiFile(0, 96, [0, 0x90, 60, 100, 96, 60, 0, 0, 62, 80, 0x81, 0x40, 0x80, 62, 0]),
    );
    expect(timeline(score)).toEqual(['0 noteOn 60', '0.5 noteOff 60', '0.5 noteOn 62', '1.5 noteOff 62']);
    expect(score.seconds).toBeCloseTo(1.5, 12);
  });

  const FORMAT_1 = midiFile(
    1,
    100,
    [0, ...tempo(1_000_000), 50, ...tempo(250_000)],
    [0, 0xff, 3, 4, ...Buffer.from('Oboe'), 0, 0x90, 69, 64, 100, 0x80, 69, 0],
    [20, 0x91, 50, 64, 100, 0x81, 50, 0],
    [0, 0x99, 36, 64, 10, 0x89, 36, 0],
  );

  it('of format 1 merges its tracks, follows a change of tempo in mid-note, and leaves out the drums', () => {
    expect(timeline(readMidi(FORMAT_1))).toEqual([
      '0 noteOn 69',
      '0.2 noteOn 50',
      '0.625 noteOff 69',
      '0.675 noteOff 50',
    ]);
  });

  it('keeps the tempo when one track is chosen, and lists the tracks when it has no notes', () => {
    expect(timeline(readMidi(FORMAT_1, 3))).toEqual(['0.2 noteOn 50', '0.675 noteOff 50']);
    expect(() => readMidi(FORMAT_1, 1)).toThrow('These do: 2 (Oboe), 3, 4.');
  });

  it('may be timed in frames, whatever its tempo', () => {
    const score = readMidi(midiFile(0, 0xe728, [0, ...tempo(100_000), 0, 0x90, 60, 1, 100, 0x80, 60, 0]));
    expect(score.seconds).toBeCloseTo(100 / (25 * 40), 12);
  });

  it('carries bend, breath and sustain', () => {
    const { events } = readMidi(
      midiFile(0, 96, [0, 0xe0, 0, 0x60, 0, 0xb0, 2, 127, 0, 0xb0, 64, 127, 0, 0xb0, 7, 9, 0, 0x90, 60, 5]),
    );
    expect(events.map(({ event }) => event)).toEqual([
      { type: 'bend', semitones: 1 },
      { type: 'breath', amount: 1 },
      { type: 'sustain', on: true },
      { type: 'noteOn', note: 60, velocity: 5 },
    ]);
  });

  it.each([
    [midiFile(2, 96, [0, 0x90, 60, 1]), /format 2/],
    [midiFile(0, 96, []), /no notes/],
    [midiFile(0, 0, [0, 0x90, 60, 1]), /time division/],
    [FORMAT_1.subarray(0, -3), /cut short/],
    [Buffer.from('RIFF and other things'), /not a MIDI file/],
  ])('is refused with the reason (%#)', (bytes, message) => {
    expect(() => readMidi(bytes)).toThrow(message);
  });

  it('loses the notes that the instrument cannot play, and says so', () => {
    const { events } = readMidi(midiFile(0, 96, [0, 0x90, 20, 64, 10, 0x90, 60, 64]));
    const clarinet = presetPatch('clarinet');
    expect(playableEvents(clarinet, events)).toEqual({
      events: [events[1]],
      complaint: expect.stringMatching(/^1 note is left out/) as string,
    });
    expect(() => playableEvents(clarinet, [events[0]])).toThrow(/None of the notes/);
  });
});

describe('a live MIDI message', () => {
  it('is read on any channel, and a clock is ignored', () => {
    expect(eventOfMessage([0x95, 60, 0])).toEqual({ type: 'noteOff', note: 60 });
    expect(eventOfMessage([0xe3, 0, 0])).toEqual({ type: 'bend', semitones: -2 });
    expect(eventOfMessage([0xb0, 123, 0])).toEqual({ type: 'allNotesOff' });
    expect(eventOfMessage([0xf8])).toBeUndefined();
  });
});
