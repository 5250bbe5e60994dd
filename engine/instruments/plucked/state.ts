import { ALLPASS } from '../../elements/allpass/state.ts';
import { DELAY } from '../../elements/delay/state.ts';
import { HIGH_PASS, RAMP } from '../../elements/signals/state.ts';
import { doubles, flag, listOf, nested, real, whole, type Declaration } from '../../kernels/declaration.ts';

/** Beyond this many, the quietest string is damped. The spare voices give it time to fade. */
export const RINGING = 12;
const SPARE = 4;
export const MOST_DETUNERS = 8;

/** A whole delay and an allpass for the fraction, which loses no energy. */
export const READER: Declaration = {
  name: 'Reader',
  version: 1,
  state: { fraction: nested(ALLPASS), whole: whole() },
};

/** One string: the loop of Pierce & Van Duyne (1997), Fig 8, carrying force waves. */
export const VOICE: Declaration = {
  name: 'Voice',
  version: 1,
  state: {
    line: nested(DELAY),
    reader: nested(READER),
    oldReader: nested(READER),
    /** Steps left of the cross-fade from the old reader, and how many it lasts. */
    fade: whole(),
    fadeSteps: whole(),
    spring: nested(ALLPASS),
    /** ε of Fig 1, or −1 when the gated allpass is in the loop instead. */
    squareShare: real(-1),
    detuners: listOf(ALLPASS, MOST_DETUNERS),
    detunerCount: whole(),
    /** The loss filter of `design.ts`, and its memory. */
    gain: real(1),
    zero: real(),
    pole: real(),
    lastInput: real(),
    smoothed: real(),
    /** Falls to zero when the string is damped. */
    level: nested(RAMP),
    excitation: doubles(),
    fed: whole(),
    sounding: flag(),
    damped: flag(),
    key: whole(),
    stretch: real(1),
    delay: real(),
    /** The sum of squares of the waves in the loop, and the steps since it was measured. */
    energy: real(),
    unmeasured: whole(),
  },
};

export const PLUCKED: Declaration = {
  name: 'Plucked',
  version: 1,
  state: {
    voices: listOf(VOICE, RINGING + SPARE),
    radiation: nested(HIGH_PASS),
    /** Pitch bend and vibrato, as a stretch. */
    bend: real(1),
    stored: real(),
  },
  scratch: { arriving: doubles(), leaving: doubles() },
  probes: ['q', 'f', 'qo', 'qi', 'out', 'energy'],
};
