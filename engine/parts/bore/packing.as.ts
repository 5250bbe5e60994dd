// Between a column's state, node by node, and the rows and coefficients on which it runs.
import { AirColumn } from './air-column.as';
import { Row, Wall } from './field.as';
import { RELAXATIONS } from './sizes';
import { tieHoles } from './toneholes.as';

/** Four relaxations that follow the √(jω) law of wall losses within 5 % from 60 Hz to 5 kHz. Our model. */
function relaxationHz(j: i32): f64 {
  return j === 0 ? 10 : j === 1 ? 200 : j === 2 ? 2000 : 20000;
}

function relaxationWeight(j: i32): f64 {
  return j === 0 ? 11.8 : j === 1 ? 26.8 : j === 2 ? 76.0 : 411.7;
}

/** The share of the way to its input that a relaxation goes in a step, by the trapezoidal rule. */
function rateOf(j: i32, timeStep: f64): f64 {
  const angle = 2 * Math.PI * relaxationHz(j) * timeStep;
  return angle / (1 + angle / 2);
}

/** Its weight at once, before it has relaxed. */
function promptWeight(j: i32, timeStep: f64): f64 {
  return relaxationWeight(j) * (1 - rateOf(j, timeStep) / 2);
}

/** What it remembers of a rise. */
function laterWeight(j: i32, timeStep: f64): f64 {
  const rate = rateOf(j, timeStep);
  return promptWeight(j, timeStep) * rate * (2 - rate);
}

function areaAt(column: AirColumn, cell: i32): f64 {
  return cell >= 0 && cell < column.cells ? column.areas.get(cell) : 0;
}

/** Twice the area at a node, or the area of its one cell at an end. */
function breadthAt(column: AirColumn, node: i32): f64 {
  return areaAt(column, node - 1) + areaAt(column, node);
}

/** εk/2 times the breadth. The loss goes as the perimeter over the area. */
function ownLossAt(column: AirColumn, node: i32): f64 {
  if (node < 0 || node > column.cells) return 0;
  const area = (areaAt(column, max(0, node - 1)) + areaAt(column, min(column.cells - 1, node))) / 2;
  return (column.wallLoss * column.timeStep * breadthAt(column, node)) / (2 * sqrt(area));
}

/**
 * εk/2 as the scheme has it. Each odd node's loss is shared between its neighbours, which halves the cost, stays
 * passive, and errs in the loss alone by as little as the grid does in the waves.
 */
function lossAt(column: AirColumn, node: i32): f64 {
  if (node % 2 === 1) return 0;
  const following = ownLossAt(column, node + 1) * (node + 1 === column.cells ? 2 : 1);
  return (ownLossAt(column, node) + (ownLossAt(column, node - 1) + following) / 2) / breadthAt(column, node);
}

function totalPromptWeight(column: AirColumn): f64 {
  let total: f64 = 0;
  for (let j = 0; j < RELAXATIONS; j++) total += promptWeight(j, column.timeStep);
  return total;
}

/** What multiplies Ψⁿ⁺¹ at a node, leaving out the bell. */
function freeMassAt(column: AirColumn, node: i32): f64 {
  const volume = breadthAt(column, node) / <f64>(2 * column.cells);
  return (volume * (1 + lossAt(column, node) * totalPromptWeight(column))) / (column.travel * column.travel);
}

export function massAt(column: AirColumn, node: i32): f64 {
  return freeMassAt(column, node) + (node === column.cells ? column.bellResistance + column.bellSpring : 0);
}

/** An even number, so that even nodes lie in even rows. */
function rowsFor(column: AirColumn): i32 {
  const lanes = column.lossy ? 4 : 2;
  return 2 * ((column.cells + 2 * lanes) / (2 * lanes));
}

/** The doubles that `packed` must hold, with its spare row. */
export function packedLength(column: AirColumn): i32 {
  return ((rowsFor(column) + 1) * <i32>offsetof<Row>()) / 8;
}

export function packedWallLength(column: AirColumn): i32 {
  return column.lossy ? ((rowsFor(column) / 2) * <i32>offsetof<Wall>()) / 8 : 0;
}

function packAs<T>(column: AirColumn): void {
  const nodes = column.cells + 1;
  const timeStep = column.timeStep;
  const courant = column.travel * <f64>column.cells;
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
    const pull = (2 * courant * courant * yielding) / (left + right);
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
  column.bellOffset = <i32>Row.offsetOf<T>(column.cells, column.rows);
  tieHoles<T>(column);
}

/** `packed` and `packedWall` must be clear. */
export function packColumn(column: AirColumn): void {
  if (column.lossy) packAs<f32>(column);
  else packAs<f64>(column);
  // (18), divided through by the end node's mean area, which the paper omits.
  const mass = massAt(column, column.cells);
  column.bellGain = freeMassAt(column, column.cells) / mass;
  column.bellStiffness = (2 * column.bellSpring) / mass;
  column.bellInertia = (column.bellSpring - column.bellResistance) / mass;
  column.perRise = 0.5 / column.travel;
  column.impedance = column.perRise / massAt(column, 0);
}

function unpackAs<T>(column: AirColumn): void {
  const nodes = column.cells + 1;
  for (let node = 0; node < nodes; node++) {
    const at = column.packed.address + Row.offsetOf<T>(node, column.rows);
    column.rise.set(node, <f64>load<T>(at, offsetof<Row>('rise')));
    column.slope.set(node, node < column.cells ? <f64>load<T>(at, offsetof<Row>('slope')) : 0);
    // An odd node takes its neighbour's wall, in case a change of grid makes it even.
    const wall = column.packedWall.address + Wall.offsetOf(node, column.rows);
    for (let j = 0; j < RELAXATIONS; j++)
      column.wall.set(
        j * nodes + node,
        sizeof<T>() === 4 ? <f64>load<f32>(wall + j * sizeof<v128>(), offsetof<Wall>('first')) : 0,
      );
  }
}

export function unpackColumn(column: AirColumn): void {
  if (column.lossy) unpackAs<f32>(column);
  else unpackAs<f64>(column);
}
