/** A convolver's view of its next few steps; `resonators/convolver.ts` fills it. `at` is a step times 8. */
@unmanaged
export class Line {
  /** What the older samples contribute, computed ahead. */
  ready: usize;
  /** Where the input of step 0 goes. */
  input: usize;
  /** Taps for the recent samples, by delay, and the range of them that is not zero, in bytes. */
  head: usize;
  nearest: usize;
  furthest: usize;

  @inline output(at: usize): f64 {
    let total = load<f64>(this.ready + at);
    const head = this.head;
    const now = this.input + at;
    // Oldest first, so that the sample that has only just been computed is needed last.
    for (let delay = this.furthest, nearest = this.nearest; delay >= nearest; delay -= 8) {
      total += load<f64>(head + delay) * load<f64>(now - delay);
    }
    return total;
  }

  @inline put(at: usize, sample: f64): void {
    // Rounds to zero before a decay reaches the slow subnormal numbers.
    store<f64>(this.input + at, sample + 1e-25 - 1e-25);
  }
}
