import { HIGH_PASS } from '../../elements/signals/state.ts';
import { doubles, nested, real, type Declaration } from '../../kernels/declaration.ts';

/** The lists have an entry for each mode, and are padded to an even length. */
export const MODES: Declaration = {
  name: 'Modes',
  version: 1,
  role: 'resonator',
  state: {
    /** Each mode's complex amplitude at the next step, if nothing drives it then. */
    re: doubles(),
    im: doubles(),
    /** What a step multiplies an amplitude by, and what it adds for unit f. */
    turnRe: doubles(),
    turnIm: doubles(),
    gainRe: doubles(),
    gainIm: doubles(),
    qh: real(),
    impedance: real(),
    radiation: nested(HIGH_PASS),
  },
  probes: ['qo', 'qi', 'out'],
};
