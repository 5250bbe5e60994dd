import { DRAWING } from '../../elements/contact/state.ts';
import { DELAY } from '../../elements/delay/state.ts';
import { RAMP } from '../../elements/signals/state.ts';
import { nested, real, type Declaration } from '../../kernels/declaration.ts';

/** `constants.ts` gives the equations. Here time is counted in steps. */
export const FLUE: Declaration = {
  name: 'Flue',
  version: 1,
  role: 'exciter',
  state: {
    /** The running sum of q, so that its mean over any stretch takes two readings. */
    sums: nested(DELAY),
    q: real(),
    qPast: real(),
    /** The width of the short mean, as a share of the delay, and the weight of the long one. */
    spread: real(),
    lowCut: real(),
    delay: nested(RAMP),
    sensitivity: nested(RAMP),
    offset: nested(RAMP),
    drive: nested(RAMP),
    loss: real(),
    /** The window: a resistance beside a mass, which carries `massFlow`. */
    resistance: real(),
    mobility: real(),
    massFlow: real(),
    /** The source before it is differenced, at the last step. */
    source: real(),
    /** The probes' units. */
    perQ: real(),
    halfWidth: real(),
    drawing: nested(DRAWING),
  },
  scratch: { deflection: real() },
  probes: ['velocity', 'jet'],
};
