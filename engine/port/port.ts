import { densityIn, REFERENCE_TUBE, ROOM, soundSpeedIn } from '../elements/air.ts';

/** Of a violin's A string, in kg/s. It stands in where a resonator has no such scale of its own. Our choice. */
export const REFERENCE_STRING = 0.2;

/**
 * All that an exciter and a resonator know of each other, besides the load line of each step.
 * The exciter chooses the unit of q. A linear resonator takes any.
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
  /** What unit q is in pascals, for a resonator that is not quite linear. It is 0 if q has no such size. */
  pascals = 0;
  /** It brings the impedance of an open mouth itself. */
  hasMouth = false;
  /** Where it acts along a string, and over what width, as fractions of the length; and at how many points. */
  position = 0.5;
  width = 0;
  points = 1;
  /** Its width in millimetres, if it is stated so. A string then turns that into `width`. */
  widthMm = 0;
  /** The value of q before the start. */
  initial = 0;

  // The resonator's side.
  /** Whether it can be driven at more places than one. */
  extended = false;
  /** In steps, for the patch's own note. */
  roundTrip = 0;
  /** q over Z·f if nothing ever came back. Torsion raises it above 1. */
  impedance = 1;
  /** The wave impedance in Pa·s/m³ and in kg/s, and the air's density and speed of sound. */
  acousticImpedance = REFERENCE_TUBE;
  mechanicalImpedance = REFERENCE_STRING;
  density = densityIn(ROOM);
  soundSpeed = soundSpeedIn(ROOM);
}
