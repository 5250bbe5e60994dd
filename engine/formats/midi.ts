import { parseMidi, type MidiData, type MidiEvent } from 'midi-file';
import { InputError, messageOf } from '../errors.ts';
import { outOfRange } from '../instruments/range.ts';
import { checkFileSize } from '../limits.ts';
import type { PlayEvent, TimedEvent } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';

const BEND_SEMITONES = 2;
const PERCUSSION_CHANNEL = 9;
const [BREATH, SUSTAIN, ALL_SOUND_OFF, ALL_NOTES_OFF] = [2, 64, 120, 123];

/** What a three-byte channel message asks of the player, if anything. */
export function eventOfMessage([status, first = 0, second = 0]: ArrayLike<number> & Iterable<number>):
  PlayEvent | undefined {
  const [a, b] = [first & 127, second & 127];
  switch (status >> 4) {
    case 0x8:
      return { type: 'noteOff', note: a };
    case 0x9:
      return b === 0 ? { type: 'noteOff', note: a } : { type: 'noteOn', note: a, velocity: b };
    case 0xa:
      return { type: 'aftertouch', amount: b / 127 };
    case 0xb:
      if (a === BREATH) return { type: 'breath', amount: b / 127 };
      if (a === SUSTAIN) return { type: 'sustain', on: b >= 64 };
      return a === ALL_SOUND_OFF || a === ALL_NOTES_OFF ? { type: 'allNotesOff' } : undefined;
    case 0xd:
      return { type: 'aftertouch', amount: a / 127 };
    case 0xe:
      return { type: 'bend', semitones: (BEND_SEMITONES * (128 * b + a - 8192)) / 8192 };
    default:
      return undefined;
  }
}

function messageOfFileEvent(event: MidiEvent): number[] {
  switch (event.type) {
    case 'noteOn':
      return [0x90, event.noteNumber, event.velocity];
    case 'noteOff':
      return [0x80, event.noteNumber];
    case 'noteAftertouch':
    case 'channelAftertouch':
      return [0xd0, event.amount];
    case 'controller':
      return [0xb0, event.controllerType, event.value];
    case 'pitchBend':
      return [0xe0, (event.value + 8192) & 127, (event.value + 8192) >> 7];
    default:
      return [0];
  }
}

export interface MidiScore {
  events: TimedEvent[];
  seconds: number;
  /** The tracks that have notes, numbered from 1 as in the file. */
  tracks: { number: number; name: string; notes: number }[];
}

function parsed(bytes: Uint8Array): MidiData {
  checkFileSize(bytes.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (bytes.length < 14 || view.getUint32(0) !== 0x4d546864)
    throw new InputError('This is not a MIDI file: it does not start with "MThd".');
  // The parser would read a track that is cut short as if it were whole.
  for (let at = 0, chunks = 0; chunks <= view.getUint16(10); chunks++) {
    at += at + 8 <= bytes.length ? 8 + view.getUint32(at + 4) : Infinity;
    if (at > bytes.length) throw new InputError('The MIDI file is cut short.');
  }
  try {
    return parseMidi(bytes);
  } catch (error) {
    // The parser quotes the bytes that it met.
    throw new InputError(`The MIDI file is damaged: ${messageOf(error).replace(/[^ -~]/g, '?')}.`);
  }
}

/** Formats 0 and 1. Without a `track`, all tracks play, except for percussion when there is anything else. */
export function readMidi(bytes: Uint8Array, track?: number): MidiScore {
  const { header, tracks: all } = parsed(bytes);
  if (header.format > 1)
    throw new InputError(
      `MIDI format ${header.format} holds separate pieces; only formats 0 and 1 can be played.`,
    );
  const isNote = (event: MidiEvent): boolean => event.type === 'noteOn' && event.velocity > 0;
  const tracks = all
    .map((events, i) => ({
      number: i + 1,
      name: events.find((event) => event.type === 'trackName')?.text ?? '',
      notes: events.filter(isNote).length,
    }))
    .filter(({ notes }) => notes > 0);
  if (tracks.length === 0) throw new InputError('The MIDI file has no notes.');
  if (track !== undefined && !tracks.some(({ number }) => number === track)) {
    throw new InputError(
      `Track ${track} has no notes. These do: ${tracks.map(({ number, name }) => `${number}${name && ` (${name})`}`).join(', ')}.`,
    );
  }

  const isDrum = (event: MidiEvent): boolean => 'channel' in event && event.channel === PERCUSSION_CHANNEL;
  const skipDrums =
    track === undefined && all.some((events) => events.some((event) => isNote(event) && !isDrum(event)));
  const timeline = all.flatMap((events, i) => {
    let tick = 0;
    return events.map((event) => ({
      event,
      tick: (tick += Math.max(0, event.deltaTime)),
      heard: (track ?? i + 1) === i + 1 && !(skipDrums && isDrum(event)),
    }));
  });
  const perTick = (tempo: number): number =>
    header.ticksPerBeat
      ? tempo / 1e6 / header.ticksPerBeat
      : 1 / ((header.framesPerSecond ?? 0) * (header.ticksPerFrame ?? 0));
  const events: TimedEvent[] = [];
  let [seconds, lastTick, tempo] = [0, 0, 500_000];
  for (const { event, tick, heard } of timeline.sort((a, b) => a.tick - b.tick)) {
    seconds += (tick - lastTick) * perTick(tempo);
    lastTick = tick;
    if (event.type === 'setTempo') tempo = event.microsecondsPerBeat;
    const played = heard && eventOfMessage(messageOfFileEvent(event));
    if (played) events.push({ seconds, event: played });
  }
  if (!Number.isFinite(seconds))
    throw new InputError('The MIDI file is damaged: it has no valid time division.');
  return { events, seconds: events[events.length - 1].seconds, tracks };
}

/** The events without the notes that the patch cannot play, and a sentence about those. Throws if none is left. */
export function playableEvents(
  patch: Patch,
  all: readonly TimedEvent[],
): { events: TimedEvent[]; complaint?: string } {
  const complaintOf = ({ event }: TimedEvent): string | undefined =>
    event.type === 'noteOn' ? outOfRange(patch, event.note) : undefined;
  const events = all.filter((timed) => !complaintOf(timed));
  const example = all.map(complaintOf).find(Boolean);
  if (!events.some(({ event }) => event.type === 'noteOn'))
    throw new InputError(`None of the notes can be played: ${example}`);
  const count = all.length - events.length;
  return {
    events,
    complaint: example && `${count} ${count === 1 ? 'note is' : 'notes are'} left out: ${example}`,
  };
}
