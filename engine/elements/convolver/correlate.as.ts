// out[i] += Σ taps[k]·x[i + k]. Lanes run over outputs, so each sum has one order whatever the block size.
import { GROUP } from './sizes';

export class Sums {
  /** For one group of outputs, and at least one tap. */
  @inline static addGroup(out: usize, taps: usize, length: i32, x: usize): void {
    let a = v128.load(out);
    let b = v128.load(out, 16);
    let c = v128.load(out, 32);
    let d = v128.load(out, 48);
    const end = taps + ((<usize>length) << 3);
    do {
      const weight = v128.load64_splat(taps);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(x)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(x, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(x, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(x, 48)));
      taps += 8;
      x += 8;
    } while (taps < end);
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }

  /** For a count of outputs that is a multiple of GROUP. */
  static add(out: usize, count: i32, taps: usize, length: i32, x: usize): void {
    const outEnd = out + ((<usize>count) << 3);
    for (; length >= GROUP; length -= GROUP, taps += 64, x += 64) {
      inline.always(addAlternateTaps(out, outEnd, taps, x));
      inline.always(addAlternateTaps(out, outEnd, taps + 8, x + 8));
    }
    if (length === 0) return;
    for (; out < outEnd; out += 64, x += 64) Sums.addGroup(out, taps, length, x);
  }
}

/** Four taps that lie two apart meet the same vectors of x one after another, so each vector is loaded once. */
function addAlternateTaps(out: usize, end: usize, taps: usize, x: usize): void {
  const w0 = v128.load64_splat(taps);
  const w1 = v128.load64_splat(taps, 16);
  const w2 = v128.load64_splat(taps, 32);
  const w3 = v128.load64_splat(taps, 48);
  let a = v128.load(x);
  let b = v128.load(x, 16);
  let c = v128.load(x, 32);
  do {
    const d = v128.load(x, 48);
    v128.store(out, inline.always(weighted(v128.load(out), w0, a, w1, b, w2, c, w3, d)));
    a = v128.load(x, 64);
    v128.store(out, inline.always(weighted(v128.load(out, 16), w0, b, w1, c, w2, d, w3, a)), 16);
    b = v128.load(x, 80);
    v128.store(out, inline.always(weighted(v128.load(out, 32), w0, c, w1, d, w2, a, w3, b)), 32);
    c = v128.load(x, 96);
    v128.store(out, inline.always(weighted(v128.load(out, 48), w0, d, w1, a, w2, b, w3, c)), 48);
    out += 64;
    x += 64;
  } while (out < end);
}

function weighted(
  sum: v128,
  w0: v128,
  a: v128,
  w1: v128,
  b: v128,
  w2: v128,
  c: v128,
  w3: v128,
  d: v128,
): v128 {
  const older = f64x2.add(f64x2.mul(w0, a), f64x2.mul(w1, b));
  return f64x2.add(sum, f64x2.add(older, f64x2.add(f64x2.mul(w2, c), f64x2.mul(w3, d))));
}
