import { LONGEST_BLOCK } from '../../elements/convolver/sizes.ts';
import { CONVOLVER } from '../../elements/convolver/state.ts';
import { RAMP } from '../../elements/signals/state.ts';
import { doubles, flag, listOf, nested, pointer, real, type Declaration } from '../../kernels/declaration.ts';

/** The parts of a bridge's reflection that are computed by recursion. */
export const BRIDGE: Declaration = {
  name: 'Bridge',
  version: 1,
  state: {
    /** Cremer's spring and dashpot: this share of the pulse returns as an exponential tail. */
    share: real(),
    pole: real(),
    tail: real(),
    /** A light resonance, as in the 1983 Fig 15: a complex number that turns by `turn` at each step. */
    gain: real(),
    turnRe: real(),
    turnIm: real(),
    re: real(),
    im: real(),
    velocity: real(),
  },
};

export const BODY_MODES = 10;

/** A bank of band-pass resonances between the bridge force and the air. */
export const BODY: Declaration = {
  name: 'Body',
  version: 1,
  state: {
    /** How much of `out` has passed through it. */
    share: nested(RAMP),
    lastForce: real(),
    olderForce: real(),
    last: doubles(BODY_MODES),
    older: doubles(BODY_MODES),
  },
  derived: { gains: doubles(BODY_MODES), fromLast: doubles(BODY_MODES), fromOlder: doubles(BODY_MODES) },
  scratch: { drives: doubles(LONGEST_BLOCK), sums: doubles(2 * LONGEST_BLOCK) },
};

/** The four paths by which waves reach a contact point: from the two ends, or across the gaps of a wide bow. */
export const STRING_POINT: Declaration = {
  name: 'StringPoint',
  version: 1,
  state: {
    fromBridge: nested(CONVOLVER),
    fromNut: nested(CONVOLVER),
    twistFromBridge: nested(CONVOLVER),
    twistFromNut: nested(CONVOLVER),
  },
  /** Where the waves that leave it go. */
  scratch: { toBridge: pointer(), toNut: pointer(), twistToBridge: pointer(), twistToNut: pointer() },
};

/** s and s′ of the 1983 eq B14 at one end. */
export const TRANSFER: Declaration = {
  name: 'Transfer',
  version: 1,
  state: { toTwist: nested(CONVOLVER), fromTwist: nested(CONVOLVER) },
};

export const STRING: Declaration = {
  name: 'TautString',
  version: 1,
  role: 'resonator',
  state: {
    /** From the bridge to the nut. */
    contacts: listOf(STRING_POINT),
    /** At the bridge and the nut, or none. */
    transfers: listOf(TRANSFER),
    /** Y′/Y */
    torsion: nested(RAMP),
    support: nested(BRIDGE),
    body: nested(BODY),
    /** What the reflections were last made for. The period is in steps. */
    period: real(),
    position: real(),
    width: real(),
    /** They have changed, and wait for the end of a fade. */
    outdated: flag(),
  },
  /** The waves at the point that is being solved, and the main pulse from the bridge. */
  scratch: {
    fromBridge: real(),
    fromNut: real(),
    twistFromBridge: real(),
    twistFromNut: real(),
    pulse: real(),
  },
  probes: ['qo', 'qi', 'out', 'bridge', 'centre', 'bridgeVelocity'],
};
