// What became of one run from rest: the measures of one pixel of a map.
import { cents, peak, rms, TWO_PI } from '../../dsp/math.ts';
import { BLOCK } from '../../elements/signals/ramp.ts';
import { instrumentOf } from '../../instruments/registry.ts';
import { stepRate, type Patch } from '../../patch/schema.ts';
import { Simulation } from '../../runtime/simulation.ts';
import {
  bowRegime,
  bowTests,
  isHelmholtz,
  TESTED_PERIODS,
  type Bowing,
  type BowSignals,
} from '../bow-regimes.ts';
import { toneRegime, type Regime } from '../regimes.ts';

/** NaN stands for "does not apply", and for a transient that never ends. */
export interface Verdict {
  transient: number;
  regime: Regime;
  pitch: number;
  amplitude: number;
  brightness: number;
  correlation: number;
  slips: number;
  corners: number;
}

const JUDGED_PERIODS = 20;
const NOTHING = {
  transient: NaN,
  pitch: NaN,
  amplitude: NaN,
  brightness: NaN,
  correlation: NaN,
  slips: NaN,
  corners: NaN,
};

export const nominalPeriod = (patch: Patch): number => stepRate(patch) / instrumentOf(patch).frequency(patch);

/** The root-mean-square frequency in Hz, from the size of the signal's differences. */
function brightnessOf(signal: Float32Array | Float64Array, rate: number): number {
  let change = 0;
  for (let i = 1; i < signal.length; i++) change += (signal[i] - signal[i - 1]) ** 2;
  return (
    (rate * 2 * Math.asin(Math.min(1, Math.sqrt(change / (signal.length - 1)) / (2 * rms(signal))))) / TWO_PI
  );
}

/** The first test, of one every five periods, that `passes`. */
function firstPass(periods: number, period: number, passes: (end: number) => boolean): number {
  for (let count = TESTED_PERIODS; count <= periods; count += TESTED_PERIODS)
    if (passes(Math.round(count * period))) return count;
  return NaN;
}

/** Judges signals that start from rest and last at least this many periods. `stick` matters only for a bowed string. */
export function judge(
  patch: Patch,
  signals: BowSignals,
  periods: number,
  period = nominalPeriod(patch),
): Verdict {
  const end = Math.round(periods * period);
  const last = (signal: Float32Array | Float64Array, count: number, until = end): typeof signal =>
    signal.subarray(Math.max(0, until - Math.round(count * period)), until);
  const amplitude = rms(last(signals.q, TESTED_PERIODS));
  const sounding = (measured: number | undefined): Pick<Verdict, 'pitch' | 'brightness'> => ({
    pitch: measured ? cents(period, measured) : NaN,
    brightness: brightnessOf(last(signals.qo, TESTED_PERIODS), stepRate(patch)),
  });

  const bow = instrumentOf(patch).bowing?.(patch);
  if (bow) {
    const { position, speed, acceleration } = bow;
    const bowingAt = (at: number): Bowing => {
      const gathered = acceleration
        ? (acceleration * (at - (TESTED_PERIODS * period) / 2)) / stepRate(patch)
        : Infinity;
      return { period, position, speed: Math.sign(speed) * Math.min(Math.abs(speed), gathered) };
    };
    const tests = bowTests(signals, end, bowingAt(end));
    const regime = bowRegime(signals, end, bowingAt(end), tests);
    // An accelerating bow first draws the string aside, so its transient is counted from the first slip.
    const start = acceleration
      ? Math.max(0, signals.stick.subarray(0, end).indexOf(0, Math.ceil(period / 2)))
      : 0;
    const transient = firstPass(periods - start / period, period, (at) =>
      isHelmholtz(signals, start + at, bowingAt(start + at)),
    );
    const { correlation, slips, corners } = tests;
    const heard = regime === 'silent' ? NOTHING : sounding(regime === 'aperiodic' ? undefined : tests.period);
    return { ...heard, transient, regime, amplitude, correlation, slips, corners };
  }

  // A struck instrument is still ringing far below the peak of its stroke.
  const floor =
    (instrumentOf(patch).struck ? 1e-4 : 0.01) *
    Math.max(peak(signals.q.subarray(0, end)), peak(signals.qo.subarray(0, end)));
  const { regime, found } = toneRegime(last(signals.q, JUDGED_PERIODS), period, floor);
  if (regime === 'silent') return { ...NOTHING, regime, amplitude };
  const settled = (at: number): boolean => Math.abs(rms(last(signals.q, 2, at)) / amplitude - 1) < 0.1;
  const transient = regime === 'periodic' ? firstPass(periods, period, settled) : NaN;
  return {
    ...NOTHING,
    ...sounding(regime === 'aperiodic' ? undefined : found?.period),
    transient,
    regime,
    amplitude,
    correlation: found?.clarity ?? 0,
  };
}

const KEPT = ['q', 'qo', 'stick'] as const;

/** Runs the patch from rest for this many periods, exactly as the bench would, and judges it. */
export function verdictOf(patch: Patch, periods: number): Verdict {
  const period = nominalPeriod(patch);
  const steps = Math.round(periods * period);
  const simulation = new Simulation(patch, { probes: KEPT });
  const { arena, probes, signals } = simulation;
  // In the arena, which the next pixel reuses, and where a kernel copies several times as fast as `set`.
  const kept = { q: arena.newDoubles(steps), qo: arena.newDoubles(steps), stick: arena.newDoubles(steps) };
  const targets = probes.map(({ name }) => kept[name as keyof BowSignals].byteOffset);
  for (let done = 0; done < steps; done += BLOCK) {
    const count = Math.min(BLOCK, steps - done);
    simulation.run(count);
    targets.forEach((target, i) => arena.kernels.copy(target + 8 * done, signals[i].byteOffset, count));
  }
  const verdict: Verdict =
    simulation.faultStep >= 0 ? { ...NOTHING, regime: 'blown up' } : judge(patch, kept, periods, period);
  simulation.dispose();
  return verdict;
}
