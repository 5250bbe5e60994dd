import { DelayLine } from '../../dsp/delay-line.ts';
import { flush } from '../../dsp/math.ts';
import { Ramp, TICK } from '../../dsp/ramp.ts';
import { GatedAllpass, springCoefficients } from '../../resonators/gated-allpass.ts';
import { designLoop } from './design.ts';
import type { PluckedPatch } from './schema.ts';

const MOST_DETUNERS = 8;
/** Steps over which a new reader's allpass forgets that it started empty. */
const WARM_UP = 12;
const MEASURES_A_PERIOD = 4;

/** A whole delay and an allpass for the fraction, which loses no energy. */
class Reader {
  readonly fraction = new GatedAllpass();
  whole = 0;

  start(line: DelayLine, delay: number): void {
    this.whole = Math.floor(delay - 0.5);
    const a = (1 - (delay - this.whole)) / (1 + (delay - this.whole));
    this.fraction.set('lattice', a, a);
    this.fraction.state = 0;
    for (let age = WARM_UP; age > 0; age--) this.fraction.next(line.at(this.whole + age));
  }
}

/** One string: the loop of Pierce & Van Duyne (1997), Fig 8, carrying force waves. */
export class Voice {
  readonly line = new DelayLine();
  reader = new Reader();
  oldReader = new Reader();
  readonly spring = new GatedAllpass();
  readonly detuners = Array.from({ length: MOST_DETUNERS }, () => new GatedAllpass());
  /** Falls to zero when the string is damped. */
  readonly level = new Ramp();
  excitation: Float64Array = new Float64Array(0);
  fed = 0;
  sounding = false;
  damped = false;
  key = 0;
  stretch = 1;
  delay = 0;
  /** Steps left of the cross-fade from the old reader. */
  fade = 0;
  detunerCount = 0;
  /** ε of Fig 1, or −1 when the gated allpass is in the loop instead. */
  squareShare = -1;
  gain = 1;
  zero = 0;
  pole = 0;
  lastInput = 0;
  smoothed = 0;
  /** The sum of squares of the waves in the loop, and the steps since it was measured. */
  energy = 0;
  unmeasured = 0;

  start(key: number, stretch: number): void {
    this.line.samples.fill(0);
    for (const filter of [this.spring, ...this.detuners]) filter.state = 0;
    this.fed = this.delay = this.fade = this.lastInput = this.smoothed = this.energy = this.unmeasured = 0;
    this.level.target = NaN;
    this.level.aim(1);
    this.sounding = true;
    this.damped = false;
    this.key = key;
    this.stretch = stretch;
  }

  /** Returns the period in steps. */
  tune(patch: PluckedPatch, bend: number): number {
    const { resonator } = patch;
    const { delay, period, gain, zero, pole } = designLoop(patch, this.stretch * bend);
    Object.assign(this, { gain, zero, pole, detunerCount: resonator.detuners });
    if (resonator.filter !== 'square') this.spring.set(resonator.filter, ...springCoefficients(resonator));
    this.squareShare = resonator.filter !== 'square' ? -1 : resonator.nonlinear ? resonator.epsilon : 0;
    for (const detuner of this.detuners) detuner.set('lattice', resonator.detuning, resonator.detuning);
    if (delay !== this.delay) {
      this.line.reserve(1.2 * delay + WARM_UP);
      [this.reader, this.oldReader] = [this.oldReader, this.reader];
      this.reader.start(this.line, delay);
      this.fade = this.delay === 0 ? 0 : TICK;
      this.delay = delay;
    }
    return period;
  }

  /** Brings `energy` up to date. A long string does so only a few times a period, or this would be its main cost. */
  measure(): void {
    const { line, reader } = this;
    if (this.unmeasured * MEASURES_A_PERIOD < reader.whole) return;
    let total = reader.fraction.energy + (this.squareShare < 0 ? this.spring.energy : 0);
    for (let i = 0; i < this.detunerCount; i++) total += this.detuners[i].energy;
    this.energy = total + line.sumOfSquares(reader.whole);
    this.unmeasured = 0;
  }

  /** Adds the waves that arrive at the spring and leave it. */
  addTo(arriving: Float64Array, leaving: Float64Array, start: number, end: number): void {
    const { line, reader, oldReader, excitation, squareShare, gain, zero, pole } = this;
    this.unmeasured += end - start;
    for (let i = start; i < end; i++) {
      let wave = reader.fraction.next(line.at(reader.whole));
      if (this.fade > 0)
        wave += (--this.fade / TICK) * (oldReader.fraction.next(line.at(oldReader.whole)) - wave);
      const reflected = squareShare < 0 ? this.spring.next(wave) : wave + squareShare * (wave * wave - wave);
      const lossy = gain * (reflected + zero * (this.lastInput - reflected));
      this.lastInput = reflected;
      let returning = (this.smoothed = flush(lossy + pole * (this.smoothed - lossy)));
      for (let k = 0; k < this.detunerCount; k++) returning = this.detuners[k].next(returning);
      line.push(this.fed < excitation.length ? returning + excitation[this.fed++] : returning);

      const level = this.level.next();
      arriving[i] += level * wave;
      leaving[i] += level * reflected;
    }
  }
}
