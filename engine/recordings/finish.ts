// From a point of the search to an ordinary patch, which is judged as it renders.
import { timbreDistance } from '../analysis/timbre.ts';
import { cents, clamp, decibels, extent, mean, rms, rounded, spaced } from '../dsp/math.ts';
import { asPlayed } from '../editing/as-played.ts';
import { parsePatch } from '../editing/patches.ts';
import { ComputationError, InputError } from '../errors.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Tuning } from '../patch/events.ts';
import type { Microphone } from '../patch/microphone.ts';
import type { LearntNote, Patch } from '../patch/schema.ts';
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
import type { Tone } from './notes.ts';
import { candidateAt, type Problem } from './trials.ts';

export interface Finished {
  patch: Patch;
  /** For each note, and their mean in dB. */
  comparisons: Comparison[];
  distance: number;
}

const TUNINGS = { most: 4, cents: 0.3 };
/** In seconds. An attack may cost this many dB of distance, since it can choose among tones. */
const ATTACKS = [0.002, 0.005, 0.01, 0.02, 0.035, 0.06, 0.1, 0.15, 0.22, 0.3];
const ATTACK_DB = 0.2;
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

function attacked(own: Heard, wanted: Tone): Heard {
  if (!(wanted.rise > 0)) return own;
  const distance = ({ tone }: Heard): number => timbreDistance(tone.levels, wanted.levels);
  const miss = ({ tone }: Heard): number => Math.abs(Math.log(tone.rise / wanted.rise)) || 0;
  return ATTACKS.flatMap(
    (attack) =>
      heardAt({ ...own.patch, player: { ...own.patch.player, attack } }, wanted, SAME_PITCH_CENTS) ?? [],
  )
    .filter((each) => distance(each) < distance(own) + ATTACK_DB && each.tone.rise > 0)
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

/** So that their keys blow the other notes as they were fitted. Of two takes of one note, the first counts. */
function withBlowings(patch: Patch, { tones }: Problem, tunings: readonly Tuning[], own: number): Patch {
  const chart = instrumentOf(patch).fingerings?.(patch) ?? [];
  const learnt = tones.map(({ pitch }, i): LearntNote => {
    const { fingering, stretch, effort = 1, tension = 1 } = tunings[i];
    const label = chart[i === 0 ? own : fingering]?.label;
    return {
      note: keyFor(patch, pitch),
      ...(label && { fingering: label }),
      effort,
      tension,
      frequency: rounded(pitch * stretch, 7),
    };
  });
  const repertoire = [...learnt, ...patch.player.repertoire].filter(
    ({ note }, i, all) => all.findIndex((each) => each.note === note) === i,
  );
  return { ...patch, player: { ...patch.player, tuning: true, repertoire } };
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
  const { patch: found, tunings } = candidateAt(problem, point);
  const heard = inTune(levelled({ ...found, output: { ...found.output, ...microphone } }, wanted), wanted);
  if (!heard || Math.abs(cents(heard.tone.pitch, wanted.pitch)) > SAME_PITCH_CENTS) return undefined;
  const started = attacked(heard, wanted);
  if (flutters(started)) return undefined;
  const single = started.patch;
  try {
    const patch = parsePatch(
      problem.tones.length > 1 ? withBlowings(single, problem, tunings, problem.fingering) : single,
    );
    const comparisons = problem.tones.map((tone) => compareRecording(patch, tone));
    return { patch, comparisons, distance: mean(comparisons.map(({ distance }) => distance)) };
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) return undefined;
    throw error;
  }
}
