// A Standard MIDI File as one list of channel messages in time order.
import { parseMidi, type MidiData, type MidiEvent } from 'midi-file';
import { InputError, messageOf } from '../../errors.ts';
import { checkCount, checkFileSize } from '../../limits.ts';
import { kindOfFile, MIDI_FILE, refuseKind } from '../file-kinds.ts';
import { textOf } from '../latin.ts';
import { STATUS } from './channels.ts';

export interface TimedMessage {
  seconds: number;
  /** From 0, as is the channel in the status byte. */
  track: number;
  message: number[];
}

export interface MidiFile {
  messages: TimedMessage[];
  trackNames: string[];
  /** Where its last track ends. */
  seconds: number;
}

const MOST_MESSAGES = 1_000_000;
/** The header writes the rate of NTSC video as 29. */
const DROP_FRAME = 30_000 / 1001;

const tagAt = (bytes: Uint8Array, at: number): string => textOf(bytes, at, 4);
const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** RMID is a RIFF file with the MIDI file as its data. */
function unwrapped(bytes: Uint8Array): Uint8Array {
  if (tagAt(bytes, 0) !== 'RIFF') return bytes;
  for (let at = 12; at + 8 <= bytes.length;) {
    const size = viewOf(bytes).getUint32(at + 4, true);
    if (tagAt(bytes, at) === 'data') return bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  return bytes;
}

/** The parser refuses chunks that the specification says to skip, and takes a track that is cut short for a whole one. */
function headerAndTracks(bytes: Uint8Array): Uint8Array {
  if (bytes.length < 14 || tagAt(bytes, 0) !== 'MThd')
    throw new InputError('This is not a MIDI file: it does not start with "MThd".');
  const view = viewOf(bytes);
  const kept = new Uint8Array(bytes.length);
  let filled = 0;
  for (let at = 0, chunks = 0; chunks <= view.getUint16(10);) {
    const end = at + 8 <= bytes.length ? at + 8 + view.getUint32(at + 4) : Infinity;
    if (end > bytes.length) throw new InputError('The MIDI file is cut short.');
    if (at === 0 || tagAt(bytes, at) === 'MTrk') {
      kept.set(bytes.subarray(at, end), filled);
      [filled, chunks] = [filled + end - at, chunks + 1];
    }
    at = end;
  }
  return kept.subarray(0, filled);
}

function parsed(bytes: Uint8Array): MidiData {
  checkFileSize(bytes.length);
  const kind = kindOfFile(bytes);
  if (kind && kind !== MIDI_FILE) refuseKind(kind, 'It is not a MIDI file, which can be .mid or .rmi.');
  const plain = headerAndTracks(unwrapped(bytes));
  try {
    return parseMidi(plain);
  } catch (error) {
    // The parser quotes the bytes that it met.
    throw new InputError(`The MIDI file is damaged: ${messageOf(error).replace(/[^ -~]/g, '?')}.`);
  }
}

function bytesOf(event: MidiEvent): number[] | undefined {
  switch (event.type) {
    case 'noteOn':
      return [STATUS.noteOn | event.channel, event.noteNumber, event.velocity];
    case 'noteOff':
      return [STATUS.noteOff | event.channel, event.noteNumber];
    case 'noteAftertouch':
      return [STATUS.keyPressure | event.channel, event.noteNumber, event.amount];
    case 'channelAftertouch':
      return [STATUS.pressure | event.channel, event.amount];
    case 'controller':
      return [STATUS.controller | event.channel, event.controllerType, event.value];
    case 'pitchBend':
      return [STATUS.bend | event.channel, (event.value + 8192) & 127, (event.value + 8192) >> 7];
    default:
      return undefined;
  }
}

/** The file does not say how its text is encoded. */
function nameOf(events: readonly MidiEvent[]): string {
  const raw = events.find((event) => event.type === 'trackName')?.text.slice(0, 200) ?? '';
  const unicode = new TextDecoder().decode(Uint8Array.from(raw, (letter) => letter.charCodeAt(0)));
  return (unicode.includes('\uFFFD') ? raw : unicode)
    .replace(/\p{Cc}/gu, '')
    .trim()
    .slice(0, 60);
}

export function readMidiFile(bytes: Uint8Array): MidiFile {
  const { header, tracks } = parsed(bytes);
  const { format, ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  if (format > 1)
    throw new InputError(`MIDI format ${format} holds separate pieces; only formats 0 and 1 can be played.`);
  checkCount(
    tracks.reduce((total, { length }) => total + length, 0),
    MOST_MESSAGES,
    'MIDI messages',
  );
  const timeline = tracks.flatMap((events, track) => {
    let tick = 0;
    return events.map((event) => ({ event, track, tick: (tick += Math.max(0, event.deltaTime)) }));
  });
  const frameTick = 1 / ((framesPerSecond === 29 ? DROP_FRAME : framesPerSecond) * ticksPerFrame);
  const messages: TimedMessage[] = [];
  let [seconds, lastTick, tempo] = [0, 0, 500_000];
  for (const { event, track, tick } of timeline.sort((a, b) => a.tick - b.tick)) {
    seconds += (tick - lastTick) * (ticksPerBeat ? tempo / 1e6 / ticksPerBeat : frameTick);
    lastTick = tick;
    if (event.type === 'setTempo') tempo = event.microsecondsPerBeat;
    const message = bytesOf(event);
    if (message)
      messages.push({ seconds, track, message: message.map((byte, i) => (i === 0 ? byte : byte & 127)) });
  }
  if (!Number.isFinite(seconds))
    throw new InputError('The MIDI file is damaged: it has no valid time division.');
  return { messages, trackNames: tracks.map(nameOf), seconds };
}
