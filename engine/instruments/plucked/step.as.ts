import { FLUSH } from '../../elements/signals/signals.as';
import { Numbers } from '../../kernels/arrays.as';
import { PluckedState, VoiceState } from '../../kernels/generated/records.as';

/** Steps over which a new reader's allpass forgets that it started empty. */
const WARM_UP = 12;
const MEASURES_A_PERIOD = 4;

@unmanaged
export class Voice extends VoiceState {
  /** Adds the waves that arrive at the spring and leave it. */
  addTo(arriving: Numbers<f64>, leaving: Numbers<f64>, start: i32, end: i32): void {
    const line = this.line;
    const squareShare = this.squareShare;
    this.unmeasured += end - start;
    for (let at = start; at < end; at++) {
      let wave = this.reader.fraction.next(line.at(this.reader.whole));
      if (this.fade > 0) {
        const old = this.oldReader.fraction.next(line.at(this.oldReader.whole));
        wave += (<f64>--this.fade / <f64>this.fadeSteps) * (old - wave);
      }
      const reflected = squareShare < 0 ? this.spring.next(wave) : wave + squareShare * (wave * wave - wave);
      const lossy = this.gain * (reflected + this.zero * (this.lastInput - reflected));
      this.lastInput = reflected;
      let returning = lossy + this.pole * (this.smoothed - lossy) + FLUSH - FLUSH;
      this.smoothed = returning;
      for (let k = 0; k < this.detunerCount; k++) returning = this.detuners.at(k).next(returning);
      line.push(this.fed < this.excitation.length ? returning + this.excitation.get(this.fed++) : returning);

      const level = this.level.next();
      arriving.set(at, arriving.get(at) + level * wave);
      leaving.set(at, leaving.get(at) + level * reflected);
    }
  }
}

/** The length of delay line that a reader at this delay needs. */
export function readerReach(delay: f64): f64 {
  return 1.2 * delay + WARM_UP;
}

/** Starts a reader at a new delay, and cross-fades to it from the one before, if there was one. */
export function readAt(voice: Voice, delay: f64, fadeSteps: i32): void {
  const reader = voice.reader;
  const old = voice.oldReader;
  old.whole = reader.whole;
  old.fraction.held = reader.fraction.held;
  old.fraction.tune(reader.fraction.a1, reader.fraction.a2);
  reader.whole = <i32>floor(delay - 0.5);
  const fraction = delay - <f64>reader.whole;
  const a = (1 - fraction) / (1 + fraction);
  reader.fraction.tune(a, a);
  reader.fraction.held = 0;
  for (let age = WARM_UP; age > 0; age--) reader.fraction.next(voice.line.at(reader.whole + age));
  voice.fade = voice.delay === 0 ? 0 : fadeSteps;
  voice.fadeSteps = fadeSteps;
  voice.delay = delay;
}

/** Brings `energy` up to date. A long string does so only a few times a period, or this would be its main cost. */
export function measureVoice(voice: Voice): void {
  const reader = voice.reader;
  if (voice.unmeasured * MEASURES_A_PERIOD < reader.whole) return;
  let total = reader.fraction.energy + (voice.squareShare < 0 ? voice.spring.energy : 0);
  for (let k = 0; k < voice.detunerCount; k++) total += voice.detuners.at(k).energy;
  for (let age = reader.whole; age > 0; age--) total += voice.line.at(age) * voice.line.at(age);
  voice.energy = total;
  voice.unmeasured = 0;
}

export function ringStrings(state: PluckedState, start: i32, end: i32): void {
  for (let at = start; at < end; at++) {
    state.arriving.set(at, 0);
    state.leaving.set(at, 0);
  }
  for (let i = 0; i < state.voices.length; i++)
    if (state.voices.at(i).sounding) state.voices.at(i).addTo(state.arriving, state.leaving, start, end);
  for (let at = start; at < end; at++) {
    const arriving = state.arriving.get(at);
    const leaving = state.leaving.get(at);
    state.q.report(at, arriving + leaving); // (3)
    state.f.report(at, arriving - leaving); // (2)
    state.qo.report(at, leaving);
    state.qi.report(at, arriving);
    state.out.report(at, state.radiation.next(arriving));
    state.energy.report(at, state.stored);
  }
}
