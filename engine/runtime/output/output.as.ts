import { HighPass } from '../../elements/signals/signals.as';
import { LevelState, LimiterState, OutputState, ResamplerState } from '../../kernels/generated/records.as';
import { copy } from '../../kernels/memory.as';

/** No probe of a sane instrument comes near this, even in pascals. */
const BLOWN_UP: f64 = 1e8;
const CEILING: f64 = 0.98;
/** Adding and taking away this rounds values under 1e-26 to zero, far above the subnormals of single precision. */
const SINGLE_FLUSH: f64 = 1e-10;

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

export function amplify(level: LevelState, out: usize, start: i32, end: i32): void {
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
export class Resampler extends ResamplerState {
  /** Takes `count` doubles and returns how many it wrote. */
  push(samples: usize, count: i32, output: usize): i32 {
    if (this.from === this.to) {
      copy(output, samples, count);
      return count;
    }
    let written = 0;
    while (count > 0) {
      // The zeros at the end of a row reach past the window, so the input keeps that much to spare.
      const taken = min(count, this.input.length - (this.stride - this.width) - this.filled);
      narrow(this.input.addressOf(this.filled), samples, taken);
      this.filled += taken;
      samples += (<usize>taken) << 3;
      count -= taken;
      written += this.convert(output + ((<usize>written) << 3));
    }
    return written;
  }

  private convert(output: usize): i32 {
    const to = this.to;
    const wholeSteps = this.from / to;
    const remainder = this.from % to;
    const rowBytes = (<usize>this.stride) << 2;
    const exact = this.phases === to;
    const last = this.filled - this.width;
    const input = this.input.address;
    const table = this.table.address;
    let phase = this.phase;
    let start = 0;
    let written = 0;
    while (start <= last) {
      const window = input + ((<usize>start) << 2);
      const place = exact ? 0 : (<f64>phase * <f64>this.phases) / <f64>to;
      const row = exact ? phase : <i32>place;
      const weights = table + <usize>row * rowBytes;
      let value = inline.always(dot(weights, window, rowBytes));
      if (!exact) value += (place - <f64>row) * (dot(weights + rowBytes, window, rowBytes) - value);
      store<f64>(output + ((<usize>written) << 3), value);
      written++;
      start += wholeSteps;
      phase += remainder;
      if (phase >= to) {
        phase -= to;
        start++;
      }
    }
    this.phase = phase;
    this.filled -= start;
    copy(input, this.input.addressOf(start), (this.filled + 1) >> 1);
    return written;
  }
}

function narrow(to: usize, from: usize, count: i32): void {
  const tiny = f64x2.splat(SINGLE_FLUSH);
  for (; count >= 2; count -= 2, to += 8, from += 16)
    v128.store64_lane(to, f32x4.demote_f64x2_zero(f64x2.sub(f64x2.add(v128.load(from), tiny), tiny)), 0);
  if (count > 0) store<f32>(to, <f32>(load<f64>(from) + SINGLE_FLUSH - SINGLE_FLUSH));
}

function dot(a: usize, b: usize, bytes: usize): f64 {
  let low = f32x4.splat(0);
  let high = low;
  const end = a + bytes;
  do {
    low = f32x4.add(low, f32x4.mul(v128.load(a), v128.load(b)));
    high = f32x4.add(high, f32x4.mul(v128.load(a, 16), v128.load(b, 16)));
    a += 32;
    b += 32;
  } while (a < end);
  const four = f32x4.add(low, high);
  const two = f32x4.add(four, f32x4.shuffle(four, four, 2, 3, 2, 3));
  return <f64>(f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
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
    const ceiling = output.limiter.envelope > 0 ? -1 : CEILING;
    let sample: f64;
    do {
      const input = load<f64>(resampled + (i << 3));
      sample = input - low + SINGLE_FLUSH - SINGLE_FLUSH;
      low = HighPass.lowAfter(low, input, coefficient);
      store<f32>(sound + (i++ << 2), <f32>sample);
    } while (abs(sample) <= ceiling && i < <usize>count);
    if (abs(sample) > ceiling) store<f32>(sound + ((i - 1) << 2), <f32>output.limiter.limit(sample));
  }
  output.blocker.low = low;
}
