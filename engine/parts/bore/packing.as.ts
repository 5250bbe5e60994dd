// Between a column's state, node by node, and the rows and coefficients on which it runs.
import { AirColumnState } from '../../kernels/generated/records.as';
import { Row, Wall } from './field.as';
import {
  areaAt,
  breadthAt,
  freeMassAt,
  laterWeight,
  lossAt,
  massAt,
  promptWeight,
  rateOf,
  totalPromptWeight,
} from './masses.as';
import { RELAXATIONS } from './sizes';
import { tieHoles } from './toneholes.as';

/** An even number, so that even nodes lie in even rows. */
function rowsFor(column: AirColumnState): i32 {
  const lanes = column.wallLoss > 0 ? 4 : 2;
  return 2 * ((column.areas.length + 2 * lanes) / (2 * lanes));
}

/** The doubles that `packed` must hold, with its spare row. */
export function packedLength(column: AirColumnState): i32 {
  return ((rowsFor(column) + 1) * <i32>offsetof<Row>()) / 8;
}

export function packedWallLength(column: AirColumnState): i32 {
  return column.wallLoss > 0 ? ((rowsFor(column) / 2) * <i32>offsetof<Wall>()) / 8 : 0;
}

function packAs<T>(column: AirColumnState): void {
  const nodes = column.areas.length + 1;
  const timeStep = column.timeStep;
  const courant = column.travel * <f64>column.areas.length;
  const prompt = totalPromptWeight(column);
  let relaxed: f64 = 0;
  for (let j = 0; j < RELAXATIONS; j++) {
    column.decays.setLanes(4 * j, f32x4.splat(<f32>(1 - rateOf(j, timeStep))));
    column.weights.setLanes(4 * j, f32x4.splat(<f32>(laterWeight(j, timeStep) / laterWeight(0, timeStep))));
    relaxed += promptWeight(j, timeStep) * (2 - rateOf(j, timeStep));
  }
  const returned = laterWeight(0, timeStep);
  column.rows = rowsFor(column);
  for (let node = 0; node < nodes; node++) {
    const at = column.packed.address + Row.offsetOf<T>(node, column.rows);
    const left = areaAt(column, node - 1);
    const right = areaAt(column, node);
    const loss = lossAt(column, node);
    const yielding = 1 / (1 + loss * prompt);
    const pull = (2 * courant * courant * yielding) / breadthAt(column, node);
    store<T>(at, <T>column.rise.get(node), offsetof<Row>('rise'));
    store<T>(at, <T>column.slope.get(node), offsetof<Row>('slope'));
    store<T>(at, <T>(pull * left), offsetof<Row>('left'));
    store<T>(at, <T>(pull * right), offsetof<Row>('right'));
    if (sizeof<T>() === 8 || node % 2 === 1) continue;
    const wall = column.packedWall.address + Wall.offsetOf(node, column.rows);
    store<f32>(wall, <f32>(1 - loss * yielding * relaxed), offsetof<Wall>('kept'));
    store<f32>(wall, <f32>(loss * yielding * returned), offsetof<Wall>('returned'));
    for (let j = 0; j < RELAXATIONS; j++)
      store<f32>(wall + j * sizeof<v128>(), <f32>column.wall.get(j * nodes + node), offsetof<Wall>('first'));
  }
  column.bellOffset = <i32>Row.offsetOf<T>(column.areas.length, column.rows);
  tieHoles<T>(column);
}

/** `packed` and `packedWall` must be clear. */
export function packColumn(column: AirColumnState): void {
  if (column.wallLoss > 0) packAs<f32>(column);
  else packAs<f64>(column);
  // (18), divided through by the end node's mean area, which the paper omits.
  const mass = massAt(column, column.areas.length);
  column.bellGain = freeMassAt(column, column.areas.length) / mass;
  column.bellStiffness = (2 * column.bellSpring) / mass;
  column.bellInertia = (column.bellSpring - column.bellResistance) / mass;
  column.perRise = 0.5 / column.travel;
  column.impedance = column.perRise / massAt(column, 0);
}

function unpackAs<T>(column: AirColumnState): void {
  const nodes = column.areas.length + 1;
  for (let node = 0; node < nodes; node++) {
    const at = column.packed.address + Row.offsetOf<T>(node, column.rows);
    column.rise.set(node, <f64>load<T>(at, offsetof<Row>('rise')));
    column.slope.set(node, node < column.areas.length ? <f64>load<T>(at, offsetof<Row>('slope')) : 0);
    // An odd node takes its neighbour's wall, in case a change of grid makes it even.
    const wall = column.packedWall.address + Wall.offsetOf(node, column.rows);
    for (let j = 0; j < RELAXATIONS; j++)
      column.wall.set(
        j * nodes + node,
        sizeof<T>() === 4 ? <f64>load<f32>(wall + j * sizeof<v128>(), offsetof<Wall>('first')) : 0,
      );
  }
}

export function unpackColumn(column: AirColumnState): void {
  if (column.wallLoss > 0) unpackAs<f32>(column);
  else unpackAs<f64>(column);
}
