import { HIGH_PASS, RAMP } from '../../elements/signals/state.ts';
import {
  doubles,
  flag,
  floats,
  integers,
  listOf,
  nested,
  real,
  whole,
  type Declaration,
} from '../../kernels/declaration.ts';
import { RELAXATIONS } from './sizes.ts';
import { savedArray } from '../../kernels/snapshot.ts';

/** Bilbao's tonehole (2009, eq 19), with radiation added. */
export const HOLE: Declaration = {
  name: 'Hole',
  version: 2,
  upgrades: { 1: (saved) => ({ ...saved, drag: 0, lost: 0 }) },
  state: {
    /** Distance from the entrance in cells. */
    place: real(),
    /** φ */
    opening: nested(RAMP),
    /** When open, the flow is conductance·(mean Ψ inside − memory·Ψ outside two steps ago). */
    conductance: real(),
    memory: real(),
    /** When closed, g is spring times the second difference of Ψ. */
    spring: real(),
    /** The new Ψ outside is flowToOutside·flow − outsideDecay·(Ψ outside two steps ago). */
    flowToOutside: real(),
    outsideDecay: real(),
    /** Its radius over the bell's, by which their sounds are weighed. */
    size: real(),
    /** A step takes drag·flow·|flow| of Ψ for the nonlinear loss, and `lost` is all that has been taken. */
    drag: real(),
    lost: real(),
    /** Ψ under the hole, less what is lost, and its last rise, and Ψ outside. */
    potential: real(),
    rise: real(),
    outside: real(),
    outsidePast: real(),
  },
  derived: {
    /** The interpolation weight of its left node, and that node's place among the tied ones. */
    left: real(),
    tie: whole(),
    /** Whether it shares no node with another hole, and where its nodes' rises lie in the packed field, in bytes. */
    alone: flag(),
    leftOffset: whole(),
    rightOffset: whole(),
    /** How far unit flow into it lowers the rise at each node and under it, and the share of a flow that is left. */
    leftGive: real(),
    rightGive: real(),
    give: real(),
    share: real(),
    mostDrag: real(),
    /** The conductance and the spring, weighted by φ. */
    open: real(),
    closed: real(),
  },
  /** While it is open, what it last added to the column's sound. */
  scratch: { sound: real() },
};

/** A node of holes that share one: one row of a tridiagonal system. */
export const TIED_NODE: Declaration = {
  name: 'TiedNode',
  version: 1,
  state: {},
  derived: {
    /** Where its rise lies in the packed field, in bytes. */
    offset: whole(),
    /** What multiplies Ψⁿ⁺¹ here without the holes. */
    mass: real(),
    /** Of the LDLᵀ factors: the multiplier to the next row, and the reciprocal of the pivot. */
    upper: real(),
    pivot: real(),
  },
  scratch: { value: real() },
};

/**
 * Webster's equation for Ψ on a grid, by the scheme of Bilbao (2009), eqs 11 and 18, with half cells at both ends.
 * The field is held as its differences, which single precision can bear.
 */
export const AIR_COLUMN: Declaration = {
  name: 'AirColumn',
  version: 3,
  upgrades: { 1: (saved) => ({ ...saved, bellOpening: 1 }), 2: (saved) => ({ ...saved, cavity: 0 }) },
  state: {
    /** k in seconds, and γk. */
    timeStep: real(),
    travel: real(),
    /** S at each cell's middle. */
    areas: doubles(),
    /** ε of the wall's losses where S is 1, or 0 for none. */
    wallLoss: real(),
    /** The closed volume at the entrance, in cells. */
    cavity: real(),
    /** Eq 18: α₁S/2k and α₂S/2. */
    bellOpening: real(1),
    bellResistance: real(),
    bellSpring: real(),
    /** At each node: Ψⁿ − Ψⁿ⁻¹, and how far Ψⁿ⁻¹ at the next node exceeds its own. */
    rise: doubles(),
    slope: doubles(),
    /** Each relaxation at every node, one relaxation after another. */
    wall: doubles(),
    /** Ψⁿ at the bell. */
    bellPotential: real(),
    holes: listOf(HOLE),
    holesMove: flag(),
    clock: whole(),
  },
  derived: {
    /** The field and its coefficients as `field.as.ts` lays them out. While it runs, this is the true one. */
    packed: doubles(),
    packedWall: doubles(),
    rows: whole(),
    bellOffset: whole(),
    bellGain: real(),
    bellStiffness: real(),
    bellInertia: real(),
    /** Of each relaxation: what it keeps in a step, and its weight over the first one's, in four lanes. */
    decays: floats(4 * RELAXATIONS),
    weights: floats(4 * RELAXATIONS),
    /** Of the load line at the entrance. */
    impedance: real(),
    /** 1/2γk, which turns a rise over two steps into a pressure. */
    perRise: real(),
    tied: listOf(TIED_NODE),
    tiedCount: whole(),
  },
  /** `radiated` is the pressure at the bell, with the open holes' share. */
  scratch: { radiated: real(), tieOfNode: integers() },
};

