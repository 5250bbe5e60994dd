import { CONTACT } from '../../elements/contact/state.ts';
import { nested, real, type Declaration } from '../../kernels/declaration.ts';

export const CURVE: Declaration = {
  name: 'Curve',
  version: 1,
  role: 'exciter',
  /** `closingDrop` is the pressure drop that shuts the reed, by which the probe gives its opening. */
  state: { contact: nested(CONTACT), closingDrop: real(1) },
  probes: ['reed'],
};
