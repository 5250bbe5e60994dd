import { HIGH_PASS, RAMP } from '../../elements/signals/state.ts';
import { doubles, floats, nested, real, whole, type Declaration } from '../../kernels/declaration.ts';

/** The share of the microphone's filter that is heard and its step, the coefficients, and the states of the integrators. */
const FILTER = [
  'share',
  'fade',
  'bass',
  'treble',
  'peak',
  'peakDamping',
  'peakGain',
  'peakAim',
  'bassLow',
  'trebleBand',
  'trebleLow',
  'peakBand',
  'peakLow',
];

/** Turns the probe `out` into sound. */
export const LEVEL: Declaration = {
  name: 'Level',
  version: 2,
  upgrades: {
    1: (saved) => ({ ...saved, ...Object.fromEntries(FILTER.map((name) => [name, 0])) }),
  },
  state: {
    gain: nested(RAMP),
    ...Object.fromEntries(FILTER.map((name) => [name, real()])),
  },
  scratch: { sound: doubles() },
};

/**
 * A windowed-sinc rate converter between whole numbers of hertz. It counts time in integers, so its output
 * does not depend on how the input is cut into blocks, and it shifts nothing in time: it only answers late.
 * It works in single precision, which is that of the sound that it makes.
 */
export const RESAMPLER: Declaration = {
  name: 'Resampler',
  version: 1,
  state: {
    input: floats(),
    filled: whole(),
    /** The next output's place after the window's centre, in units of 1/`to` of an input sample. */
    phase: whole(),
  },
  /** A row of the table is `width` weights, and then zeros up to `stride`. */
  derived: { from: whole(), to: whole(), width: whole(), stride: whole(), phases: whole(), table: floats() },
};

/** Holds a sound within full scale with no delay, and leaves anything below the ceiling untouched. */
export const LIMITER: Declaration = {
  name: 'Limiter',
  version: 1,
  /** `leastGain` is the strongest gain applied so far; 1 if it has never acted. */
  state: { envelope: real(), leastGain: real(1), release: real() },
};

export const OUTPUT: Declaration = {
  name: 'Output',
  version: 1,
  state: {
    resampler: nested(RESAMPLER),
    /** The end of the previous simulation's sound, which is cross-faded into the present one. */
    handover: doubles(),
    handedOver: whole(),
    blocker: nested(HIGH_PASS),
    limiter: nested(LIMITER),
  },
  scratch: { resampled: doubles(), sound: floats() },
};
