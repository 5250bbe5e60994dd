// Arguments of type usize are addresses of f64 arrays.
import { Line } from './line';
import { copy } from './memory';

/**
 * out[i] = Σ taps[k]·x[i + k], for a count that is a multiple of 8.
 * Lanes run over outputs, so each sum has one order whatever the block size.
 */
export function correlate(out: usize, count: i32, taps: usize, length: i32, x: usize): void {
  const tapsEnd = taps + ((<usize>length) << 3);
  for (let done = 0; done < count; done += 8, out += 64, x += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let tap = taps, at = x; tap < tapsEnd; tap += 8, at += 8) {
      const weight = v128.load64_splat(tap);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(at)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(at, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(at, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(at, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}

/** Σ a[k]·b[k], for a length that is a multiple of 4. */
export function dot(a: usize, b: usize, length: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (const end = a + ((<usize>length) << 3); a < end; a += 32, b += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a), v128.load(b)));
    high = f64x2.add(high, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  }
  const sum = f64x2.add(low, high);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** sum += a·b, for spectra stored as an even number of real parts followed by the imaginary parts. */
export function multiplySpectra(sum: usize, a: usize, b: usize, bins: i32): void {
  const imaginary = (<usize>bins) << 3;
  for (const end = sum + imaginary; sum < end; sum += 16, a += 16, b += 16) {
    const aRe = v128.load(a);
    const aIm = v128.load(a + imaginary);
    const bRe = v128.load(b);
    const bIm = v128.load(b + imaginary);
    const re = f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
    const im = f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
    v128.store(sum, f64x2.add(v128.load(sum), re));
    v128.store(sum + imaginary, f64x2.add(v128.load(sum + imaginary), im));
  }
}

/** A line's next `count` outputs, none of which may depend on an input that is still to come. */
export function pull(line: Line, out: usize, count: i32): void {
  if (line.furthest === 0) copy(out, line.ready, count);
  else
    for (let at: usize = 0, end = (<usize>count) << 3; at < end; at += 8)
      store<f64>(out + at, line.output(at));
}

/**
 * Adds up a bank of two-pole resonators, two at a time, driven by `signal` and written over it.
 * For each pair, `modes` holds the pairs: gain, first and second feedback, last and second-last output.
 */
export function resonate(signal: usize, count: i32, modes: usize, pairs: i32): void {
  for (const end = signal + ((<usize>count) << 3); signal < end; signal += 8) {
    const drive = v128.load64_splat(signal);
    let sum = f64x2.splat(0);
    for (let mode = modes, last = modes + <usize>pairs * 80; mode < last; mode += 80) {
      const before = v128.load(mode, 48);
      const fresh = f64x2.add(
        f64x2.mul(v128.load(mode), drive),
        f64x2.mul(v128.load(mode, 32), v128.load(mode, 64)),
      );
      const value = f64x2.add(fresh, f64x2.mul(v128.load(mode, 16), before));
      v128.store(mode, before, 64);
      v128.store(mode, value, 48);
      sum = f64x2.add(sum, value);
    }
    store<f64>(signal, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
}
