// A bore with toneholes, on a grid in time and by transfer matrices in frequency.
import { curveAt } from '../../curves/spline.ts';
import { Complex, impedanceOf, ONE, reflectanceOf } from '../../dsp/complex.ts';
import { clamp, rounded, TWO_PI } from '../../dsp/math.ts';
import {
  densityIn,
  REFERENCE_RADIUS,
  REFERENCE_TUBE,
  ROOM,
  soundSpeedIn,
  tubeImpedance,
} from '../../elements/air.ts';
import { refinePeak } from '../../elements/resonances.ts';
import { aim, jumpFade, TICK } from '../../elements/signals/ramp.ts';
import { BoreState, type AirColumnState } from '../../kernels/generated/records.ts';
import type { Load, Resonator, Values } from '../../port/part.ts';
import type { Port } from '../../port/port.ts';
import { pack, pressuresIn, setGrid, startHoles, unpack } from './air-column.ts';
import { effectiveChimney, UNFLANGED } from './end-corrections.ts';
import {
  bellOpeningOf,
  boreSchema,
  checkBore,
  lengthOf,
  LONGEST_BORE_MM,
  pressedOf,
  slidLength,
  startOf,
  withFingering,
  type Bore,
} from './geometry.ts';
import { Grid, gridOf, radiusTable, TABLE_SIZE } from './grid.ts';
import { placeListener } from './listener.ts';
import { placeSteepening } from './steepening.ts';
import { inputImpedance } from './transfer-matrix.ts';
import { moveValves, placeValves } from './valves.ts';

/** The time that a finger takes to open or close a hole. Our choice. */
const FINGER_SECONDS = 0.02;
/** A new bore ends in a bell of this share of its length, which widens it this many times. Our choices. */
const BELL = { share: 0.1, widening: 2.5 };

const SHORTEST_NEW_MM = 40;

const grid = new Grid();

/** A hole's nonlinear resistance is this times ρ|v| over its area. We have the figure only from memory. */
const JET_LOSS = 0.6;

/** What the valves that are down add, in millimetres. */
function valvedLength(spec: Bore, fingering: number): number {
  let length = 0;
  for (let i = 0; i < spec.valves.length; i++) {
    const valve = spec.valves[i];
    if (pressedOf(spec, i, fingering) > 0.5) length += valve.length - (valve.reconnection - valve.position);
  }
  return length;
}

/** The first resonance of a plain cylinder of the same length. */
const quarterWaveOf = (spec: Bore): number =>
  (1000 * soundSpeedIn(spec)) / (4 * (slidLength(spec) + valvedLength(spec, -1)) * spec.stretch);

const openingOf = (spec: Bore, hole: number, fingering: number): number =>
  fingering >= 0 && fingering < spec.chart.length
    ? spec.chart[fingering].openings[hole]
    : spec.holes[hole].opening;

/** In millimetres: to the end, or to where the nearest open hole seems to put it. */
function soundingLength(spec: Bore, fingering: number): number {
  let length = lengthOf(spec);
  for (let i = 0; i < spec.holes.length; i++) {
    const hole = spec.holes[i];
    const opening = openingOf(spec, i, fingering);
    if (opening === 0) continue;
    // The hole's air is a mass beside that of the rest of the tube, each counted as a length of the bore.
    const own =
      (effectiveChimney(hole) * (curveAt(spec.profile, hole.position) / hole.radius) ** 2) / opening;
    const distance = hole.position - startOf(spec);
    const rest = lengthOf(spec) - distance;
    length = Math.min(length, distance + (own * rest) / (own + rest));
  }
  return (length + spec.slide + valvedLength(spec, fingering)) * spec.stretch;
}

/** An open entrance radiates as the bell does. This is its mass, in seconds times Zc. */
const mouthMass = (spec: Bore): number => (UNFLANGED.end * spec.profile[0][1]) / (1000 * soundSpeedIn(spec));
const MOUTH_CONDUCTANCE = UNFLANGED.resistance / UNFLANGED.end ** 2;

/** Fades a new profile in, and returns whether the radii have moved. */
function reshape(state: BoreState, spec: Bore, jumped: boolean, rate: number): boolean {
  const { radii, targetRadii } = state;
  if (jumped) {
    radiusTable(spec, targetRadii.resize(TABLE_SIZE));
    if (radii.length === 0) radii.assign(targetRadii.values, TABLE_SIZE);
    else state.reshaping = Math.ceil(jumpFade(rate) / TICK);
  }
  if (state.reshaping === 0) return false;
  const share = 1 / state.reshaping--;
  for (let i = 0; i < TABLE_SIZE; i++) radii.values[i] += (targetRadii.values[i] - radii.values[i]) * share;
  return true;
}

/** A hole acts almost fully when barely open, so a real finger moves evenly in the cube root of the opening. */
function moveFingers(column: AirColumnState, spec: Bore, fingering: number, rate: number): void {
  const most = TICK / (FINGER_SECONDS * rate);
  for (let i = 0; i < column.holes.length; i++) {
    const { opening } = column.holes.items[i];
    const goal = openingOf(spec, i, fingering);
    const lift = Math.cbrt(opening.target);
    const far = spec.realHoles && Math.abs(Math.cbrt(goal) - lift) > most;
    aim(opening, far ? clamp(Math.cbrt(goal), lift - most, lift + most) ** 3 : goal);
  }
  startHoles(column);
}

