// Some parts of a MIDI file as events for one patch.
import { InputError } from '../../errors.ts';
import { outOfRange } from '../../instruments/range.ts';
import type { TimedEvent } from '../../patch/events.ts';
import type { Patch } from '../../patch/schema.ts';
import { Channels, MPE_ON } from './channels.ts';
import { readMidiFile, type MidiFile, type TimedMessage } from './file.ts';
import { chooseParts, isNoteMessage, partsOf, type MidiPart, type PartOptions } from './parts.ts';

export interface ScoreOptions extends PartOptions {
  /** For a file from an MPE controller that does not say so. */
  mpe?: boolean;
}

export interface MidiScore {
  events: TimedEvent[];
  /** The time of the last event, and of the end of the piece with its closing rest. */
  seconds: number;
  length: number;
  parts: MidiPart[];
  played: MidiPart[];
  /** About the notes that the patch cannot play, which are left out. */
  complaint?: string;
}

const LONGEST_CLOSING_REST = 4;

/** A part obeys its channel's controllers in any track, unless that track has notes of its own on the channel. */
function controllersOf(
  { messages }: MidiFile,
  parts: readonly MidiPart[],
  played: readonly MidiPart[],
): TimedMessage[] {
  const places = (some: readonly MidiPart[]): Set<number> =>
    new Set(
      some.flatMap(({ track, channels }) => [...channels].map((channel) => 16 * (track - 1) + channel)),
    );
  const [ours, taken] = [places(played), places(parts)];
  const channels = new Set([...ours].map((place) => place % 16));
  return messages.filter(({ track, message }) => {
    const place = 16 * track + (message[0] & 15);
    return !isNoteMessage(message) && (ours.has(place) || (!taken.has(place) && channels.has(place % 16)));
  });
}

export function readMidi(bytes: Uint8Array, patch: Patch, options: ScoreOptions = {}): MidiScore {
  const file = readMidiFile(bytes);
  if (options.mpe)
    file.messages = [
      ...MPE_ON.map((message) => ({ seconds: 0, track: 0, message: [...message] })),
      ...file.messages,
    ];
  const parts = partsOf(file);
  const played = chooseParts(patch, file, parts, options);
  const all = played.flatMap(({ notes }) => notes);
  const complaints = all.map(({ on }) => outOfRange(patch, on.message[1]));
  const notes = all.filter((_, i) => !complaints[i]);
  const example = complaints.find(Boolean);
  if (notes.length === 0) throw new InputError(`None of the notes can be played: ${example}`);

  // Notes that only touch do not overlap, whichever message the file has first. A note of no length ends last.
  const order = new Map(file.messages.map((timed, i) => [timed, i]));
  const placed = (
    timed: TimedMessage,
    rank = order.get(timed) ?? 0,
  ): { timed: TimedMessage; rank: number } => ({ timed, rank });
  const timeline = [
    ...controllersOf(file, parts, played).map((timed) => placed(timed)),
    ...notes.flatMap(({ on, off }) => [
      placed(on),
      ...(off ? [placed(off, off.seconds > on.seconds ? -1 : order.size)] : []),
    ]),
  ].sort((a, b) => a.timed.seconds - b.timed.seconds || a.rank - b.rank);
  const channels = new Channels();
  const events = timeline.flatMap(({ timed: { seconds, message } }) =>
    channels.receive(message).map((event) => ({ seconds, event })),
  );

  const { seconds } = timeline[timeline.length - 1].timed;
  const count = all.length - notes.length;
  const complaint = example && `${count} ${count === 1 ? 'note is' : 'notes are'} left out: ${example}`;
  return {
    events,
    seconds,
    length: Math.min(file.seconds, seconds + LONGEST_CLOSING_REST),
    parts,
    played,
    complaint,
  };
}
