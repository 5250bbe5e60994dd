import { RAMP } from '../../elements/signals/state.ts';
import { flag, listOf, nested, real, type Declaration } from '../../kernels/declaration.ts';

export const ROSIN: Declaration = {
  name: 'Rosin',
  version: 1,
  /** The rise in temperature, the force in the hair's spring, and the last friction force, both in the units of f. */
  state: { temperature: real(), spring: real(), force: real() },
};

/** `index.ts` gives the equations. */
export const THERMAL: Declaration = {
  name: 'Thermal',
  version: 1,
  role: 'exciter',
  state: {
    points: listOf(ROSIN),
    speed: nested(RAMP),
    /** The most friction that a cold point can bear, in the units of f. */
    grip: nested(RAMP),
    cold: real(),
    hotShare: real(),
    /** 1/τg² */
    softness: real(),
    /** a over the step, b·√(w/N), and c. */
    capacity: real(),
    convection: real(),
    conduction: real(),
    /** The speed at which the rosin shears, for a unit change of f in a step. */
    creep: real(),
    /** The hair's speed for unit force beyond its spring's, and the share of that which the spring takes up in a step. */
    give: real(),
    uptake: real(),
  },
  scratch: { slip: real(), stuck: flag() },
  probes: ['stick', 'temperature', 'slipSpeed'],
};
