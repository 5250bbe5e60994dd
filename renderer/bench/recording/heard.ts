// The live model and the recording, in the same terms.
import { harmonicPowers, HARMONICS, levelsOf } from '../../../engine/analysis/timbre.ts';
import { Complex } from '../../../engine/dsp/complex.ts';
import { decibels, fromDecibels, peak, spaced, sum, TWO_PI } from '../../../engine/dsp/math.ts';
import { component, measurePitch } from '../../../engine/dsp/pitch.ts';
import { levelOfPair } from '../../../engine/instruments/sustained-model.ts';
import { microphoneResponse } from '../../../engine/runtime/output/microphone.ts';
import { bench } from '../../state/bench.svelte.ts';
import { live } from '../../state/live.svelte.ts';

export interface Heard {
  pitch: number;
  levels: number[];
  level: number;
  cycles: number[];
}

/** In periods. */
export const CYCLE_TIMES = spaced(0, 2, 241);
const HEARD_SECONDS = 0.15;
const INAUDIBLE_DB = -80;

/** A stretch so short that vibrato does not smear it. */
function harmonicsOf(signal: Float32Array | Float64Array, rate: number, pitch: number): Complex[] {
  const part = signal.subarray(-Math.round((8 * rate) / pitch));
  const hz = measurePitch(part, rate) ?? pitch;
  const own = Math.abs(hz / pitch - 1) < 0.05 ? hz : pitch;
  return Array.from({ length: HARMONICS }, (_, k) =>
    (k + 1) * own < rate / 2 ? component(part, ((k + 1) * own) / rate) : new Complex(0),
  );
}

/** Two periods with a peak of 1, from where the fundamental rises through zero. */
function cyclesOf(harmonics: readonly Complex[]): number[] {
  const start = -harmonics[0].angle - Math.PI / 2;
  const wave = CYCLE_TIMES.map((time) =>
    sum(harmonics.map((each, k) => each.times(Complex.polar(1, (k + 1) * (TWO_PI * time + start))).re)),
  );
  return wave.map((value) => value / peak(wave));
}

export const recordedCycles = (sound: Float32Array, rate: number, pitch: number): number[] =>
  cyclesOf(harmonicsOf(sound.subarray(0, Math.max(sound.length >> 1, (8 * rate) / pitch)), rate, pitch));

/** The probe `out` is taken before the microphone's filter and the level, so those are put on here. */
export async function hearModel(rate: number): Promise<Heard | undefined> {
  const out = (await live.excerpt({ names: ['out'], steps: Math.round(HEARD_SECONDS * rate) }))?.signals.out;
  const pitch = out && out.length > (HEARD_SECONDS * rate) / 2 ? measurePitch(out, rate) : undefined;
  if (!out || !pitch) return undefined;
  const { patch } = bench;
  const { parts } = bench.instrument;
  const response = microphoneResponse(patch.output, rate);
  const gain =
    fromDecibels(patch.output.gain) *
    (parts ? levelOfPair(parts.exciter, parts.resonator, patch, live.playing) : 1);
  const harmonics = harmonicsOf(out, rate, pitch).map((each, k) => each.times(response((k + 1) * pitch)));
  const level = decibels(gain * Math.sqrt(2 * sum(harmonics.map(({ power }) => power))));
  const powers = harmonicPowers(out, rate, pitch, true).map(
    (power, k) => power * response((k + 1) * pitch).power,
  );
  return level > INAUDIBLE_DB
    ? { pitch, level, levels: levelsOf(powers), cycles: cyclesOf(harmonics) }
    : undefined;
}
