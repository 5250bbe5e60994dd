// What resists a node's motion: its air, the wall's losses, and at the far end the bell.
import { AirColumnState } from '../../kernels/generated/records.as';
import { RELAXATIONS } from './sizes';

/** Four relaxations that follow the √(jω) law of wall losses within 5 % from 60 Hz to 5 kHz. Our model. */
function relaxationHz(j: i32): f64 {
  return j === 0 ? 10 : j === 1 ? 200 : j === 2 ? 2000 : 20000;
}

function relaxationWeight(j: i32): f64 {
  return j === 0 ? 11.8 : j === 1 ? 26.8 : j === 2 ? 76.0 : 411.7;
}

/** The share of the way to its input that a relaxation goes in a step, by the trapezoidal rule. */
export function rateOf(j: i32, timeStep: f64): f64 {
  const angle = 2 * Math.PI * relaxationHz(j) * timeStep;
  return angle / (1 + angle / 2);
}

/** Its weight at once, before it has relaxed. */
export function promptWeight(j: i32, timeStep: f64): f64 {
  return relaxationWeight(j) * (1 - rateOf(j, timeStep) / 2);
}

/** What it remembers of a rise. */
export function laterWeight(j: i32, timeStep: f64): f64 {
  const rate = rateOf(j, timeStep);
  return promptWeight(j, timeStep) * rate * (2 - rate);
}

export function areaAt(column: AirColumnState, cell: i32): f64 {
  return cell >= 0 && cell < column.areas.length ? column.areas.get(cell) : 0;
}

/** Twice the area at a node, or the area of its one cell at an end. */
export function breadthAt(column: AirColumnState, node: i32): f64 {
  return areaAt(column, node - 1) + areaAt(column, node) + (node === 0 ? 2 * column.cavity : 0);
}

/** εk/2 times the breadth. The loss goes as the perimeter over the area. */
function ownLossAt(column: AirColumnState, node: i32): f64 {
  if (node < 0 || node > column.areas.length) return 0;
  const area = (areaAt(column, max(0, node - 1)) + areaAt(column, min(column.areas.length - 1, node))) / 2;
  return (column.wallLoss * column.timeStep * breadthAt(column, node)) / (2 * sqrt(area));
}

/**
 * εk/2 as the scheme has it. Each odd node's loss is shared between its neighbours, which halves the cost, stays
 * passive, and errs in the loss alone by as little as the grid does in the waves.
 */
export function lossAt(column: AirColumnState, node: i32): f64 {
  if (node % 2 === 1) return 0;
  const following = ownLossAt(column, node + 1) * (node + 1 === column.areas.length ? 2 : 1);
  return (ownLossAt(column, node) + (ownLossAt(column, node - 1) + following) / 2) / breadthAt(column, node);
}

export function totalPromptWeight(column: AirColumnState): f64 {
  let total: f64 = 0;
  for (let j = 0; j < RELAXATIONS; j++) total += promptWeight(j, column.timeStep);
  return total;
}

/** What multiplies Ψⁿ⁺¹ at a node, leaving out the bell. */
export function freeMassAt(column: AirColumnState, node: i32): f64 {
  const volume = breadthAt(column, node) / <f64>(2 * column.areas.length);
  return (volume * (1 + lossAt(column, node) * totalPromptWeight(column))) / (column.travel * column.travel);
}

export function massAt(column: AirColumnState, node: i32): f64 {
  return (
    freeMassAt(column, node) + (node === column.areas.length ? column.bellResistance + column.bellSpring : 0)
  );
}
