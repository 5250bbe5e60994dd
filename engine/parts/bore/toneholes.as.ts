// Each hole ties the two nodes beside it. One that shares neither is solved by itself. Those that share a node make
// a tridiagonal system, which is solved for all of them together in linear time.
import { AirColumnState, HoleState } from '../../kernels/generated/records.as';
import { Row } from './field.as';
import { massAt } from './masses.as';

/** The flow g into it (19b) is `known` + `stiffness` times the new rise under it. */
@unmanaged
export class Hole extends HoleState {
  @inline get stiffness(): f64 {
    return this.open + this.closed;
  }

  @inline get known(): f64 {
    const rise = this.rise;
    return this.open * (2 * (this.potential - this.memory * this.outsidePast) - rise) - this.closed * rise;
  }

  /** Corrects the rises of its two nodes, and returns the rise under it. */
  @inline solveAlone<T>(field: usize): f64 {
    const left = <f64>load<T>(field + this.leftOffset);
    const right = <f64>load<T>(field + this.rightOffset);
    const free = right + this.left * (left - right);
    const flow = (this.known + this.stiffness * free) * this.share;
    store<T>(field + this.leftOffset, <T>(left - this.leftGive * flow));
    store<T>(field + this.rightOffset, <T>(right - this.rightGive * flow));
    return free - this.give * flow;
  }

  /** Ends the step, and returns the weighted change of Ψ outside. */
  @inline radiate(rise: f64): f64 {
    const potential = this.potential;
    if (this.open === 0) {
      this.potential = potential + rise;
      this.rise = rise;
      return 0;
    }
    const older = this.outsidePast;
    const flow = this.conductance * (potential + 0.5 * (rise - this.rise) - this.memory * older);
    const outside = this.flowToOutside * flow - this.outsideDecay * older;
    // The loss acts a step late, so it may never take more than the whole flow.
    const lost = min(this.drag * abs(flow), this.mostDrag) * flow;
    this.lost += lost;
    this.potential = potential + rise - lost;
    this.rise = rise;
    this.outsidePast = this.outside;
    this.outside = outside;
    return (this.sound = this.opening.value * this.size * (outside - older));
  }
}

/** Places the holes, and lists in order the nodes of those that share one. `tieOfNode` must be clear. */
export function tieHoles<T>(column: AirColumnState): void {
  const ties = column.tieOfNode;
  const holes = column.holes;
  // First it counts the holes at each node.
  for (let i = 0; i < holes.length; i++) {
    const node = <i32>holes.at(i).place;
    ties.set(node, ties.get(node) + 1);
    ties.set(node + 1, ties.get(node + 1) + 1);
  }
  for (let i = 0; i < holes.length; i++) {
    const hole = holes.at(i);
    const node = <i32>hole.place;
    hole.left = 1 - (hole.place - floor(hole.place));
    hole.leftOffset = <i32>Row.offsetOf<T>(node, column.rows);
    hole.rightOffset = <i32>Row.offsetOf<T>(node + 1, column.rows);
    hole.leftGive = hole.left / massAt(column, node);
    hole.rightGive = (1 - hole.left) / massAt(column, node + 1);
    hole.give = hole.left * hole.leftGive + (1 - hole.left) * hole.rightGive;
    hole.mostDrag = 0.5 / hole.conductance;
    hole.alone = ties.get(node) === 1 && ties.get(node + 1) === 1;
    if (!hole.alone) continue;
    ties.set(node, 0);
    ties.set(node + 1, 0);
  }
  let count = 0;
  for (let node = 0; node <= column.areas.length; node++) {
    if (ties.get(node) === 0) continue;
    const tied = column.tied.at(count);
    tied.offset = <i32>Row.offsetOf<T>(node, column.rows);
    tied.mass = massAt(column, node);
    ties.set(node, count++);
  }
  column.tiedCount = count;
  for (let i = 0; i < holes.length; i++) holes.at(i).tie = ties.get(<i32>holes.at(i).place);
  factoriseHoles(column, false);
}

/** `moves` takes the openings one step further first. */
export function factoriseHoles(column: AirColumnState, moves: bool): void {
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
    const stiffness = hole.stiffness;
    hole.share = 1 / (1 + stiffness * hole.give);
    if (hole.alone) continue;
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
export function applyHoles<T>(column: AirColumnState): f64 {
  if (column.tiedCount > 0) solveTied<T>(column);
  const field = column.packed.address;
  const holes = column.holes;
  let radiated: f64 = 0;
  for (let i = 0, count = holes.length; i < count; i++) {
    const hole = holes.at(i);
    let rise: f64;
    if (hole.alone) {
      rise = hole.solveAlone<T>(field);
    } else {
      const right = column.tied.at(hole.tie + 1).value;
      rise = right + hole.left * (column.tied.at(hole.tie).value - right);
    }
    radiated += hole.radiate(rise);
  }
  return radiated;
}

function solveTied<T>(column: AirColumnState): void {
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
    if (hole.alone) continue;
    const known = hole.known;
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
}
