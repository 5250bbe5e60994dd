const CEILING = 0.98;
const RELEASE_SECONDS = 0.2;

/** Holds a sound within full scale with no delay, and leaves anything below the ceiling untouched. */
export class Limiter {
  envelope = 0;
  /** The strongest gain applied so far; 1 if it has never acted. */
  leastGain = 1;
  readonly #release: number;

  constructor(rate: number) {
    this.#release = Math.exp(-1 / (RELEASE_SECONDS * rate));
  }

  next(sample: number): number {
    const level = Math.max(Math.abs(sample), this.envelope * this.#release);
    if (level <= CEILING) {
      this.envelope = 0;
      return sample;
    }
    this.envelope = level;
    const gain = CEILING / level;
    if (gain < this.leastGain) this.leastGain = gain;
    return sample * gain;
  }
}
