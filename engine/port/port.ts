import { densityIn, REFERENCE_TUBE, ROOM } from '../elements/air.ts';

/** Of a violin's A string, in kg/s. It stands in where a resonator has no such scale of its own. Our choice. */
export const REFERENCE_STRING = 0.2;

/**
 * All that an exciter and a resonator know of each other, besides the load line of each step.
 * The exciter chooses the unit of q. A resonator is linear, so any will do.
 */
export class Port {
  /** Steps per second, and steps in each of the patch's samples. */
  rate = 0;
  oversampling = 1;

  // The exciter's side.
  /** q and f are pressure and flow, flow and pressure, or velocity and force. */
  kind: 'closed mouth' | 'open mouth' | 'string' = 'closed mouth';
  /** A paper's own units, or SI for air or for a string. */
  units: 'scaled' | 'acoustic' | 'mechanical' = 'scaled';
  /** Where it acts along a string, and over what width, as fractions of the length; and at how many points. */
  position = 0.5;
  width = 0;
  points = 1;
  /** The value of q before the start. */
  initial = 0;

  // The resonator's side.
  /** Whether it can be driven at more places than one. */
  extended = false;
  /** In steps, for the patch's own note. */
  roundTrip = 0;
  /** q over Z·f if nothing ever came back. Torsion raises it above 1. */
  impedance = 1;
  /** The wave impedance in Pa·s/m³ and in kg/s, and the air's density. */
  acousticImpedance = REFERENCE_TUBE;
  mechanicalImpedance = REFERENCE_STRING;
  density = densityIn(ROOM);
}
