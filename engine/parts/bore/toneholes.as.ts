// Each hole ties the two nodes beside it, so holes that share a node make a tridiagonal system, which is solved for
// all of them together in linear time.
import { AirColumn } from './air-column.as';
import { Row } from './field.as';
import { massAt } from './packing.as';

/** Lists the nodes that the holes touch, in order. `tieOfNode` must be clear. */
export function tieHoles<T>(column: AirColumn): void {
  const ties = column.tieOfNode;
  for (let i = 0; i < column.holes.length; i++) {
    const node = <i32>column.holes.at(i).place;
    ties.set(node, 1);
    ties.set(node + 1, 1);
  }
  let count = 0;
  for (let node = 0; node <= column.cells; node++) {
    if (ties.get(node) === 0) continue;
    const tied = column.tied.at(count);
    tied.offset = <i32>Row.offsetOf<T>(node, column.rows);
    tied.mass = massAt(column, node);
    ties.set(node, count++);
  }
  column.tiedCount = count;
  for (let i = 0; i < column.holes.length; i++) {
    const hole = column.holes.at(i);
    hole.tie = ties.get(<i32>hole.place);
    hole.left = 1 - (hole.place - floor(hole.place));
  }
  factoriseHoles(column, false);
}

/** `moves` takes the openings one step further first. */
export function factoriseHoles(column: AirColumn, moves: bool): void {
  const tied = column.tied;
  for (let i = 0; i < column.tiedCount; i++) {
    tied.at(i).pivot = tied.at(i).mass;
    tied.at(i).upper = 0;
  }
  for (let i = 0; i < column.holes.length; i++) {
    const hole = column.holes.at(i);
    if (moves) hole.opening.advance();
    hole.open = (hole.opening.value * hole.conductance) / 2;
    hole.closed = (1 - hole.opening.value) * hole.spring;
    const stiffness = hole.open + hole.closed;
    tied.at(hole.tie).pivot += stiffness * hole.left * hole.left;
    tied.at(hole.tie).upper += stiffness * hole.left * (1 - hole.left);
    tied.at(hole.tie + 1).pivot += stiffness * (1 - hole.left) * (1 - hole.left);
  }
  for (let i = 0; i < column.tiedCount; i++) {
    const node = tied.at(i);
    const coupling = node.upper;
    node.pivot = 1 / node.pivot;
    node.upper = coupling * node.pivot;
    if (coupling !== 0) tied.at(i + 1).pivot -= coupling * node.upper;
  }
}

/** Corrects the rises, which hold the update without holes. Returns the weighted change of Ψ outside the open holes. */
export function applyHoles<T>(column: AirColumn): f64 {
  const field = column.packed.address;
  const tied = column.tied;
  const holes = column.holes;
  const count = column.tiedCount;
  for (let i = 0; i < count; i++) {
    const node = tied.at(i);
    node.value = node.mass * <f64>load<T>(field + node.offset);
  }
  for (let i = 0; i < holes.length; i++) {
    const hole = holes.at(i);
    // The part of g (19b) that is known already.
    const known =
      hole.open * (2 * (hole.potential - hole.memory * hole.outsidePast) - hole.rise) -
      hole.closed * hole.rise;
    const onLeft = hole.left * known;
    const tie = hole.tie;
    tied.at(tie).value -= onLeft;
    tied.at(tie + 1).value -= known - onLeft;
  }
  for (let i = 0; i < count; i++) {
    const node = tied.at(i);
    if (node.upper !== 0) tied.at(i + 1).value -= node.upper * node.value;
  }
  let following: f64 = 0;
  for (let i = count - 1; i >= 0; i--) {
    const node = tied.at(i);
    let rise = node.value * node.pivot;
    if (node.upper !== 0) rise -= node.upper * following;
    store<T>(field + node.offset, <T>rise);
    node.value = following = rise;
  }
  let radiated: f64 = 0;
  for (let i = 0; i < holes.length; i++) {
    const hole = holes.at(i);
    const right = tied.at(hole.tie + 1).value;
    const rise = right + hole.left * (tied.at(hole.tie).value - right);
    const potential = hole.potential;
    const older = hole.outsidePast;
    const flow = hole.conductance * (potential + 0.5 * (rise - hole.rise) - hole.memory * older);
    const outside = hole.flowToOutside * flow - hole.outsideDecay * older;
    hole.potential = potential + rise;
    hole.rise = rise;
    hole.outsidePast = hole.outside;
    hole.outside = outside;
    radiated += hole.opening.value * hole.size * (outside - older);
  }
  return radiated;
}
