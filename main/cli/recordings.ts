// compare and fit, for recordings.
import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { COMPARED } from '../../engine/analysis/timbre.ts';
import { differencesBetween } from '../../engine/recordings/moves.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { InputError, messageOf } from '../../engine/errors.ts';
import { USUAL_TRIALS } from '../../engine/recordings/fit.ts';
import {
  compareRecording,
  fitRecording,
  longestNote,
  readRecording,
  toneOf,
  type Tone,
} from '../../engine/recordings/index.ts';
import { lengthOf } from '../../engine/recordings/notes.ts';
import { nearestNote, noteName } from '../../engine/patch/notes.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { readInput } from '../files.ts';
import { Pool } from '../jobs/pool.ts';
import { fitSteps } from '../jobs/fit-steps.ts';
import { loadPatch, numeric, repeated, type PatchOptions } from './options.ts';
import { beginProgress, setProgress } from './progress.ts';
import { writeRows } from './rows.ts';
import { extensionOf, say, writeResult } from './terminal.ts';

export interface RecordingOptions extends PatchOptions {
  output?: string;
  json?: boolean;
  recording?: string[];
  stretch?: string[];
  velocity?: number;
  free?: string[];
  seed?: number;
  trials?: number;
  jobs?: number;
}

const secondsOf = (sample: number): string => (sample / SOUND_RATE).toFixed(2);

function parseStretch(text: string, length: number): [number, number] {
  const [from, to] = text.split(':').map((end) => Math.round(Number(end || NaN) * SOUND_RATE));
  if (from >= 0 && to > from && from < length) return [from, Math.min(to, length)];
  throw new InputError(
    `--stretch takes FROM:TO in seconds, within the recording’s ${secondsOf(length)}, not "${text}".`,
  );
}

async function toneIn(path: string, stretch?: string): Promise<Tone> {
  const bytes = readInput(path, (read) => read);
  try {
    const recording = await readRecording(bytes);
    const { sound, found, notes } = recording;
    for (const note of notes) say(`${path}: ${note}`);
    if (stretch) {
      const [from, to] = parseStretch(stretch, sound.length);
      return toneOf(sound, [from, to], found.findLast(({ whole }) => whole[0] <= from)?.onset ?? from);
    }
    const longest = longestNote(recording);
    const places = found.map(
      ({ pitch, steady }) => `${noteName(nearestNote(pitch).note)} at ${steady.map(secondsOf).join(':')}`,
    );
    const passedOver = found.some((note) => lengthOf(note) > lengthOf(longest));
    if (found.length > 1)
      say(
        `${path}: Took the longest of its ${passedOver ? 'louder ' : ''}notes, ${places[found.indexOf(longest)]}. It has ${places.join(', ')}; choose with --stretch.`,
      );
    return longest;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${messageOf(error)}`) : error;
  }
}

/** Each stretch belongs to the recording in its turn. One recording may have them all. */
async function tonesOf({
  recording = [],
  stretch = [],
}: RecordingOptions): Promise<{ name: string; tone: Tone }[]> {
  const paths = recording.length === 1 && stretch.length > 1 ? stretch.map(() => recording[0]) : recording;
  if (stretch.length > paths.length)
    throw new InputError(`There are ${stretch.length} stretches for ${paths.length} recordings.`);
  const tones = [];
  for (const [i, path] of paths.entries())
    tones.push({ name: basename(path), tone: await toneIn(path, stretch[i]) });
  return tones;
}

export async function compareRecordings(source: string, options: RecordingOptions): Promise<void> {
  const patch = loadPatch(source, options);
  const listed = options.json ?? extensionOf(options.output) === '.json';
  const harmonics = (name: string, levels: number[]): object =>
    listed
      ? { [name]: levels.map((level) => Number(level.toFixed(2))) }
      : Object.fromEntries(levels.slice(0, COMPARED).map((level, k) => [`${name}${k + 1}`, level]));
  const rows = (await tonesOf(options)).map(({ name, tone }) => {
    const { recorded, model, ...rest } = compareRecording(patch, tone, options.velocity);
    const both = (['pitch', 'brightness', 'level'] as const).flatMap((key) => [
      [key, recorded[key]],
      [`model${key[0].toUpperCase()}${key.slice(1)}`, model[key]],
    ]);
    return {
      recording: name,
      ...rest,
      ...(Object.fromEntries(both) as object),
      ...harmonics('recorded', recorded.levels),
      ...harmonics('model', model.levels),
    };
  });
  return writeRows(rows, options);
}

export async function fitToRecordings(source: string, options: RecordingOptions): Promise<void> {
  const { free, seed, trials, jobs = availableParallelism() } = options;
  const given = loadPatch(source, options);
  const tones = await tonesOf(options);
  const pool = new Pool(jobs, false);
  let shown = Infinity;
  beginProgress('Fitting', 100, '%');
  const fit = await fitRecording(
    { patch: given, tones: tones.map(({ tone }) => tone), free, seed },
    {
      ...fitSteps(pool),
      trials,
      onProgress({ fraction, best }) {
        setProgress(Math.round(100 * fraction));
        if (best && best.distance < shown - 0.5) say(`Best so far: ${(shown = best.distance).toFixed(1)} dB`);
      },
    },
  ).finally(() => pool.close());
  differencesBetween(given, fit.patch).forEach(say);
  fit.comparisons.forEach(({ note, velocity, distance, cents }, i) =>
    say(
      `${tones[i].name}: ${note}${velocity ? ` at velocity ${velocity}` : ''}, ${distance.toFixed(1)} dB and ${Math.abs(cents).toFixed(1)} cents away`,
    ),
  );
  fit.notes.forEach(say);
  return writeResult(options.output, [formatJson(fit.patch)]);
}

export const takesRecordings = (command: Command): Command =>
  command
    .addOption(
      new Option('--recording <files...>', 'recorded notes: WAV, AIFF, FLAC, MP3 or Ogg').conflicts(
        'measured',
      ),
    )
    .option(
      '--stretch <from:to>',
      'the seconds of a recording to use, in place of its longest note (repeatable)',
      repeated,
    );

export const takesSearch = (command: Command): Command =>
  command
    .addOption(
      numeric('--seed <n>', 'the seed of a fit to a recording, if not the patch’s', 0, 1_000_000, true),
    )
    .addOption(numeric('--trials <n>', 'the notes that it tries', 16, 1_000_000, true).default(USUAL_TRIALS))
    .addOption(numeric('--jobs <n>', 'the threads that it uses', 1, 256, true));
