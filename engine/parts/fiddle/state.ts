import { DELAY } from '../../elements/delay/state.ts';
import { RAMP } from '../../elements/signals/state.ts';
import {
  doubles,
  flag,
  listOf,
  nested,
  real,
  type Declaration,
  type Saved,
} from '../../kernels/declaration.ts';
import { savedRecord } from '../../kernels/snapshot.ts';

/** A filter of the second order, in the transposed form, whose next output is b0 times its input plus `next`. */
export const SECTION: Declaration = {
  name: 'Section',
  version: 1,
  state: { b0: real(), b1: real(), b2: real(), a1: real(), a2: real(), next: real(), later: real() },
};

/** The waves that have left one contact point. */
export const WAKE: Declaration = {
  name: 'Wake',
  version: 1,
  state: {
    toBridge: nested(DELAY),
    toNut: nested(DELAY),
    twistToBridge: nested(DELAY),
    twistToNut: nested(DELAY),
  },
};

const steady = (value: number): Saved => savedRecord('Ramp', 1, { value, step: 0, target: value });

/** `stopping.ts` says what the delays and losses are. */
export const FIDDLE: Declaration = {
  name: 'Fiddle',
  version: 2,
  upgrades: { 1: (saved) => ({ ...saved, heardVelocity: steady(1), heardForce: steady(0) }) },
  role: 'resonator',
  state: {
    /** From the bridge to the nut. */
    wakes: listOf(WAKE),
    bridgeDelay: nested(RAMP),
    nutDelay: nested(RAMP),
    gap: nested(RAMP),
    twistBridge: nested(RAMP),
    twistNut: nested(RAMP),
    twistGap: nested(RAMP),
    torsion: nested(RAMP),
    gain: real(),
    pole: real(),
    allpass: real(),
    twistGain: real(),
    twistPole: real(),
    /** The states of those filters. */
    low: real(),
    twistLow: real(),
    firstAllpass: real(),
    secondAllpass: real(),
    thirdAllpass: real(),
    /** The body: each mode's coefficients, its last velocity and what that will become, its last two forces, and the velocity that they leave it. */
    gains: doubles(),
    fromLast: doubles(),
    fromOlder: doubles(),
    last: doubles(),
    coming: doubles(),
    lastForce: real(),
    olderForce: real(),
    coasting: real(),
    /** Its velocity for a unit force now, the string's wave impedance, and 1/(1 + direct·all that pushes back). */
    direct: real(),
    stringImpedance: real(),
    yielding: real(),
    mute: nested(SECTION),
    eliminator: nested(SECTION),
    clamped: flag(),
    /** The weights in the sound of the body's velocity and of the force on it. */
    heardVelocity: nested(RAMP),
    heardForce: nested(RAMP),
    /** For the picture. */
    period: real(),
    position: real(),
  },
  scratch: {
    fromBridge: real(),
    fromNut: real(),
    twistFromBridge: real(),
    twistFromNut: real(),
    force: real(),
    velocity: real(),
  },
  probes: ['qo', 'qi', 'out', 'bridge', 'bridgeVelocity'],
};
