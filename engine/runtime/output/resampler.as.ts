import { SINGLE_FLUSH } from '../../elements/signals/signals.as';
import { ResamplerState } from '../../kernels/generated/records.as';
import { copy } from '../../kernels/memory.as';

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

  /** Makes every output whose window is full, and drops the input that no later one needs. */
  private convert(output: usize): i32 {
    const last = <i64>(this.filled - this.width);
    // Places are counted in units of 1/`to` of an input sample.
    const count = last < 0 ? 0 : <i32>(((last + 1) * this.to - this.phase + this.from - 1) / this.from);
    if (this.phases === this.to) this.convertExactly(output, count);
    else this.convertBetweenRows(output, count);
    const next = <i64>count * this.from + this.phase;
    const start = <i32>(next / this.to);
    this.phase = <i32>(next % this.to);
    this.filled -= start;
    copy(this.input.address, this.input.addressOf(start), (this.filled + 1) >> 1);
    return count;
  }

  /** Outputs that lie `to` apart use the same row, so they are made four at a time. */
  private convertExactly(output: usize, count: i32): void {
    const to = this.to;
    const rowBytes = (<usize>this.stride) << 2;
    const hop = (<usize>this.from) << 2;
    const gap = (<usize>to) << 3;
    const end = output + ((<usize>count) << 3);
    for (let first = 0; first < min(to, count); first++) {
      const place = this.phase + first * this.from;
      const row = this.table.address + <usize>(place % to) * rowBytes;
      let window = this.input.addressOf(place / to);
      let at = output + ((<usize>first) << 3);
      for (; at + 3 * gap < end; at += 4 * gap, window += 4 * hop) {
        const sums = inline.always(fourDots(row, window, hop, rowBytes));
        store<f64>(at, f32x4.extract_lane(sums, 0));
        store<f64>(at + gap, f32x4.extract_lane(sums, 1));
        store<f64>(at + 2 * gap, f32x4.extract_lane(sums, 2));
        store<f64>(at + 3 * gap, f32x4.extract_lane(sums, 3));
      }
      for (; at < end; at += gap, window += hop) store<f64>(at, dot(row, window, rowBytes));
    }
  }

  private convertBetweenRows(output: usize, count: i32): void {
    const rowBytes = (<usize>this.stride) << 2;
    for (let i = 0; i < count; i++) {
      const next = <i64>i * this.from + this.phase;
      const window = this.input.addressOf(<i32>(next / this.to));
      const place = (<f64>(next % this.to) * <f64>this.phases) / <f64>this.to;
      const row = this.table.address + <usize>place * rowBytes;
      const before = dot(row, window, rowBytes);
      store<f64>(
        output + ((<usize>i) << 3),
        before + (place - floor(place)) * (dot(row + rowBytes, window, rowBytes) - before),
      );
    }
  }
}

function narrow(to: usize, from: usize, count: i32): void {
  const tiny = f64x2.splat(SINGLE_FLUSH);
  for (; count >= 2; count -= 2, to += 8, from += 16)
    v128.store64_lane(to, f32x4.demote_f64x2_zero(f64x2.sub(f64x2.add(v128.load(from), tiny), tiny)), 0);
  if (count > 0) store<f32>(to, <f32>(load<f64>(from) + SINGLE_FLUSH - SINGLE_FLUSH));
}

function eightMore(sum: v128, low: v128, high: v128, samples: usize): v128 {
  return f32x4.add(
    sum,
    f32x4.add(f32x4.mul(low, v128.load(samples)), f32x4.mul(high, v128.load(samples, 16))),
  );
}

/** The sums of the lanes of four vectors. */
function totals(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 1, 4, 5), f32x4.shuffle(a, b, 2, 3, 6, 7));
  const cd = f32x4.add(f32x4.shuffle(c, d, 0, 1, 4, 5), f32x4.shuffle(c, d, 2, 3, 6, 7));
  return f32x4.add(f32x4.shuffle(ab, cd, 0, 2, 4, 6), f32x4.shuffle(ab, cd, 1, 3, 5, 7));
}

function dot(row: usize, window: usize, bytes: usize): f64 {
  let sum = f32x4.splat(0);
  for (const end = row + bytes; row < end; row += 32, window += 32)
    sum = inline.always(eightMore(sum, v128.load(row), v128.load(row, 16), window));
  return f32x4.extract_lane(inline.always(totals(sum, sum, sum, sum)), 0);
}

/** For four windows `hop` apart. Each is rounded exactly as `dot` would, so the size of a block changes nothing. */
function fourDots(row: usize, window: usize, hop: usize, bytes: usize): v128 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = row + bytes;
  do {
    const low = v128.load(row);
    const high = v128.load(row, 16);
    a = inline.always(eightMore(a, low, high, window));
    b = inline.always(eightMore(b, low, high, window + hop));
    c = inline.always(eightMore(c, low, high, window + 2 * hop));
    d = inline.always(eightMore(d, low, high, window + 3 * hop));
    row += 32;
    window += 32;
  } while (row < end);
  return inline.always(totals(a, b, c, d));
}
