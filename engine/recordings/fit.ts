// The search for a patch that sounds like a recording. It is seeded, and finds the same on any number of threads.
import { Evolution, seededNormals } from '../dsp/evolution.ts';
import { rounded } from '../dsp/math.ts';
import { ComputationError } from '../errors.ts';
import { noteName } from '../patch/notes.ts';
import { HEARD, keyFor } from './compare.ts';
import { FINISHING_RENDERS, finishAt, type Finished } from './finish.ts';
import { lostKeys } from './keys.ts';
import { prepareFit, scoreAll, TRIAL, type FitPlan, type Score } from './trials.ts';

/** The work that can be given to other threads. */
export const FIT_STEPS = { prepareFit, scoreAll, finishAt, lostKeys };
type Steps = typeof FIT_STEPS;
export type RunStep = <Name extends keyof Steps>(
  name: Name,
  input: Parameters<Steps[Name]>[0],
) => Promise<ReturnType<Steps[Name]>>;

export interface FitProgress {
  fraction: number;
  /** The best so far: its distance in dB, and the harmonics of its first note. */
  best?: { distance: number; levels: number[] };
}

export interface RecordingFit extends Finished {
  notes: string[];
  /** Its cost, in seconds of sound, about. */
  simulated: number;
}

export interface FitOptions {
  run?: RunStep;
  /** Into how many parts each generation is dealt. */
  threads?: number;
  /** How many notes are tried. */
  trials?: number;
  onProgress?: (progress: FitProgress) => void;
}

export const USUAL_TRIALS = 2400;
const POPULATION = 16;
/** One search follows another from the start, each with its own spread, in shares of the knobs' ranges. */
const SPREADS = [0.15, 0.3, 0.22];
/** A search ends when it has narrowed to this, or has gained under so many dB in so many generations. */
const ENDED = { spread: 0.01, gain: 0.03, generations: 14 };
const FINALISTS = 4;
const FELL_SHORT_DB = 1;

const here: RunStep = (name, input) => Promise.resolve(FIT_STEPS[name](input as never) as never);

export async function fitRecording(
  plan: FitPlan,
  { run = here, threads = 1, trials = USUAL_TRIALS, onProgress }: FitOptions = {},
): Promise<RecordingFit> {
  const problem = await run('prepareFit', plan);
  const generations = Math.ceil(trials / POPULATION / Math.sqrt(plan.tones.length));
  const normal = seededNormals(plan.seed ?? plan.patch.seed);
  const share = Math.ceil(POPULATION / threads);
  async function scored(points: number[][]): Promise<(Score & { point: number[] })[]> {
    const parts = Array.from({ length: Math.ceil(points.length / share) }, (_, i) =>
      points.slice(i * share, (i + 1) * share),
    );
    const scores = await Promise.all(parts.map((part) => run('scoreAll', { problem, points: part })));
    return scores.flat().map((score, i) => ({ ...score, point: points[i] }));
  }
  const byCost = (a: Score, b: Score): number => a.cost - b.cost;

  // The best of each search, after the start itself.
  const winners = await scored([problem.start]);
  for (let [done, search] = [0, 0]; done < generations; search++) {
    const evolution = new Evolution(problem.start, SPREADS[search % SPREADS.length], POPULATION, normal);
    for (
      let stalled = 0;
      done < generations && evolution.spread > ENDED.spread && stalled < ENDED.generations;
      done++
    ) {
      const scores = await scored(evolution.ask());
      evolution.tell(scores.map(({ cost }) => cost));
      const [[best], before] = [scores.sort(byCost), winners.at(search + 1)];
      stalled = !before || best.cost < before.cost - ENDED.gain ? 0 : stalled + 1;
      if (!before || best.cost < before.cost) winners[search + 1] = best;
      const [{ distance, levels }] = winners.toSorted(byCost);
      onProgress?.({
        fraction: (done + 1) / (generations + 4),
        best: distance !== undefined && levels ? { distance, levels } : undefined,
      });
    }
  }

  // A tone that held for a trial may not hold for longer, so several are finished, and the start stands by.
  const finalists = [...new Set([...winners.toSorted(byCost).slice(0, FINALISTS), winners[0]])];
  const finished = await Promise.all(
    finalists.flatMap(({ point, microphone }) =>
      microphone ? [run('finishAt', { problem, point, microphone })] : [],
    ),
  );
  const best = finished
    .filter((each) => each !== undefined)
    .sort((a, b) => a.distance - b.distance)
    .at(0);
  if (!best) {
    const names = plan.tones.map(({ pitch }) => noteName(keyFor(plan.patch, pitch)));
    throw new ComputationError(
      `No way was found for "${plan.patch.name}" to hold ${[...new Set(names)].join(' and ')}.`,
    );
  }
  const before =
    winners[0].distance === undefined
      ? ''
      : `, against ${winners[0].distance.toFixed(1)} with the microphone alone`;
  const [{ distance: shown = Infinity }] = finalists;
  const lost = await run('lostKeys', { before: plan.patch, after: best.patch });
  return {
    ...best,
    notes: [
      `The fit is ${best.distance.toFixed(1)} dB from the recording${plan.tones.length > 1 ? 's on average' : ''}${before}.`,
      'It is one solution among several: other values can sound as near, and another seed may find them.',
      ...(best.distance > shown + FELL_SHORT_DB
        ? [
            `The search reached ${shown.toFixed(1)} dB, but that did not hold when the patch was tuned and played for longer.`,
          ]
        : []),
      ...best.comparisons.flatMap(({ note, velocity }) =>
        velocity ? [`A further take of ${note} is played by its key at velocity ${velocity}.`] : [],
      ),
      ...(lost ? [lost] : []),
      ...(plan.patch.gestures.length > 0 || plan.patch.player.vibratoDepth > 0
        ? ['Gestures and vibrato were left out.']
        : []),
    ],
    simulated: rounded(
      generations * POPULATION * plan.tones.length * (TRIAL.settle + TRIAL.listen) +
        finished.length * FINISHING_RENDERS * HEARD[1],
      3,
    ),
  };
}
