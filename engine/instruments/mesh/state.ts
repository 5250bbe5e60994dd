import { HIGH_PASS } from '../../elements/signals/state.ts';
import { flag, floats, integers, nested, real, whole, type Declaration } from '../../kernels/declaration.ts';

/** A rectilinear digital waveguide mesh whose rim reflects through gated allpass filters. */
export const MESH: Declaration = {
  name: 'Mesh',
  version: 1,
  state: {
    /** Four planes, which `waveguide-mesh.ts` lays out. */
    waves: floats(),
    /** 1 after an odd number of steps. */
    parity: whole(),
    /** For each link through the rim: its lattice's state, and its previous input. */
    held: floats(),
    inputs: floats(),
    gain: real(1),
    a1: real(),
    a2: real(),
    /** The zero of a low-pass filter in the rim, from 0 to ½. */
    smoothing: real(),
  },
  derived: {
    /** The index of the first junction, the distance between rows, and how many junctions are scattered. */
    margin: whole(),
    stride: whole(),
    junctions: whole(),
    /** From a junction's index to its four arriving waves, after an even number of steps and then after an odd one. */
    slots: integers(8),
    /** The index of each rim link's wave, likewise. */
    evenLinks: integers(),
    oddLinks: integers(),
  },
};

export const PLATE: Declaration = {
  name: 'Plate',
  version: 1,
  state: {
    mesh: nested(MESH),
    radiation: nested(HIGH_PASS),
    /** Junctions. */
    pickup: whole(-1),
    oldPickup: whole(),
    struck: whole(),
    /** The weight of the old pickup. */
    pickupFade: real(),
    /** The mallet's push is a raised cosine over `contact` steps. */
    contact: whole(),
    elapsed: whole(),
    force: real(),
    /** The velocity that unit force gives a junction in a step. A finer mesh has lighter junctions. */
    mobility: real(1),
    stored: real(),
    awake: flag(),
    damped: flag(),
  },
  probes: ['q', 'f', 'qo', 'qi', 'out', 'energy'],
};
