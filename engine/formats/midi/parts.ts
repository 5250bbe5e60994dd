// The parts of a MIDI file, and which of them an instrument plays unless it is told.
import { InputError } from '../../errors.ts';
import { outOfRange } from '../../instruments/range.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import type { Patch } from '../../patch/schema.ts';
import { Channels, STATUS } from './channels.ts';
import type { MidiFile, TimedMessage } from './file.ts';

export interface Note {
  on: TimedMessage;
  off?: TimedMessage;
}

/** The notes of one channel of one track. An MPE zone counts as its master channel. */
export interface MidiPart {
  /** Both from 1, as musicians count them. */
  track: number;
  channel: number;
  name: string;
  /** Every channel whose controllers it obeys, from 0. */
  channels: Set<number>;
  notes: Note[];
}

export interface PartOptions {
  track?: number;
  channel?: number;
  allParts?: boolean;
}

const PERCUSSION_CHANNEL = 10;
/** Parts that sound together for less than this share of their time are one line, passed from hand to hand. */
const ONE_LINE = 0.15;

export const isNoteMessage = ([status]: readonly number[]): boolean => status < STATUS.keyPressure;

/** The notes of one key. Two may overlap, but only if there are note-offs enough to end both. */
function notesOfKey(messages: readonly TimedMessage[]): Note[] {
  const isOn = ({ message }: TimedMessage): boolean => message[0] >= STATUS.noteOn;
  const notes: Note[] = [];
  let spare = messages.reduce((total, timed) => total + (isOn(timed) ? -1 : 1), 0);
  let oldest = 0;
  for (const timed of messages) {
    const open = oldest < notes.length;
    if (!isOn(timed)) {
      if (open) notes[oldest++].off = timed;
      else spare--;
      continue;
    }
    if (open && spare < 0) {
      notes[oldest++].off = {
        ...timed,
        message: [STATUS.noteOff | (timed.message[0] & 15), timed.message[1]],
      };
      spare++;
    }
    notes.push({ on: timed });
  }
  return notes;
}

export function partsOf({ messages, trackNames }: MidiFile): MidiPart[] {
  const zones = new Channels();
  const parts = new Map<number, MidiPart>();
  const keys = new Map<string, { part: MidiPart; messages: TimedMessage[] }>();
  for (const timed of messages) {
    const { track, message } = timed;
    if (!isNoteMessage(message)) {
      zones.receive(message);
      continue;
    }
    const own = message[0] & 15;
    const channel = zones.masterOf(own) ?? own;
    const part = parts.get(16 * track + channel) ?? {
      track: track + 1,
      channel: channel + 1,
      name: trackNames[track],
      channels: new Set([channel]),
      notes: [],
    };
    parts.set(16 * track + channel, part);
    part.channels.add(own);
    const key = `${track} ${own} ${message[1]}`;
    if (!keys.has(key)) keys.set(key, { part, messages: [] });
    keys.get(key)?.messages.push(timed);
  }
  for (const { part, messages: own } of keys.values())
    for (const note of notesOfKey(own)) part.notes.push(note);
  return [...parts.values()]
    .filter(({ notes }) => notes.length > 0)
    .sort((a, b) => a.track - b.track || a.channel - b.channel);
}

/** What tells a part from the others, in words and as options. */
export function labelOf(part: MidiPart, parts: readonly MidiPart[]): { words: string; options: string } {
  const fellows = parts.filter(({ track }) => track === part.track).length;
  const marks = [
    ...(fellows < parts.length || fellows === 1 ? [`track ${part.track}`] : []),
    ...(fellows > 1 ? [`channel ${part.channel}`] : []),
  ];
  const name = part.channel === PERCUSSION_CHANNEL ? 'drums' : fellows < parts.length ? part.name : '';
  const named = (text: string): string => (name ? `${text} (${name})` : text);
  return { words: named(marks.join(', ')), options: named(marks.map((mark) => `--${mark}`).join(' ')) };
}

function areOneLine(parts: readonly MidiPart[], seconds: number): boolean {
  const edges = parts.flatMap(({ notes }, part) =>
    notes.flatMap(({ on, off }) => [
      { at: on.seconds, part, step: 1 },
      { at: off?.seconds ?? seconds, part, step: -1 },
    ]),
  );
  const held = parts.map(() => 0);
  let [sounding, last, alone, together] = [0, 0, 0, 0];
  for (const { at, part, step } of edges.sort((a, b) => a.at - b.at)) {
    if (sounding > 1) together += at - last;
    else if (sounding === 1) alone += at - last;
    sounding += Number(held[part] + step > 0) - Number(held[part] > 0);
    [held[part], last] = [held[part] + step, at];
  }
  return together <= ONE_LINE * (alone + together);
}

/** An instrument that plays one note at a time takes the first part that lies mostly within its range. */
export function chooseParts(
  patch: Patch,
  file: MidiFile,
  parts: readonly MidiPart[],
  { track, channel, allParts }: PartOptions,
): MidiPart[] {
  if (parts.length === 0) throw new InputError('The MIDI file has no notes.');
  const asked = parts.filter(
    (part) => (track ?? part.track) === part.track && (channel ?? part.channel) === part.channel,
  );
  if (asked.length === 0) {
    const wanted = [track && `Track ${track}`, channel && `${track ? 'c' : 'C'}hannel ${channel}`]
      .filter(Boolean)
      .join(', ');
    throw new InputError(
      `${wanted} has no notes. These do: ${parts.map((part) => labelOf(part, parts).options).join(', ')}.`,
    );
  }
  const pitched = asked.filter((part) => part.channel !== PERCUSSION_CHANNEL);
  const all = pitched.length > 0 ? pitched : asked;
  if (allParts || instrumentOf(patch).struck || areOneLine(all, file.seconds)) return all;
  const playable = all.map(({ notes }) => notes.filter(({ on }) => !outOfRange(patch, on.message[1])).length);
  return [
    all.find(({ notes }, i) => 2 * playable[i] > notes.length) ??
      all[playable.indexOf(Math.max(...playable))],
  ];
}
