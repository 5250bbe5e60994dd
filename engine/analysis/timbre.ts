// A steady note's timbre as the levels of its harmonics, and how far two timbres lie apart.
import { clamp, rmsFromZero, spaced, sum, TWO_PI } from '../dsp/math.ts';

type Samples = Float32Array | Float64Array;

export const HARMONICS = 20;
/** The distance counts only these, and levels go no lower than the floor. */
export const COMPARED = 10;
export const FLOOR_DB = -50;
/** A frame is so short that vibrato does not smear it, and its pitch is looked for within these cents. */
const FRAME = { periods: 6, hopSeconds: 0.02, cents: spaced(-60, 60, 13) };

/** The power at each harmonic of `cycles` a sample, by Goertzel's recurrence. */
function framePowers(frame: Float64Array, cycles: number): number[] {
  return Array.from({ length: HARMONICS }, (_, k) => {
    if ((k + 1) * cycles >= 0.5) return 0;
    const turn = 2 * Math.cos(TWO_PI * (k + 1) * cycles);
    let [last, before] = [0, 0];
    for (let n = 0; n < frame.length; n++) {
      const next = frame[n] + turn * last - before;
      before = last;
      last = next;
    }
    return last * last + before * before - turn * last * before;
  });
}

/** With `steady`, the pitch is known to be `hz` throughout. */
export function harmonicPowers(sound: Samples, rate: number, hz: number, steady = false): number[] {
  const size = Math.round((FRAME.periods * rate) / hz);
  const taper = Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 4);
  const totals = new Array<number>(HARMONICS).fill(Number.MIN_VALUE);
  for (
    let from = 0;
    from + size < sound.length;
    from += Math.max(size, Math.floor(FRAME.hopSeconds * rate))
  ) {
    const frame = taper.map((weight, n) => weight * sound[from + n]);
    const trials = (steady ? [0] : FRAME.cents).map((off) =>
      framePowers(frame, (hz * 2 ** (off / 1200)) / rate),
    );
    trials
      .reduce((best, each) => (sum(each) > sum(best) ? each : best))
      .forEach((power, k) => (totals[k] += power));
  }
  return totals;
}

/** In dB of all the harmonics together. */
export function levelsOf(powers: readonly number[]): number[] {
  const total = sum(powers);
  return powers.map((power) => clamp(10 * Math.log10(power / total), FLOOR_DB, 0));
}

export const harmonicLevels = (...given: Parameters<typeof harmonicPowers>): number[] =>
  levelsOf(harmonicPowers(...given));

/** In dB. Two takes by one player lie about 3 apart, and two instruments about 7. */
export const timbreDistance = (a: readonly number[], b: readonly number[]): number =>
  rmsFromZero(a.slice(0, COMPARED).map((level, k) => level - b[k]));

/** The mean harmonic number, weighted by amplitude: the centroid over the fundamental. */
export function brightnessOf(levels: readonly number[]): number {
  const amplitudes = levels.map((level) => (level > FLOOR_DB ? 10 ** (level / 20) : 0));
  return sum(amplitudes.map((amplitude, k) => (k + 1) * amplitude)) / sum(amplitudes);
}
