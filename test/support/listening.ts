// Measures of a rendered sound, shared by the tests and the benchmark's pitch table.
import { strongestPartial } from '../../engine/dsp/spectrum.ts';
import { findPeriod } from '../../engine/dsp/pitch.ts';
import { cents, decibels, peak, rms } from '../../engine/dsp/math.ts';

type Samples = Float32Array | Float64Array;

export const between = (sound: Samples, from: number, to: number, rate = 48000) =>
  sound.subarray(Math.round(from * rate), Math.round(to * rate));

export const levelOf = (sound: Samples) => decibels(rms(sound));

/** How far the spectrum's peak is from `hz`. The tuner listens in another way, so it does not mark its own work. */
export const centsOff = (sound: Samples, hz: number, rate = 48000) =>
  cents(strongestPartial(sound, rate, hz / 1.2, hz * 1.2).frequency, hz);

/** Whether the sound repeats within `most` cents of `hz`, rather than in another register or not at all. */
export function inRegister(sound: Samples, hz: number, rate = 48000, most = 50) {
  const found = findPeriod(sound);
  return found !== undefined && found.clarity > 0.9 && Math.abs(cents(rate / found.period, hz)) < most;
}

/** Seconds until 20 ms of the sound first come within 3 dB of its last 200 ms. */
export function speakingTime(sound: Samples, rate = 48000) {
  const [settled, window] = [rms(sound.subarray(-0.2 * rate)), Math.round(0.02 * rate)];
  let end = window;
  while (end < sound.length && rms(sound.subarray(end - window, end)) < Math.SQRT1_2 * settled)
    end += window >> 3;
  return end / rate;
}

/** A twelfth difference keeps only the top of the audio band, where a step stands far above a tone’s harmonics. */
function roughness(sound: Samples) {
  let difference = Float64Array.from(sound);
  for (let order = 0; order < 12; order++)
    difference = difference.subarray(1).map((value, i) => value - difference[i]);
  return peak(difference);
}

/** How much rougher the sound is from `from` to `to` than in the 100 ms on either side, or than a step of `least`. */
export function clickRatio(sound: Samples, from: number, to: number, least = 0) {
  const [before, during, after] = [
    [from - 0.1, from],
    [from, to],
    [to, to + 0.1],
  ].map(([start, end]) => roughness(between(sound, start, end)));
  return (
    during / Math.max(before, after, roughness(Array.from({ length: 30 }, (_, i) => (i < 15 ? 0 : least))))
  );
}
