import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { Channels, isFreeController, MPE_ON } from '../../../engine/formats/midi/channels.ts';
import { labelOf } from '../../../engine/formats/midi/parts.ts';
import { readMidi } from '../../../engine/formats/midi/score.ts';
import { eventSchema } from '../../../engine/patch/events.ts';
import { eventsFrom } from '../../../engine/patch/score-excerpt.ts';
import { midiFile, tempo } from './samples.ts';

const clarinet = presetPatch('clarinet');
const read = (bytes, options = {}, patch = clarinet) => readMidi(bytes, patch, options);
const said = (event) =>
  Object.values(event)
    .map((value) => (typeof value === 'number' ? Number(value.toFixed(3)) : value))
    .join(' ');
const timeline = ({ events }) =>
  events.map(({ seconds, event }) => `${Number(seconds.toFixed(6))} ${event.type} ${event.note ?? ''}`);
const named = (name) => [0, 0xff, 3, Buffer.byteLength(name), ...Buffer.from(name)];

describe('a MIDI file', () => {
  it('of format 0 plays at 120 beats a minute, with running status and long delta times', () => {
    const score = read(midiFile(0, 96, [0, 0x90, 60, 100, 96, 60, 0, 0, 62, 80, 0x81, 0x40, 0x80, 62, 0]));
    expect(timeline(score)).toEqual(['0 noteOn 60', '0.5 noteOff 60', '0.5 noteOn 62', '1.5 noteOff 62']);
    expect(score.seconds).toBeCloseTo(1.5, 12);
  });

  const FORMAT_1 = midiFile(
    1,
    100,
    [0, ...tempo(1_000_000), 50, ...tempo(250_000)],
    [...named('Flûte'), 0, 0x90, 69, 64, 100, 0x80, 69, 0],
    [20, 0x91, 50, 64, 100, 0x81, 50, 0],
    [0, 0x99, 60, 64, 10, 0x89, 60, 0],
  );
  const TOGETHER = ['0 noteOn 69', '0.2 noteOn 50', '0.625 noteOff 69', '0.675 noteOff 50'];

  it('gives a wind its first part, and names the others', () => {
    const score = read(FORMAT_1);
    expect(timeline(score)).toEqual(['0 noteOn 69', '0.625 noteOff 69']);
    expect(score.parts.map((part) => labelOf(part, score.parts).options)).toEqual([
      '--track 2 (Flûte)',
      '--track 3',
      '--track 4 (drums)',
    ]);
  });

  it('merges its parts on request or for plucked strings, without the drums', () => {
    expect(timeline(read(FORMAT_1, { allParts: true }))).toEqual(TOGETHER);
    expect(timeline(read(FORMAT_1, {}, presetPatch('plucked')))).toEqual(TOGETHER);
  });

  it('keeps the tempo when one part is chosen, and lists the parts when that has no notes', () => {
    for (const choice of [{ track: 3 }, { channel: 2 }])
      expect(timeline(read(FORMAT_1, choice))).toEqual(['0.2 noteOn 50', '0.675 noteOff 50']);
    expect(() => read(FORMAT_1, { track: 1 })).toThrow(
      'Track 1 has no notes. These do: --track 2 (Flûte), --track 3,',
    );
  });

  it('passes over a part that is out of range, and joins parts that take turns', () => {
    const bass = [0, 0x90, 30, 64, 0, 0x91, 70, 64, 96, 0x80, 30, 0, 0, 0x81, 70, 0];
    expect(read(midiFile(0, 96, bass)).played.map(({ channel }) => channel)).toEqual([2]);
    const turns = [0, 0x90, 60, 64, 96, 0x91, 62, 64, 2, 0x80, 60, 0, 96, 0x81, 62, 0];
    expect(read(midiFile(0, 96, turns)).played).toHaveLength(2);
  });

  it('obeys a track of settings, but not the bends of another part on its channel', () => {
    const [settings, other] = [
      [0, 0xb0, 7, 50],
      [0, 0x90, 55, 64, 1, 0xe0, 0, 0, 95, 0x80, 55, 0],
    ];
    const { events } = read(midiFile(1, 96, settings, [0, 0x90, 60, 64, 96, 0x80, 60, 0], other));
    expect(events.map(({ event }) => said(event))).toEqual(['volume 0.25', 'noteOn 60 64', 'noteOff 60']);
  });

  it.each([
    [
      'that only touch',
      [0, 0x90, 60, 9, 96, 0x90, 62, 9, 0, 0x80, 60, 0],
      ['0 noteOn 60', '0.5 noteOff 60', '0.5 noteOn 62'],
    ],
    ['of no length', [0, 0x90, 60, 9, 0, 0x80, 60, 0], ['0 noteOn 60', '0 noteOff 60']],
    [
      'with one note-off for two',
      [0, 0x90, 60, 9, 96, 60, 9, 96, 60, 0],
      ['0 noteOn 60', '0.5 noteOff 60', '0.5 noteOn 60', '1 noteOff 60'],
    ],
    [
      'of one pitch that overlap',
      [0, 0x90, 60, 9, 96, 60, 9, 96, 60, 0, 96, 60, 0],
      ['0 noteOn 60', '0.5 noteOn 60', '1.5 noteOff 60'],
    ],
  ])('ends notes %s where they should end', (_, track, expected) => {
    expect(timeline(read(midiFile(0, 96, track)))).toEqual(expected);
  });

  it.each([
    [0xe7, 25],
    [0xe3, 30000 / 1001],
  ])('may be timed in frames, whatever its tempo (%#)', (code, rate) => {
    const score = read(
      midiFile(0, 256 * code + 40, [0, ...tempo(100_000), 0, 0x90, 60, 1, 100, 0x80, 60, 0]),
    );
    expect(score.seconds).toBeCloseTo(100 / (rate * 40), 12);
  });

  it('may be wrapped as RMID, and have chunks that mean nothing', () => {
    const size = (bytes) => Buffer.from(Uint32Array.of(bytes).buffer);
    const strange = Buffer.concat([
      FORMAT_1.subarray(0, 14),
      Buffer.from('XFIH\0\0\0\x03abc'),
      FORMAT_1.subarray(14),
    ]);
    const chunks = [Buffer.from('RMIDDISP'), size(1), Buffer.from('x\0data'), size(strange.length), strange];
    expect(read(Buffer.concat([Buffer.from('RIFF'), size(strange.length + 22), ...chunks])).events).toEqual(
      read(FORMAT_1).events,
    );
  });

  it('from an MPE controller is one part, on channel 10 too', () => {
    const notes = [0, 0xe9, 0, 0x42, 0, 0x99, 60, 64, 0, 0x91, 64, 64, 96, 0x89, 60, 0, 0, 0x81, 64, 0];
    const declared = read(midiFile(0, 96, [...MPE_ON.flatMap((message) => [0, ...message]), ...notes]));
    expect(declared.parts).toHaveLength(1);
    expect(declared.events.map(({ event }) => said(event)).slice(0, 3)).toEqual([
      'noteOn 60 64',
      'bend 60 1.5',
      'noteOn 64 64',
    ]);
    expect(read(midiFile(0, 96, notes), { mpe: true }).events).toEqual(declared.events);
  });

  it.each([
    [midiFile(2, 96, [0, 0x90, 60, 1]), /format 2/],
    [midiFile(0, 96, []), /no notes/],
    [midiFile(0, 0, [0, 0x90, 60, 1]), /time division/],
    [FORMAT_1.subarray(0, -3), /cut short/],
    [Buffer.from('RIFF and other things'), /not a MIDI file/],
    [Buffer.from('RIFF1234WAVEfmt '), /This is a WAV sound file/],
    [midiFile(0, 96, [0, 0x90, 20, 64]), /None of the notes/],
  ])('is refused with the reason (%#)', (bytes, message) => {
    expect(() => read(bytes)).toThrow(message);
  });

  it('loses the notes that the instrument cannot play, and says so', () => {
    const score = read(midiFile(0, 96, [0, 0x90, 20, 64, 0, 0x90, 60, 64]));
    expect([timeline(score), score.complaint]).toEqual([
      ['0 noteOn 60'],
      expect.stringMatching(/^1 note is left out/),
    ]);
  });

  it('starts in its middle with the controllers and the key as they then stand', () => {
    const track = [
      0, 0xb0, 7, 20, 0, 0x90, 60, 64, 48, 0xb0, 7, 50, 0, 0x90, 62, 64, 1, 0x80, 60, 0, 95, 0x80, 62, 0,
    ];
    const rest = eventsFrom(read(midiFile(0, 96, track)).events, 0.5, false);
    expect(rest.map(({ seconds, event }) => `${seconds.toFixed(2)} ${said(event)}`)).toEqual([
      '0.00 volume 0.25',
      '0.00 noteOn 62 64',
      '0.25 noteOff 62',
    ]);
  });
});

