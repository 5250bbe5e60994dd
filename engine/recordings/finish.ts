// From a point of the search to an ordinary patch, which is judged as it renders.
import { timbreDistance } from '../analysis/timbre.ts';
import { cents, clamp, decibels, extent, mean, rms, rounded, spaced } from '../dsp/math.ts';
import { asPlayed } from '../editing/as-played.ts';
import { parsePatch } from '../editing/patches.ts';
import { ComputationError, InputError } from '../errors.ts';
import type { Microphone } from '../patch/microphone.ts';
import type { Patch } from '../patch/schema.ts';
import { render } from '../runtime/render.ts';
import { SOUND_RATE } from '../runtime/sound-rate.ts';
import {
  compareRecording,
  HEARD,
  keyFor,
  renderedTone,
  SAME_PITCH_CENTS,
  type Comparison,
  USUAL_LEVEL,
} from './compare.ts';
import { withBlowings } from './keys.ts';
import { RISE, type Tone } from './notes.ts';
import { candidateAt, firstTakeOf, type Problem } from './trials.ts';

/** A further take of a note has the velocity at which its key is nearest. */
export type FittedNote = Comparison & { velocity?: number };

export interface Finished {
  patch: Patch;
  /** For each note, and their mean in dB. */
  comparisons: FittedNote[];
  distance: number;
}

const TUNINGS = { most: 4, cents: 0.3 };
/** In seconds. An attack may cost this many dB of distance, since it can choose among tones. */
const ATTACKS = [0.002, 0.005, 0.01, 0.02, 0.035, 0.06, 0.1, 0.15, 0.22, 0.3];
const ATTACK_DB = 0.2;
/** A note may stay silent for these seconds longer than the recording took to rise. */
const LATEST = 0.03;
const VELOCITIES = [16, 32, 48, 64, 85, 106, 127];
const FLUTTER = { seconds: 0.015, places: 97, dB: 2.5 };
/** The trials that one finish takes, about. */
export const FINISHING_RENDERS = TUNINGS.most + ATTACKS.length + 4;

type Heard = { patch: Patch; tone: Tone };

function heardAt(patch: Patch, wanted: Tone, most: number): Heard | undefined {
  const tone = renderedTone(patch);
  return tone && Math.abs(cents(tone.pitch, wanted.pitch)) < most ? { patch, tone } : undefined;
}

const withGain = (patch: Patch, gain: number): Patch => ({
  ...patch,
  output: { ...patch.output, gain: clamp(rounded(gain, 3), -120, 100) },
});

/** It is first turned down, so that the limiter cannot colour it. */
function levelled(patch: Patch, wanted: Tone): Heard | undefined {
  const quiet = heardAt(withGain(patch, patch.output.gain - 20), wanted, 4 * SAME_PITCH_CENTS);
  return (
    quiet &&
    heardAt(
      withGain(patch, quiet.patch.output.gain + USUAL_LEVEL - quiet.tone.level),
      wanted,
      4 * SAME_PITCH_CENTS,
    )
  );
}

function inTune(heard: Heard | undefined, wanted: Tone): Heard | undefined {
  for (
    let turn = 0;
    heard && turn < TUNINGS.most && Math.abs(cents(heard.tone.pitch, wanted.pitch)) > TUNINGS.cents;
    turn++
  ) {
    const patch = asPlayed(heard.patch, { stretch: heard.tone.pitch / wanted.pitch, fingering: -1 });
    const next = heardAt(patch, wanted, Math.abs(cents(heard.tone.pitch, wanted.pitch)));
    if (!next) break;
    heard = next;
  }
  return heard;
}

/** A slow attack can mimic a rise by holding the breath under the threshold, but then a short note would not sound. */
function isPrompt({ patch, tone }: Heard, wanted: Tone): boolean {
  const due = render(patch, { seconds: LATEST + wanted.rise }).subarray(-RISE.window);
  return decibels(rms(due) / RISE.from) > tone.level;
}

function attacked(own: Heard, wanted: Tone): Heard {
  if (!(wanted.rise > 0)) return own;
  const distance = ({ tone }: Heard): number => timbreDistance(tone.levels, wanted.levels);
  const miss = ({ tone }: Heard): number => Math.abs(Math.log(tone.rise / wanted.rise)) || 0;
  return ATTACKS.flatMap(
    (attack) =>
      heardAt({ ...own.patch, player: { ...own.patch.player, attack } }, wanted, SAME_PITCH_CENTS) ?? [],
  )
    .filter(
      (each) => distance(each) < distance(own) + ATTACK_DB && each.tone.rise > 0 && isPrompt(each, wanted),
    )
    .reduce((best, each) => (miss(each) < miss(best) ? each : best), own);
}

/** A flutter that is too slow for a trial to hear. */
function flutters({ patch, tone }: Heard): boolean {
  const sound = render(patch, { seconds: HEARD[1] });
  const size = Math.round((Math.ceil(FLUTTER.seconds * tone.pitch) * SOUND_RATE) / tone.pitch);
  const starts = spaced(HEARD[0] * SOUND_RATE, sound.length - size, FLUTTER.places).map(Math.round);
  const [low, high] = extent(starts.map((start) => decibels(rms(sound.subarray(start, start + size)))));
  return high - low > FLUTTER.dB;
}

/** The limits of a key's dynamics are found by ear, so the search's velocity is only one of those that are tried. */
function atBestVelocity(patch: Patch, tone: Tone, searched: number): FittedNote {
  const distanceAt = (velocity: number): number => {
    const model = renderedTone(patch, keyFor(patch, tone.pitch), velocity);
    return model ? timbreDistance(model.levels, tone.levels) : Infinity;
  };
  const { velocity } = [...new Set([searched, ...VELOCITIES])]
    .map((each) => ({ velocity: each, distance: distanceAt(each) }))
    .reduce((best, each) => (each.distance < best.distance ? each : best));
  return { ...compareRecording(patch, tone, velocity), velocity };
}

/** Undefined if its note does not last. */
export function finishAt({
  problem,
  point,
  microphone,
}: {
  problem: Problem;
  point: number[];
  microphone: Microphone;
}): Finished | undefined {
  const [wanted] = problem.tones;
  const { patch: found, presses } = candidateAt(problem, point);
  const heard = inTune(levelled({ ...found, output: { ...found.output, ...microphone } }, wanted), wanted);
  if (!heard || Math.abs(cents(heard.tone.pitch, wanted.pitch)) > SAME_PITCH_CENTS) return undefined;
  const started = attacked(heard, wanted);
  if (flutters(started)) return undefined;
  const single = started.patch;
  try {
    const patch = parsePatch(
      problem.tones.length > 1 ? withBlowings(single, problem.tones, presses, problem.fingering) : single,
    );
    const comparisons = problem.tones.map((tone, i) =>
      firstTakeOf(presses, i) < i
        ? atBestVelocity(patch, tone, presses[i].velocity)
        : compareRecording(patch, tone),
    );
    return { patch, comparisons, distance: mean(comparisons.map(({ distance }) => distance)) };
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return undefined;
    throw error;
  }
}
