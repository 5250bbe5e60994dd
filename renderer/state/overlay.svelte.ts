import type { Impedance } from '../../engine/elements/from-impedance.ts';

class Overlay {
  /** A measured impedance that is drawn beside the model's. */
  measured: Impedance | undefined = $state.raw();
}

export const overlay = new Overlay();
