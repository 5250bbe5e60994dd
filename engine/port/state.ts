import { BLOCK } from '../elements/signals/ramp.ts';
import { NOISE } from '../elements/signals/state.ts';
import { doubles, nested, real, type Declaration } from '../kernels/declaration.ts';

export const PORT: Declaration = {
  name: 'Port',
  version: 1,
  state: {
    turbulence: nested(NOISE),
    /** The kernels carry f as Z·f, in the units of q. This is 1/Z, which gives the probe its own. */
    flowUnit: real(1),
  },
  scratch: { imposed: doubles(), flows: doubles(BLOCK) },
  probes: ['q', 'f'],
};