describe('MIDI channels', () => {
  /** What the last message does, after the others. */
  const last = (...messages) => {
    const channels = new Channels();
    return messages
      .map((message) => channels.receive(message))
      .at(-1)
      .map(said);
  };
  const range = (status, semitones) => [
    [status, 101, 0],
    [status, 100, 0],
    [status, 6, semitones],
  ];
  const [C, DOWN] = [
    [0x90, 60, 64],
    [0xe0, 0, 0],
  ];

  it.each([
    ['a clock is ignored', [[0xf8]], []],
    ['any channel is heard before a note', [[0xe3, 0, 0]], ['bend -2']],
    ['another channel does not bend a note', [C, [0xe1, 0, 0]], []],
    ['nor end it', [C, [0xb1, 120, 0]], []],
    ['nor let go of its key', [C, [0x81, 60, 0]], []],
    [
      'a note brings its channel’s controllers',
      [C, [0xb1, 11, 0], [0x91, 62, 64]],
      ['volume 0', 'noteOn 62 64'],
    ],
    [
      'and gives the others back',
      [C, [0xb1, 11, 0], [0x91, 62, 64], [0x81, 62, 0]],
      ['noteOff 62', 'volume 1'],
    ],
    ['a bend stays with its note', [C, DOWN, [0x91, 62, 64]], ['bend 0', 'noteOn 62 64', 'bend 60 -2']],
    [
      'the bend range is set in semitones and cents',
      [...range(0xb0, 7), [0xb0, 38, 50], DOWN],
      ['bend -7.5'],
    ],
    ['but not by another parameter', [...range(0xb0, 7), [0xb0, 99, 1], [0xb0, 6, 1], DOWN], ['bend -7']],
    [
      'a reset keeps the volume and the range',
      [...range(0xb0, 7), [0xb0, 7, 50], [0xb0, 121, 0], DOWN],
      ['bend -7'],
    ],
    [
      'and centres the rest',
      [DOWN, [0xb0, 1, 9], [0xb0, 2, 9], [0xb0, 11, 9], [0xb0, 64, 127], [0xb0, 121, 0]],
      ['bend 0', 'breath', 'modulation 0', 'volume 1', 'sustain false'],
    ],
    ['all sound off is at once', [C, [0xb0, 120, 0]], ['noteOff 60', 'silence']],
    ['local control is not ours', [C, [0xb0, 122, 0]], []],
    ...[123, 124, 125, 126, 127].map((mode) => [
      `${mode} lets go of the keys alone`,
      [DOWN, [0xb0, 64, 127], C, [0xb0, mode, 0]],
      ['noteOff 60'],
    ]),
    ['a key’s pressure counts only while it sounds', [C, [0x90, 62, 64], [0xa0, 60, 127]], []],
    ['an MPE note bends by 48', [...MPE_ON, [0x92, 60, 64], [0xe2, 0, 0x30]], ['bend 60 -12']],
    [
      'or by the range of any member',
      [...MPE_ON, ...range(0xb5, 24), [0x92, 60, 64], [0xe2, 0, 0x30]],
      ['bend 60 -6'],
    ],
    ['the master bends all by 2', [...MPE_ON, [0x92, 60, 64], DOWN], ['bend -2']],
    ['and has the pedal', [...MPE_ON, [0x92, 60, 64], [0xb0, 64, 127]], ['sustain true']],
    [
      'an MPE note has its own pressure',
      [...MPE_ON, [0xd3, 127], [0x92, 60, 64], [0x93, 62, 64]],
      ['aftertouch 1', 'noteOn 62 64'],
    ],
  ])('%s', (_, messages, expected) => expect(last(...messages)).toEqual(expected));

  it('keep the controllers that set them up from being learnt', () => {
    expect([1, 6, 21, 38, 74, 100, 101, 119, 120].filter(isFreeController)).toEqual([1, 21, 74, 119]);
  });

  it('make valid events of any messages, and leave no key down after all notes off', () => {
    const status = fc.tuple(
      fc.constantFrom(0x80, 0x90, 0x90, 0xa0, 0xb0, 0xb0, 0xd0, 0xe0),
      fc.constantFrom(0, 1, 2, 15),
    );
    const byte = fc.constantFrom(0, 1, 2, 6, 7, 11, 38, 60, 64, 100, 101, 120, 121, 127);
    const messages = fc.array(
      fc.tuple(
        status.map(([kind, channel]) => kind + channel),
        byte,
        byte,
      ),
      { maxLength: 80, size: 'max' },
    );
    const property = fc.property(messages, fc.boolean(), (some, mpe) => {
      const [channels, down] = [new Channels(), new Set()];
      const all = [
        ...(mpe ? MPE_ON : []),
        ...some,
        ...[0, 1, 2, 15].map((channel) => [0xb0 + channel, 123, 0]),
      ];
      for (const event of all.flatMap((message) => channels.receive(message))) {
        eventSchema.parse(event);
        if (event.type === 'noteOn') down.add(event.note);
        if (event.type === 'noteOff') down.delete(event.note);
      }
      expect(down.size).toBe(0);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
