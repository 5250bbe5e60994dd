// What is played, for the commands that make sound: the patch as it stands, one note, or a MIDI file.
import { Option, type Command } from 'commander';
import { InputError } from '../../engine/errors.ts';
import { playableEvents, readMidi } from '../../engine/formats/midi.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { TimedEvent } from '../../engine/patch/events.ts';
import { MEDIUM_VELOCITY, parseNote } from '../../engine/patch/notes.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { heldNote } from '../../engine/runtime/render.ts';
import { Tuner } from '../../engine/runtime/tuner.ts';
import { readInput } from '../files.ts';
import { numeric, type PatchOptions } from './options.ts';
import { addProgress, beginProgress } from './progress.ts';
import { say } from './terminal.ts';

export interface PerformanceOptions extends PatchOptions {
  seconds?: number;
  note?: string;
  velocity: number;
  midi?: string;
  track?: number;
}

const LONGEST_SECONDS = 86_400;
/** After a MIDI file's last event, so that its last note can die away. */
const TAIL_SECONDS = 1;

export function takesPerformance(command: Command): Command {
  return command
    .addOption(numeric('--seconds <s>', 'how long', 0.001, LONGEST_SECONDS))
    .addOption(new Option('--note <note>', 'hold a note, such as A4 or F#3').conflicts('midi'))
    .addOption(numeric('--velocity <v>', 'its MIDI velocity', 1, 127, true).default(MEDIUM_VELOCITY))
    .option('--midi <file>', 'play a MIDI file')
    .addOption(numeric('--track <n>', 'only this track of it, counted from 1', 1, 65535, true));
}

/** Tunes every note that will be reached, and says which of them do not speak or cannot be tuned. */
function tunedAloud(patch: Patch, all: readonly TimedEvent[], seconds = Infinity): TimedEvent[] {
  const tuner = new Tuner(patch);
  const events = all.filter((timed) => timed.seconds <= seconds);
  const complaints = new Map<number, string>();
  beginProgress('Tuning', events.length);
  const tuned = events.map((timed): TimedEvent => {
    addProgress();
    const { event } = timed;
    if (event.type !== 'noteOn') return timed;
    const { tuning, complaint } = tuner.judge(event.note, event.velocity);
    if (complaint && !complaints.has(event.note)) complaints.set(event.note, complaint);
    return { ...timed, event: { ...event, tuning } };
  });
  complaints.forEach((complaint) => say(complaint));
  return tuned;
}

export function performanceOf(
  patch: Patch,
  { seconds, note, velocity, midi, track }: PerformanceOptions,
): { seconds?: number; events?: TimedEvent[] } {
  if (track !== undefined && !midi)
    throw new InputError('--track chooses a track of the file that --midi names.');
  if (note !== undefined) {
    const complaint = outOfRange(patch, parseNote(note));
    if (complaint) throw new InputError(complaint);
    return { seconds, events: tunedAloud(patch, heldNote(parseNote(note), velocity)) };
  }
  if (midi === undefined) return { seconds };
  const score = readInput(midi, (bytes) => readMidi(bytes, track));
  const { events, complaint } = playableEvents(patch, score.events);
  if (complaint) say(complaint);
  if (!seconds && score.seconds > LONGEST_SECONDS)
    throw new InputError(`${midi} lasts more than a day. Choose a length with --seconds.`);
  return { seconds: seconds ?? score.seconds + TAIL_SECONDS, events: tunedAloud(patch, events, seconds) };
}
