// Starting and tuning one string. Its step is `step.as.ts`.
import { setAllpass, springCoefficient } from '../../elements/allpass/allpass.ts';
import { oversampledCoefficient } from '../../elements/allpass/spring.ts';
import { reserveDelay } from '../../elements/delay/delay.ts';
import { aim, TICK } from '../../elements/signals/ramp.ts';
import type { VoiceState } from '../../kernels/generated/records.ts';
import { designLoop, LoopDesign } from './design.ts';
import type { PluckedPatch } from './schema.ts';
import { MOST_DETUNERS } from './state.ts';

const design = new LoopDesign();

export function startVoice(voice: VoiceState, key: number, stretch: number): void {
  voice.line.samples.clear();
  voice.spring.held = 0;
  for (let k = 0; k < MOST_DETUNERS; k++) voice.detuners.items[k].held = 0;
  voice.fed =
    voice.delay =
    voice.fade =
    voice.lastInput =
    voice.smoothed =
    voice.energy =
    voice.unmeasured =
      0;
  voice.level.target = NaN;
  aim(voice.level, 1);
  voice.sounding = true;
  voice.damped = false;
  voice.key = key;
  voice.stretch = stretch;
}

/** Returns the period in steps. */
export function tuneVoice(voice: VoiceState, patch: PluckedPatch, bend: number): number {
  const { resonator, oversampling } = patch;
  const { delay, period, gain, zero, pole } = designLoop(patch, voice.stretch * bend, design);
  voice.gain = gain;
  voice.zero = zero;
  voice.pole = pole;
  voice.squareShare = resonator.filter !== 'square' ? -1 : resonator.nonlinear ? resonator.epsilon : 0;
  if (resonator.filter !== 'square') {
    const a1 = springCoefficient(resonator, 'a1', oversampling);
    setAllpass(voice.spring, resonator.filter, a1, springCoefficient(resonator, 'a2', oversampling));
  }
  voice.detunerCount = resonator.detuners;
  const detuning = oversampledCoefficient(resonator.detuning, oversampling);
  for (let k = 0; k < MOST_DETUNERS; k++) setAllpass(voice.detuners.items[k], 'lattice', detuning, detuning);
  if (delay !== voice.delay) {
    reserveDelay(voice.line, voice.kernels.readerReach(delay));
    voice.kernels.readAt(voice.address, delay, TICK);
  }
  return period;
}

/** Whether all of the pluck has gone in. */
export const isReleased = (voice: VoiceState): boolean => voice.fed === voice.excitation.length;
