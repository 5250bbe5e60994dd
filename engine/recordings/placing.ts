// The microphone's filter that brings some notes of the model nearest to their recordings.
import { COMPARED, levelsOf, timbreDistance } from '../analysis/timbre.ts';
import { leastSquares } from '../dsp/least-squares.ts';
import { mean, rounded } from '../dsp/math.ts';
import { MICROPHONE_OFF, type Microphone } from '../patch/microphone.ts';
import { microphoneResponse } from '../runtime/output/microphone.ts';

export interface Pairing {
  /** The model's, with no filter, and the recording's. */
  pitch: number;
  powers: readonly number[];
  wanted: readonly number[];
}

/** Three logarithms of frequencies, and the presence in tens of dB. */
const BOUNDS = [
  [Math.log(10), Math.log(4000)],
  [Math.log(300), Math.log(24_000)],
  [Math.log(150), Math.log(10_000)],
  [-1.8, 1.8],
] as const;
/** The peak is tried from these many times the pitch. */
const PEAKS = [1.3, 3, 7];
const NUDGE = 1e-4;
/** Harmonics beyond those of the distance count a little, or the filter might be anything there. */
const UPPER_WEIGHT = 0.15;

const filterOf = ([bass, treble, at, presence]: readonly number[]): Microphone => ({
  bassCut: rounded(Math.exp(bass), 3),
  trebleCut: rounded(Math.exp(treble), 3),
  presence: rounded(10 * presence, 3),
  presenceAt: rounded(Math.exp(at), 3),
});

export function heardThrough(microphone: Microphone, rate: number, { pitch, powers }: Pairing): number[] {
  const gain = microphoneResponse(microphone, rate);
  return levelsOf(powers.map((power, k) => power * gain((k + 1) * pitch).power));
}

export const meanDistance = (microphone: Microphone, rate: number, pairings: readonly Pairing[]): number =>
  mean(pairings.map((each) => timbreDistance(heardThrough(microphone, rate, each), each.wanted)));

export function placeMicrophone(pairings: readonly Pairing[], rate: number): Microphone {
  function misses([bass, treble, at, presence]: readonly number[]): Float64Array {
    const microphone = {
      bassCut: Math.exp(bass),
      trebleCut: Math.exp(treble),
      presenceAt: Math.exp(at),
      presence: 10 * presence,
    };
    return Float64Array.from(
      pairings.flatMap((each) =>
        heardThrough(microphone, rate, each).map(
          (level, k) => (level - each.wanted[k]) * (k < COMPARED ? 1 : UPPER_WEIGHT),
        ),
      ),
    );
  }
  function slopes(unknowns: readonly number[]): Float64Array[] {
    const here = misses(unknowns);
    return unknowns.map((each, i) =>
      misses(unknowns.with(i, each + NUDGE)).map((miss, k) => (miss - here[k]) / NUDGE),
    );
  }
  const { pitch } = pairings[0];
  const found = PEAKS.map((times) =>
    filterOf(
      leastSquares(
        { misses, slopes, bounds: BOUNDS },
        [pitch / 2, 10 * pitch, times * pitch, 1.1].map(Math.log),
        12,
      ),
    ),
  );
  return [MICROPHONE_OFF, ...found].reduce((best, each) =>
    meanDistance(each, rate, pairings) < meanDistance(best, rate, pairings) ? each : best,
  );
}
