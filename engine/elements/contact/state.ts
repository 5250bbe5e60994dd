import { doubles, flag, listOf, nested, real, whole, type Declaration } from '../../kernels/declaration.ts';
import { RAMP } from '../signals/state.ts';

/** One row of a curve. See `pieces.ts`. */
export const PIECE = {
  name: 'Piece',
  version: 1,
  state: {
    kind: real(),
    from: real(),
    to: real(),
    origin: real(),
    c0: real(),
    c1: real(),
    c2: real(),
    c3: real(),
  },
} satisfies Declaration;

/** A point on a curve, and the index of the piece that it is on. */
export const JUNCTION: Declaration = {
  name: 'Junction',
  version: 1,
  state: { q: real(), f: real(), piece: whole() },
};

export const CONTACT_POINT: Declaration = {
  name: 'ContactPoint',
  version: 1,
  state: { current: nested(JUNCTION), previous: nested(JUNCTION) },
};

/** A curve that is played: F(q) = scale·C(q − shift), with C cross-faded when it is redrawn. */
export const CONTACT: Declaration = {
  name: 'Contact',
  version: 1,
  state: {
    shift: nested(RAMP),
    scale: nested(RAMP),
    curve: doubles(),
    previousCurve: doubles(),
    /** The weight of the previous curve. */
    fade: real(),
    fadeStep: real(),
    points: listOf(CONTACT_POINT),
    /** The curve has changed, and perhaps jumped, and waits for the end of a fade. */
    outdated: flag(),
    jumped: flag(),
  },
};

/** A drawn curve that fades in over an exciter's own law, and out again. */
export const DRAWING: Declaration = {
  name: 'Drawing',
  version: 1,
  state: { contact: nested(CONTACT), share: real(NaN), shareStep: real() },
};
