// The notes in a recording, and what one stretch of it amounts to. Places are in samples at SOUND_RATE. All the
// thresholds are our choices.
import { harmonicLevels } from '../analysis/timbre.ts';
import { cents, decibels, extent, mean, median, peak, rms, sum } from '../dsp/math.ts';
import { measurePitch } from '../dsp/pitch.ts';
import { amplitudeSpectrum } from '../dsp/spectrum.ts';
import { InputError } from '../errors.ts';
import { SOUND_RATE } from '../runtime/sound-rate.ts';

export type Stretch = [from: number, to: number];

/** A steady tone, as far as it is compared and fitted. */
export interface Tone {
  pitch: number;
  /** Of each harmonic, in dB of them all. */
  levels: number[];
  /** Rms, in dB of full scale. */
  level: number;
  /** The seconds in which it rose, or NaN if its start was not heard. */
  rise: number;
}

export interface FoundNote extends Tone {
  /** Where its rise is looked for. */
  onset: number;
  whole: Stretch;
  steady: Stretch;
}

const FRAME = { length: 2700, hop: 960 };
const SILENT_DB = -80;
/** A frame belongs to a note if it repeats this closely, and is not so far below the loudest or its neighbours. */
const VOICED = { clarity: 0.8, belowLoudest: 50, belowNearby: 12, nearby: 5 };
const SAME_NOTE_CENTS = 70;
export const SHORTEST_SECONDS = 0.2;
/** A long note is compared over these seconds of it, as the distance is defined. */
const STEADY = [0.5, 1.5];
/** A steady sound this far under the loudest note is more likely hum than what was meant. */
const BACKGROUND_DB = 25;
const ABSENT_DB = -33;
/** A rise is timed between these shares of the steady amplitude. */
export const RISE = { from: 0.05, to: 0.7, window: 480 };

interface Frame {
  level: number;
  /** NaN where there is none. */
  pitch: number;
}

function framesOf(sound: Float32Array): Frame[] {
  const count = Math.max(0, 1 + Math.floor((sound.length - FRAME.length) / FRAME.hop));
  return Array.from({ length: count }, (_, i) => {
    const frame = sound.subarray(i * FRAME.hop, i * FRAME.hop + FRAME.length);
    const level = decibels(rms(frame));
    return { level, pitch: (level > SILENT_DB && measurePitch(frame, SOUND_RATE, VOICED.clarity)) || NaN };
  });
}

/** The notes of a chord repeat together at a pitch far below them all, most of whose first harmonics are not there. */
function isChord(levels: readonly number[]): boolean {
  const absent = (harmonic: number): boolean => levels[harmonic - 1] < ABSENT_DB;
  // A low clarinet through a small microphone has lost its fundamental, but has every odd harmonic after it.
  if (![3, 5, 7].some(absent)) return false;
  return absent(1) && (absent(2) || absent(3) || (absent(5) && absent(7)));
}

/** One pitch that moves smoothly and far. That of a chord stands still, or jumps. */
function wavers(frames: readonly Frame[]): boolean {
  const pitches = frames.map(({ pitch }) => pitch).filter(Number.isFinite);
  const smooth = pitches.filter((pitch, i) => Math.abs(cents(pitch, pitches[i - 1])) < 2 * SAME_NOTE_CENTS);
  const [low, high] = extent(smooth);
  return smooth.length > 0.9 * pitches.length && cents(high, low) > SAME_NOTE_CENTS;
}

const CHORD = 'seems to be a chord, or several sounds at once. Record one note at a time.';

/** Why there is no note in it. */
export function lackOfNote(sound: Float32Array): string {
  if (sound.length < SHORTEST_SECONDS * SOUND_RATE)
    return `is too short: a note must last ${SHORTEST_SECONDS} s.`;
  if (!(decibels(rms(sound)) > SILENT_DB)) return 'is silent.';
  const frames = framesOf(sound);
  // A partial stands far above the bins round it, and noise does not.
  const loudest = frames.reduce((best, { level }, i, all) => (level > all[best].level ? i : best), 0);
  const from = Math.max(0, Math.min(loudest * FRAME.hop - 4096, sound.length - 8192));
  const powers = amplitudeSpectrum(sound.subarray(from, from + 8192)).map((amplitude) => amplitude ** 2);
  const tonal = powers.filter(
    (power, k) => power > 50 * median(powers.subarray(Math.max(0, k - 16), k + 17)),
  );
  if (sum(tonal) < sum(powers) / 2) return 'is noise, with no pitch.';
  const pitched = frames.filter(({ pitch }, i) => pitch > 0 && i % 5 === 0);
  const { pitch } = pitched.at(pitched.length >> 1) ?? {};
  const brief =
    pitch && pitched.length * 5 * FRAME.hop < 2 * SHORTEST_SECONDS * SOUND_RATE && sound.length < SOUND_RATE;
  if (brief) return `has no note that holds its pitch for ${SHORTEST_SECONDS} s.`;
  return wavers(frames)
    ? `has no note that stays within ${SAME_NOTE_CENTS} cents of one pitch for ${SHORTEST_SECONDS} s. Play it with less vibrato, or more slowly.`
    : `has no single steady pitch, and ${CHORD}`;
}

