import { HighPass, OFFSET, SINGLE_FLUSH } from '../../elements/signals/signals.as';
import { LevelState, LimiterState, OutputState } from '../../kernels/generated/records.as';

/** No probe of a sane instrument comes near this, even in pascals. */
const BLOWN_UP: f64 = 1e8;
const CEILING: f64 = 0.98;

/** The first index from `start` at which `q` or `out` has blown up, or `end`. NaN counts as blown up. */
export function firstBlownUp(q: usize, out: usize, start: i32, end: i32): i32 {
  const limit = f64x2.splat(BLOWN_UP);
  q += (<usize>start) << 3;
  out += (<usize>start) << 3;
  for (; start + 4 <= end; start += 4, q += 32, out += 32) {
    const first = f64x2.add(f64x2.abs(v128.load(q)), f64x2.abs(v128.load(out)));
    const second = f64x2.add(f64x2.abs(v128.load(q, 16)), f64x2.abs(v128.load(out, 16)));
    if (!i64x2.all_true(v128.and(f64x2.lt(first, limit), f64x2.lt(second, limit)))) break;
  }
  for (; start < end && abs(load<f64>(q)) + abs(load<f64>(out)) < BLOWN_UP; q += 8, out += 8) start++;
  return start;
}

/** The peak's height acts on the sound directly, so it follows its aim smoothly, over about a tick. */
const FOLLOWING: f64 = 1.0 / 64;

/** Trapezoidal integrators, which stay quiet while their coefficients move. */
function amplifyAndFilter(level: LevelState, out: usize, start: i32, end: i32): void {
  const bass = level.bass / (1 + level.bass);
  const treble = level.treble;
  const peak = level.peak;
  const trebleShare = 1 / (1 + treble * (treble + Math.SQRT2));
  const peakShare = 1 / (1 + peak * (peak + level.peakDamping));
  let gain = level.gain.value;
  for (; start < end; start++, gain += level.gain.step) {
    const input = load<f64>(out + ((<usize>start) << 3)) + OFFSET;
    const rise = bass * (input - level.bassLow);
    const high = input - level.bassLow - rise + OFFSET;
    level.bassLow += 2 * rise;

    const slope = trebleShare * (level.trebleBand + treble * (high - level.trebleLow));
    const low = level.trebleLow + treble * slope;
    level.trebleBand = 2 * slope - level.trebleBand + OFFSET;
    level.trebleLow = 2 * low - level.trebleLow;

    const band = peakShare * (level.peakBand + peak * (low - level.peakLow));
    level.peakBand = 2 * band - level.peakBand + OFFSET;
    level.peakLow += 2 * peak * band;
    level.peakGain += FOLLOWING * (level.peakAim - level.peakGain + OFFSET);
    level.share = max(0, min(1, level.share + level.fade));
    level.sound.set(start, gain * (input + level.share * (low + level.peakGain * band - input)));
  }
  level.gain.value = gain;
}

export function amplify(level: LevelState, out: usize, start: i32, end: i32): void {
  if (level.share > 0 || level.fade > 0) {
    amplifyAndFilter(level, out, start, end);
    return;
  }
  const step = level.gain.step;
  let gain = level.gain.value;
  let from = out + ((<usize>start) << 3);
  let to = level.sound.addressOf(start);
  for (const gains = f64x2.splat(gain); step === 0 && start + 4 <= end; start += 4, to += 32, from += 32) {
    v128.store(to, f64x2.mul(gains, v128.load(from)));
    v128.store(to, f64x2.mul(gains, v128.load(from, 16)), 16);
  }
  for (; start < end; start++, to += 8, from += 8, gain += step) store<f64>(to, gain * load<f64>(from));
  level.gain.value = gain;
}

@unmanaged
export class Limiter extends LimiterState {
  limit(sample: f64): f64 {
    const level = max(abs(sample), this.envelope * this.release);
    this.envelope = level > CEILING ? level : 0;
    if (level <= CEILING) return sample;
    this.leastGain = min(this.leastGain, CEILING / level);
    return sample * (CEILING / level);
  }
}

/** Resamples a stretch of doubles into `resampled`, from index `first` on, and cross-fades them. Returns where they end. */
export function resample(output: OutputState, samples: usize, start: i32, stop: i32, first: i32): i32 {
  const end =
    first +
    output.resampler.push(samples + ((<usize>start) << 3), stop - start, output.resampled.addressOf(first));
  for (let i = first; i < end && output.handedOver < output.handover.length; i++) {
    const along = <f64>output.handedOver / <f64>output.handover.length;
    const weight = along * along * (3 - 2 * along);
    const old = output.handover.get(output.handedOver++);
    output.resampled.set(i, weight * output.resampled.get(i) + (1 - weight) * old);
  }
  return end;
}

/** Takes the offset out of the first `count` resampled values and limits them, into `sound`. */
export function finishSound(output: OutputState, count: i32): void {
  const coefficient = output.blocker.coefficient;
  const resampled = output.resampled.address;
  const sound = output.sound.address;
  let low = output.blocker.low;
  let i: usize = 0;
  while (i < <usize>count) {
    // Until the limiter has work to do, this loop calls nothing and so keeps everything in registers.
    const bound = output.limiter.envelope > 0 ? -1 : CEILING * CEILING;
    let sample: f64;
    do {
      const input = load<f64>(resampled + (i << 3));
      sample = input - low + SINGLE_FLUSH - SINGLE_FLUSH;
      low = HighPass.lowAfter(low, input, coefficient);
      store<f32>(sound + (i++ << 2), <f32>sample);
      if (!(sample * sample <= bound)) break;
    } while (i < <usize>count);
    if (sample * sample > bound) store<f32>(sound + ((i - 1) << 2), <f32>output.limiter.limit(sample));
  }
  output.blocker.low = low;
}