/** As a finger does. Returns whether it has moved. */
function moveBell(column: AirColumnState, goal: number, rate: number): boolean {
  if (column.bellOpening === goal) return false;
  const most = column.areas.length > 0 ? TICK / (FINGER_SECONDS * rate) : Infinity;
  const lift = Math.cbrt(column.bellOpening);
  column.bellOpening =
    Math.abs(Math.cbrt(goal) - lift) > most ? clamp(Math.cbrt(goal), lift - most, lift + most) ** 3 : goal;
  return true;
}

export const columnsOf = ({ column, bypasses }: BoreState): AirColumnState[] => [
  column,
  ...bypasses.items.slice(0, bypasses.length).map((bypass) => bypass.column),
];

/** Finds what lies on the packed field. */
function join(state: BoreState): void {
  state.kernels.joinValves(state.address);
  if (state.steepening.length > 0)
    state.kernels.findPickup(state.steepening.items[0].address, state.column.address);
}

function boreReflectance(spec: Bore): (hz: number) => Complex {
  const impedance = inputImpedance(spec);
  return (hz) => reflectanceOf(impedance(hz));
}

function atPort(spec: Bore, port: Port, own: Complex, hz: number): Complex {
  if (port.kind !== 'open mouth') return own;
  if (port.hasMouth) return own.scaled(-1);
  const mass = new Complex(0, TWO_PI * hz * mouthMass(spec));
  const mouth = mass.over(ONE.plus(mass.scaled(MOUTH_CONDUCTANCE)));
  return reflectanceOf(impedanceOf(own).plus(mouth)).scaled(-1);
}

/** A cylinder with a small bell, as wide as the port asks for and as long as its note. */
function start(_: string, { port, frequency }: Load): Values {
  const radius = clamp(
    rounded(REFERENCE_RADIUS * Math.sqrt(REFERENCE_TUBE / port.acousticImpedance), 3),
    2,
    30,
  );
  const waves = port.kind === 'open mouth' ? 2 : 4;
  const withLength = (millimetres: number): Bore => {
    const length = clamp(rounded(millimetres), SHORTEST_NEW_MM, LONGEST_BORE_MM);
    const profile = [
      [0, radius],
      [rounded((1 - BELL.share) * length), radius],
      [length, rounded(BELL.widening * radius)],
    ];
    return boreSchema.parse({ type: 'bore', profile });
  };
  // The bell and the walls move the resonance from that of a plain tube, by nearly the same ratio at any length.
  const plain = withLength((1000 * soundSpeedIn(ROOM)) / (waves * frequency));
  const own = boreReflectance(plain);
  const found = refinePeak((hz) => atPort(plain, port, own(hz), hz), 0.7 * frequency, 1.4 * frequency);
  return { profile: withLength((lengthOf(plain) * found.frequency) / frequency).profile };
}

export const bore: Resonator<Bore, BoreState> = {
  title: 'Bores',
  schemas: [boreSchema],
  State: BoreState,
  about: () =>
    'Webster’s equation is solved on a grid along the bore, up to a radiating bell, and toneholes open continuously (Bilbao 2009). Losses, radiating holes, valves and brassiness are our additions.',
  probes: { qo: ['outgoing wave'], qi: ['incoming wave'], out: ['radiated sound'] },
  offer(spec, port, { fingering }) {
    port.roundTrip = (2 * soundingLength(spec, fingering) * port.rate) / (1000 * soundSpeedIn(spec));
    port.acousticImpedance = tubeImpedance(spec, spec.profile[0][1]);
    port.density = densityIn(spec);
    port.soundSpeed = soundSpeedIn(spec);
  },
  update(state, spec, port, playing, changed) {
    const { column } = state;
    const reshaped = reshape(state, spec, changed.resonator && changed.shape, port.rate);
    const stopping = moveBell(column, bellOpeningOf(spec, playing.fingering), port.rate);
    const valving = moveValves(state, spec, playing.fingering, port.rate);
    if (changed.resonator || reshaped || stopping || valving) {
      gridOf(spec, state.radii.values, port.rate, playing.stretch, grid);
      grid.drag = spec.holeLosses ? (JET_LOSS * port.pascals) / (port.density * port.soundSpeed ** 2) : 0;
      placeValves(state, spec, grid, port.rate);
      placeSteepening(state, spec, grid, port);
      placeListener(state, spec, grid);
      setGrid(column, grid);
      join(state);
    }
    moveFingers(column, spec, playing.fingering, port.rate);
    state.open = port.kind === 'open mouth';
    if (state.open && !port.hasMouth) {
      state.mouthMobility = 1 / (port.rate * mouthMass(spec));
      state.mouthResistance = 1 / (MOUTH_CONDUCTANCE + state.mouthMobility / 2);
    }
    return state.reshaping > 0 || column.holesMove || stopping || valving;
  },
  store: (state) => columnsOf(state).forEach(unpack),
  rebuild(state) {
    columnsOf(state).forEach(pack);
    if (state.column.areas.length > 0) join(state);
  },
  caveat: ({ holeLosses, holes }) =>
    holeLosses && holes.some(({ opening }) => opening > 0)
      ? 'Harmonic balance leaves out the nonlinear loss in the open holes, so this solution is approximate.'
      : undefined,
  picture: ({ column }) => pressuresIn(column),
  reflectance: boreReflectance,
  atPort,
  lowest: quarterWaveOf,
  start,
  check: checkBore,
  fingerings: ({ chart }) => chart,
  stretched: (spec, stretch) => ({ ...spec, stretch: spec.stretch * stretch }),
  fingered: withFingering,
};