export const BYPASS: Declaration = {
  name: 'Bypass',
  version: 1,
  state: {
    column: nested(AIR_COLUMN),
    pressed: real(),
    /** Its open area, where the bore's entrance has 1. At 0 it is not computed. */
    area: real(),
    /** The main column's nodes at its two ends. */
    from: whole(),
    to: whole(),
  },
  derived: {
    /** Where those nodes lie in the packed field, and its share of the volume at each. */
    fromOffset: whole(),
    toOffset: whole(),
    fromShare: real(),
    toShare: real(),
    /** Between its own rises and the main column's. */
    toMain: real(),
    toSide: real(),
  },
};

export const STEEPENING: Declaration = {
  name: 'Steepening',
  version: 1,
  state: {
    /** The cell at which the outgoing wave is taken, and its steps from there to the bell. */
    cell: whole(),
    delay: whole(),
    /** The steps by which unit pressure arrives early, and by which the last sample did. */
    advance: real(),
    /** What `advance` is on its way to. A jump in it would be a click. */
    targetAdvance: real(),
    early: real(),
    /** Rings: the plain wave, its integral, and the integral of the steepened one. */
    pressures: doubles(),
    sums: doubles(),
    gained: doubles(),
    clock: whole(),
    /** The steepened integral where the last sample arrives, and its excess over the plain one at the last output. */
    integral: real(),
    excess: real(),
    /** What lets it out. */
    flare: nested(HIGH_PASS),
    bell: nested(HIGH_PASS),
    gain: real(),
  },
  derived: { nearOffset: whole(), farOffset: whole() },
};

/** Someone far away, whom the holes and the bell reach at different times. */
export const LISTENER: Declaration = {
  name: 'Listener',
  version: 1,
  state: {
    /** The steps by which sound from the entrance and from the bell is late, and what they are on their way to. */
    entranceLag: real(),
    bellLag: real(),
    targetEntranceLag: real(),
    targetBellLag: real(),
    /** A ring of the sound that is still to arrive. */
    arriving: doubles(),
    clock: whole(),
  },
};

export const BORE: Declaration = {
  name: 'Bore',
  version: 3,
  upgrades: {
    1: (saved) => ({ ...saved, bypasses: savedArray([]), steepening: savedArray([]) }),
    2: (saved) => ({ ...saved, listener: savedArray([]) }),
  },
  role: 'resonator',
  state: {
    column: nested(AIR_COLUMN),
    bypasses: listOf(BYPASS),
    /** One, or none if the wave does not steepen. */
    steepening: listOf(STEEPENING),
    /** One, or none if the holes and the bell are heard in step. */
    listener: listOf(LISTENER),
    /** The radius at evenly spaced points, and the ticks until it has reached a new profile. */
    radii: doubles(),
    targetRadii: doubles(),
    reshaping: whole(),
    /** An open entrance radiates as the bell does: a resistance beside a mass, which carries `mouthFlow`. */
    open: flag(),
    mouthResistance: real(),
    mouthMobility: real(),
    mouthFlow: real(),
  },
  derived: { diverted: flag() },
  scratch: { impedance: real(), qh: real() },
  probes: ['qo', 'qi', 'out'],
};
