/**
 * The load line q = q_h + Z·f that the resonator offers at one step, and the exciter's answer.
 * These are fields rather than arguments, because V8 may box numbers that are passed or returned.
 */
export class Port {
  qh = 0;
  impedance = 1;
  /** Multiplies the exciter's strength for this step: its noise. */
  modulation = 1;
  f = 0;
}
