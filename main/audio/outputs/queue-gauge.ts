/** The device's clock may run this much faster than the computer's. */
const DRIFT = 1.005;
/** A stream always runs dry between starting and being fed. */
const SETTLING_MS = 300;
/** The driver and the clock may both tell of the same gap, this far apart. */
const SAME_GAP_MS = 100;
/** A device that takes nothing for so many checks has gone. They are counted, since the clock jumps after a sleep. */
const PATIENCE = { checks: 5, ms: 500 };

/** Tells from the clock when a queue has run dry, which naudiodon often misses and miniaudio never reports. */
export class QueueGauge {
  underruns = 0;
  readonly #capacityMs: number;
  #dryAt = NaN;
  #deafUntil = NaN;
  #idleChecks = 0;
  #watchdog?: NodeJS.Timeout;

  constructor(queuedSeconds: number) {
    this.#capacityMs = 1000 * queuedSeconds;
  }

  /** The device has just taken this much sound. `starved` is the driver's own report of a gap. */
  took(ms: number, now: number, starved = false): void {
    if (Number.isNaN(this.#dryAt)) {
      this.#dryAt = now + this.#capacityMs;
      this.#deafUntil = now + SETTLING_MS;
    }
    if ((starved || now > this.#dryAt) && now > this.#deafUntil) {
      this.underruns++;
      this.#deafUntil = now + SAME_GAP_MS;
    }
    // After a gap the device starts afresh, with whatever it is given.
    const left = now > this.#dryAt ? this.#capacityMs : this.#dryAt - now + DRIFT * ms;
    this.#dryAt = now + Math.min(left, this.#capacityMs);
    this.#idleChecks = 0;
  }

  watch(failed: (cause: string) => void): void {
    this.#watchdog = setInterval(() => {
      if (++this.#idleChecks === PATIENCE.checks) failed('it stopped taking sound');
    }, PATIENCE.ms);
  }

  stop(): void {
    clearInterval(this.#watchdog);
  }
}