/** The seconds in which a sound rises to this rms, or NaN if it is sounding from the first. */
export function riseOf(sound: Float32Array | Float64Array, steady: number, rate = SOUND_RATE): number {
  const window = Math.round((RISE.window * rate) / SOUND_RATE);
  const hop = window >> 2;
  const levels = Array.from(
    { length: Math.max(0, Math.floor((sound.length - window) / hop)) },
    (_, i) => rms(sound.subarray(i * hop, i * hop + window)) / steady,
  );
  const risen = levels.findIndex((level) => level > RISE.to);
  return risen > 0
    ? ((risen - levels.slice(0, risen).findLastIndex((level) => level < RISE.from)) * hop) / rate
    : NaN;
}

/** Throws an InputError that says why, if the stretch is not one note. `onset` is where its rise is looked for. */
export function toneOf(sound: Float32Array, [from, to]: Stretch, onset = from): Tone {
  const part = sound.subarray(from, to);
  const frames = framesOf(part);
  const pitches = frames.map(({ pitch }) => pitch).filter(Number.isFinite);
  const middle = median(pitches);
  const own = pitches.filter((pitch) => Math.abs(cents(pitch, middle)) < SAME_NOTE_CENTS);
  if (part.length < SHORTEST_SECONDS * SOUND_RATE || !(pitches.length > frames.length / 2))
    throw new InputError(`The stretch ${lackOfNote(part)}`);
  if (own.length < 0.7 * pitches.length) throw new InputError('The stretch holds more than one note.');
  const pitch = mean(own);
  const levels = harmonicLevels(part, SOUND_RATE, pitch);
  if (isChord(levels)) throw new InputError(`The stretch ${CHORD}`);
  return { pitch, levels, level: decibels(rms(part)), rise: riseOf(sound.subarray(onset, to), rms(part)) };
}

function steadyPart([from, to]: Stretch): Stretch {
  // A file that has been trimmed to its note is timed from its own start.
  const start = from < 0.15 * SOUND_RATE ? 0 : from;
  const [early, late] = STEADY.map((seconds) => start + seconds * SOUND_RATE);
  const margin = Math.max(0, Math.min((to - from) / 4, (to - from - SHORTEST_SECONDS * SOUND_RATE) / 2));
  return late <= to + FRAME.length
    ? [early, Math.min(late, to)]
    : [Math.floor(from + margin), Math.ceil(to - margin / 3)];
}

/** Runs of frames at one pitch. A slip of the octave for a frame or two does not end one. */
function runsOf(frames: readonly Frame[]): Stretch[] {
  const loudest = Math.max(...frames.map(({ level }) => level));
  const around = (i: number, reach: number): Frame[] => frames.slice(Math.max(0, i - reach), i + reach + 1);
  const pitches = frames.map(({ level }, i) => {
    const voiced = around(i, 2)
      .flatMap(({ pitch }) => (pitch > 0 ? [pitch] : []))
      .sort((a, b) => a - b);
    const floor = Math.max(
      loudest - VOICED.belowLoudest,
      ...around(i, VOICED.nearby).map((each) => each.level - VOICED.belowNearby),
    );
    return level > floor && voiced.length >= 3 ? voiced[voiced.length >> 1] : NaN;
  });
  const runs: Stretch[] = [];
  for (let first = 0, i = 1; first < pitches.length; i++) {
    if (Math.abs(cents(pitches[i], median(pitches.slice(Math.max(first, i - 25), i)))) < SAME_NOTE_CENTS)
      continue;
    runs.push([first * FRAME.hop, (i - 1) * FRAME.hop + FRAME.length]);
    first = i;
  }
  return runs.filter(([from, to]) => to - from >= SHORTEST_SECONDS * SOUND_RATE + FRAME.length / 2);
}

export function findNotes(sound: Float32Array): FoundNote[] {
  return runsOf(framesOf(sound)).flatMap((whole, i, all) => {
    const steady = steadyPart(whole);
    const onset = Math.max(all[i - 1]?.[1] ?? 0, whole[0] - SOUND_RATE / 4);
    try {
      return [{ ...toneOf(sound, steady, onset), onset, whole, steady }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The share of the samples that lie on flat tops with a corner before them. */
export function clippedShare(samples: Float32Array): number {
  const top = peak(samples);
  let clipped = 0;
  for (let i = 2, run = 0; i < samples.length; i++) {
    run = Math.abs(samples[i]) > 0.9999 * top ? run + 1 : 0;
    if (run >= 3 && Math.abs(samples[i - run - 1]) < 0.983 * top) clipped++;
  }
  return clipped / samples.length;
}

export const lengthOf = ({ whole }: FoundNote): number => whole[1] - whole[0];

/** Of those that are not in the background. */
export function longestNote({ found }: { found: FoundNote[] }): FoundNote {
  const loudest = Math.max(...found.map(({ level }) => level));
  return found
    .filter(({ level }) => level > loudest - BACKGROUND_DB)
    .reduce((best, note) => (lengthOf(note) > lengthOf(best) ? note : best));
}
