// What is played, for the commands that make sound: the patch as it stands, one note, or a MIDI file.
import { Option, type Command } from 'commander';
import { InputError } from '../../engine/errors.ts';
import { labelOf } from '../../engine/formats/midi/parts.ts';
import { readMidi, type MidiScore, type ScoreOptions } from '../../engine/formats/midi/score.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { TimedEvent } from '../../engine/patch/events.ts';
import { MEDIUM_VELOCITY, parseNote } from '../../engine/patch/notes.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { NoteTunings } from '../../engine/runtime/note-tunings.ts';
import { heldNote } from '../../engine/runtime/render.ts';
import { Tuner } from '../../engine/runtime/tuner.ts';
import { readInput } from '../files.ts';
import { numeric, type PatchOptions } from './options.ts';
import { addProgress, beginProgress } from './progress.ts';
import { say } from './terminal.ts';

export interface PerformanceOptions extends PatchOptions, ScoreOptions {
  seconds?: number;
  velocity: number;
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
    .addOption(numeric('--track <n>', 'only this track of it, counted from 1', 1, 65535, true))
    .addOption(numeric('--channel <n>', 'only this channel of it', 1, 16, true))
    .option('--all-parts', 'play its parts together, the newest note first')
    .option('--mpe', 'take it as MPE, if it does not say so itself');
}

/** Tunes every note that will be reached, and says which of them do not speak or cannot be tuned. */
function tunedAloud(patch: Patch, all: readonly TimedEvent[], seconds = Infinity): TimedEvent[] {
  const tuner = new Tuner(patch);
  const events = all.filter((timed) => timed.seconds <= seconds);
  const complaints = new Map<number, string>();
  beginProgress('Tuning', events.length);
  const tunings = new NoteTunings(
    () => patch,
    (note, velocity) => tuner.judge(note, velocity).tuning,
  );
  const tuned = events.flatMap(({ seconds: time, event }) => {
    addProgress();
    if (event.type === 'noteOn') {
      const { complaint } = tuner.judge(event.note, event.velocity);
      if (complaint && !complaints.has(event.note)) complaints.set(event.note, complaint);
    }
    return tunings.follow(event).map((each) => ({ seconds: time, event: each }));
  });
  complaints.forEach((complaint) => say(complaint));
  return tuned;
}

function describeParts({ parts, played }: MidiScore): string {
  const offers = (played.length > 1 ? parts : parts.filter((part) => part !== played[0])).map(
    (part) => labelOf(part, parts).options,
  );
  return played.length > 1
    ? `Playing ${played.length} of the file’s ${parts.length} parts together. For one alone, use ${offers.join(', or ')}.`
    : `Playing ${labelOf(played[0], parts).words}. For another part, use ${offers.join(', or ')}; for all, --all-parts.`;
}

export function performanceOf(
  patch: Patch,
  options: PerformanceOptions,
): { seconds?: number; events?: TimedEvent[] } {
  const { seconds, note, velocity, midi, track, channel, allParts, mpe } = options;
  const stray = Object.entries({ track, channel, 'all-parts': allParts, mpe }).find(([, given]) => given);
  if (stray && !midi) throw new InputError(`--${stray[0]} applies to the file that --midi names.`);
  if (note !== undefined) {
    const complaint = outOfRange(patch, parseNote(note));
    if (complaint) throw new InputError(complaint);
    return { seconds, events: tunedAloud(patch, heldNote(parseNote(note), velocity)) };
  }
  if (midi === undefined) return { seconds };
  const score = readInput(midi, (bytes) => readMidi(bytes, patch, options));
  const { events, complaint } = score;
  if (score.parts.length > 1) say(describeParts(score));
  if (complaint) say(complaint);
  if (!seconds && score.seconds > LONGEST_SECONDS)
    throw new InputError(`${midi} lasts more than a day. Choose a length with --seconds.`);
  return { seconds: seconds ?? score.seconds + TAIL_SECONDS, events: tunedAloud(patch, events, seconds) };
}
