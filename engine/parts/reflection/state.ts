import { ALLPASS } from '../../elements/allpass/state.ts';
import { CONVOLVER } from '../../elements/convolver/state.ts';
import { HIGH_PASS } from '../../elements/signals/state.ts';
import { flag, nested, real, type Declaration } from '../../kernels/declaration.ts';

export const REFLECTION: Declaration = {
  name: 'Reflection',
  version: 1,
  role: 'resonator',
  state: {
    line: nested(CONVOLVER),
    /** The function has changed, and waits for the end of a fade. */
    outdated: flag(),
    terminated: flag(),
    termination: nested(ALLPASS),
    radiation: nested(HIGH_PASS),
  },
  scratch: { impedance: real(), returning: real() },
  probes: ['qo', 'qi', 'out'],
};
