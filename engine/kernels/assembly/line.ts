/** Samples this recent may not have reached the cache yet, and a vector load of them would stall. */
const RECENT: usize = 3 * 8;

/** A convolver's view of its next few steps; `resonators/convolver.ts` fills it. `at` is a step times 8. */
@unmanaged
export class Line {
  /** What the older samples contribute, computed ahead. */
  ready: usize;
  /** Where the input of step 0 goes. */
  input: usize;
  /** The taps for the recent samples, oldest first, and their range of delays in bytes. `furthest` is 0 for none. */
  head: usize;
  nearest: usize;
  furthest: usize;

  @inline output(at: usize): f64 {
    let total = load<f64>(this.ready + at);
    const furthest = this.furthest;
    if (furthest === 0) return total;
    const now = this.input + at;
    const last = now - this.nearest;
    let tap = this.head;
    let sample = now - furthest;
    if (sample + 24 <= last) {
      let sum = f64x2.splat(0);
      for (const end = min(last, now - RECENT - 8) - 24; sample <= end; sample += 32, tap += 32) {
        const older = f64x2.mul(v128.load(tap), v128.load(sample));
        sum = f64x2.add(sum, f64x2.add(older, f64x2.mul(v128.load(tap, 16), v128.load(sample, 16))));
      }
      total += f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
    }
    // Oldest first, so that the sample that has only just been computed is needed last.
    for (; sample <= last; sample += 8, tap += 8) total += load<f64>(tap) * load<f64>(sample);
    return total;
  }

  @inline put(at: usize, sample: f64): void {
    // Rounds to zero before a decay reaches the slow subnormal numbers.
    store<f64>(this.input + at, sample + 1e-25 - 1e-25);
  }
}
