/** No probe of a sane instrument comes near this, even in pascals. */
const BLOWN_UP: f64 = 1e8;

/** How many of `count` steps come before `q` or `out` blows up. NaN counts as blown up. */
export function saneSteps(q: usize, out: usize, count: i32): i32 {
  const limit = f64x2.splat(BLOWN_UP);
  let sane = 0;
  for (; sane + 4 <= count; sane += 4, q += 32, out += 32) {
    const first = f64x2.add(f64x2.abs(v128.load(q)), f64x2.abs(v128.load(out)));
    const second = f64x2.add(f64x2.abs(v128.load(q, 16)), f64x2.abs(v128.load(out, 16)));
    if (!i64x2.all_true(v128.and(f64x2.lt(first, limit), f64x2.lt(second, limit)))) break;
  }
  for (; sane < count && abs(load<f64>(q)) + abs(load<f64>(out)) < BLOWN_UP; q += 8, out += 8) sane++;
  return sane;
}

/** Writes `from` times a gain that moves by `step` each time, and returns the gain that is reached. */
export function amplify(to: usize, from: usize, count: i32, gain: f64, step: f64): f64 {
  for (const gains = f64x2.splat(gain); step === 0 && count >= 4; count -= 4, to += 32, from += 32) {
    v128.store(to, f64x2.mul(gains, v128.load(from)));
    v128.store(to, f64x2.mul(gains, v128.load(from, 16)), 16);
  }
  for (; count > 0; count--, to += 8, from += 8, gain += step) store<f64>(to, gain * load<f64>(from));
  return gain;
}
