import { DRAWING } from '../../elements/contact/state.ts';
import { DELAY } from '../../elements/delay/state.ts';
import { RAMP } from '../../elements/signals/state.ts';
import { nested, type Declaration } from '../../kernels/declaration.ts';

export const JET: Declaration = {
  name: 'Jet',
  version: 1,
  role: 'exciter',
  state: {
    past: nested(DELAY),
    /** In steps. */
    delay: nested(RAMP),
    scale: nested(RAMP),
    h: nested(RAMP),
    k: nested(RAMP),
    l: nested(RAMP),
    drawing: nested(DRAWING),
  },
};
