import { DRAWING } from '../../elements/contact/state.ts';
import { RAMP } from '../../elements/signals/state.ts';
import { flag, nested, real, type Declaration } from '../../kernels/declaration.ts';

/** `constants.ts` gives the equations. Here time is counted in steps. */
export const VALVE: Declaration = {
  name: 'Valve',
  version: 2,
  upgrades: { 1: (saved) => ({ ...saved, confinement: 0 }) },
  role: 'exciter',
  state: {
    mouthPressure: nested(RAMP),
    drive: nested(RAMP),
    flow: nested(RAMP),
    stiffness: nested(RAMP),
    mass: real(),
    /** The resistance and the swept flow, halved for a difference over two steps. */
    damping: real(),
    sweep: real(),
    collision: real(),
    alpha: real(),
    confinement: real(),
    trapezoidal: flag(),
    /** The probe's value at rest, and its change for the whole opening. */
    restingGap: real(),
    gapUnit: real(),
    /** The part of this step's displacement that the past has decided. */
    pending: real(),
    pastDisplacement: real(),
    pastPush: real(),
    /** √|pressure drop| at the last two steps, from which the next is guessed. */
    root: real(),
    pastRoot: real(),
    /** `pending` as that root would have it. */
    roughPending: real(),
    drawing: nested(DRAWING),
  },
  derived: {
    /** The scheme's coefficients away from the lay, each over that of the newest displacement. */
    direct: real(),
    give: real(),
    fromNow: real(),
    fromPast: real(),
    fromPastPush: real(),
    leading: real(),
    compliance: real(),
    /** The mouth pressure that acts through the recursion, and what it adds to the opening and the next displacement. */
    felt: real(),
    restingOpen: real(),
    restingCoast: real(),
  },
  scratch: { displacement: real() },
  probes: ['reed'],
};
