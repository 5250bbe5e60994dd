import { CONTACT } from '../../elements/contact/state.ts';
import { doubles, flag, nested, real, type Declaration } from '../../kernels/declaration.ts';

export const FRICTION: Declaration = {
  name: 'Friction',
  version: 2,
  upgrades: { 1: (saved) => ({ ...saved, speed: 0 }) },
  role: 'exciter',
  state: {
    contact: nested(CONTACT),
    /** Torsion that is absorbed at once adds this to the load line's slope: the 1983 eq B15 and Fig 10. */
    shear: real(),
    onString: flag(),
    /** The speed that an accelerating bow has got to. */
    speed: real(),
    /** The bow force over its final value, less one, and its decay a step. */
    excess: real(),
    excessDecay: real(),
    /** The values of v_h at which the bow releases and captures the string. */
    release: real(),
    capture: real(),
  },
  /** The coefficient of friction at each of SLIP_SPEEDS, kept only while those limits are read. */
  derived: { sliding: doubles() },
  probes: ['stick', 'vh', 'vRelease', 'vCapture'],
};
