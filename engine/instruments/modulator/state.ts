import { ALLPASS } from '../../elements/allpass/state.ts';
import { RAMP } from '../../elements/signals/state.ts';
import { flag, nested, real, type Declaration } from '../../kernels/declaration.ts';

/** Phases are in cycles. */
export const MODULATOR: Declaration = {
  name: 'Modulator',
  version: 1,
  state: {
    filter: nested(ALLPASS),
    level: nested(RAMP),
    depth: nested(RAMP),
    square: flag(),
    oversampling: real(1),
    inputPhase: real(),
    inputStep: real(),
    sweepPhase: real(),
    sweepStep: real(),
  },
  probes: ['q', 'f', 'qo', 'qi', 'out'],
};
