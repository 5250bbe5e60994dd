// Bilbao's toneholes (2009, eq 19), with radiation added. Each hole ties the two nodes beside it, so holes that
// share a node make a tridiagonal system, which is solved for all of them together in linear time.
import { HOLE_SIZE, ROW_SIZE } from '../layout';

const HOLE_BYTES: usize = HOLE_SIZE * 8;
const ROW_BYTES: usize = ROW_SIZE * 8;

/** A grid node that some hole touches. */
@unmanaged
class Row {
  /** What multiplies Ψⁿ⁺¹ here without the holes. */
  mass: f64;
  /** Of the LDLᵀ factors: the multiplier to the next row, and the reciprocal of the pivot. */
  upper: f64;
  pivot: f64;
  rightSide: f64;
  /** The node's offset in bytes. */
  node: usize;

  @inline get following(): Row {
    return changetype<Row>(changetype<usize>(this) + ROW_BYTES);
  }
}

@unmanaged
class Hole {
  /** The interpolation weight of its left node. */
  left: f64;
  /** φ */
  opening: f64;
  openingStep: f64;
  /** When open, the flow is conductance·(mean Ψ inside − memory·Ψ outside two steps ago). */
  conductance: f64;
  memory: f64;
  /** When closed, g is spring times the second difference of Ψ. */
  spring: f64;
  /** Those two, weighted by φ. */
  open: f64;
  closed: f64;
  /** The new Ψ outside is flowToOutside·flow − outsideDecay·(Ψ outside two steps ago). */
  flowToOutside: f64;
  outsideDecay: f64;
  outside: f64;
  outsidePast: f64;
  size: f64;
  /** Ψⁿ⁻¹ under the hole. */
  before: f64;
  /** The offsets in bytes of its left node's row, and of that node. */
  row: usize;
  node: usize;

  @inline under(field: usize): f64 {
    return this.left * load<f64>(field + this.node) + (1 - this.left) * load<f64>(field + this.node, 8);
  }
}

export function placeRow(row: Row, node: i32, mass: f64): void {
  row.node = 8 * node;
  row.mass = mass;
}

/** Outside the hole, the flow is a·Ψⁿ⁺¹ + b·Ψⁿ⁻¹: the radiation condition of eq 9, centred in time. */
export function placeHole(
  hole: Hole,
  row: i32,
  place: f64,
  inertance: f64,
  spring: f64,
  a: f64,
  b: f64,
  size: f64,
): void {
  hole.row = <usize>row * ROW_BYTES;
  hole.node = 8 * <i32>place;
  hole.left = 1 - (place - floor(place));
  hole.conductance = 1 / (inertance + 1 / (2 * a));
  hole.memory = (1 - b / a) / 2;
  hole.flowToOutside = 1 / a;
  hole.outsideDecay = b / a;
  hole.spring = spring;
  hole.size = size;
}

export function aimHole(hole: Hole, opening: f64, step: f64): void {
  hole.opening = opening;
  hole.openingStep = step;
}

/** `moves` takes the openings one step further first. */
export function factoriseHoles(
  holes: usize,
  holesEnd: usize,
  rows: usize,
  rowsEnd: usize,
  moves: bool,
): void {
  for (let at = rows; at < rowsEnd; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    row.pivot = row.mass;
    row.upper = 0;
  }
  for (let at = holes; at < holesEnd; at += HOLE_BYTES) {
    const hole = changetype<Hole>(at);
    if (moves) hole.opening += hole.openingStep;
    hole.open = (hole.opening * hole.conductance) / 2;
    hole.closed = (1 - hole.opening) * hole.spring;
    const stiffness = hole.open + hole.closed;
    const row = changetype<Row>(rows + hole.row);
    row.pivot += stiffness * hole.left * hole.left;
    row.upper += stiffness * hole.left * (1 - hole.left);
    row.following.pivot += stiffness * (1 - hole.left) * (1 - hole.left);
  }
  for (let at = rows; at < rowsEnd; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    const coupling = row.upper;
    row.pivot = 1 / row.pivot;
    row.upper = coupling * row.pivot;
    if (coupling !== 0) row.following.pivot -= coupling * row.upper;
  }
}

/** Corrects `next`, which holds the update without holes. Returns the weighted change of Ψ outside the open holes. */
export function applyHoles(
  holes: usize,
  holesEnd: usize,
  rows: usize,
  rowsEnd: usize,
  next: usize,
  now: usize,
  past: usize,
): f64 {
  for (let at = rows; at < rowsEnd; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    row.rightSide = row.mass * load<f64>(next + row.node);
  }
  for (let at = holes; at < holesEnd; at += HOLE_BYTES) {
    const hole = changetype<Hole>(at);
    const before = (hole.before = hole.under(past));
    // The part of g (19b) that is known already.
    const known =
      hole.open * (before - 2 * hole.memory * hole.outsidePast) +
      hole.closed * (before - 2 * hole.under(now));
    const row = changetype<Row>(rows + hole.row);
    row.rightSide -= hole.left * known;
    row.following.rightSide -= (1 - hole.left) * known;
  }
  for (let at = rows; at < rowsEnd; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    if (row.upper !== 0) row.following.rightSide -= row.upper * row.rightSide;
  }
  for (let at = rowsEnd - ROW_BYTES; at >= rows; at -= ROW_BYTES) {
    const row = changetype<Row>(at);
    let value = row.rightSide * row.pivot;
    if (row.upper !== 0) value -= row.upper * load<f64>(next + row.node, 8);
    store<f64>(next + row.node, value);
  }
  let radiated: f64 = 0;
  for (let at = holes; at < holesEnd; at += HOLE_BYTES) {
    const hole = changetype<Hole>(at);
    const older = hole.outsidePast;
    const flow = hole.conductance * (0.5 * (hole.under(next) + hole.before) - hole.memory * older);
    hole.outsidePast = hole.outside;
    hole.outside = hole.flowToOutside * flow - hole.outsideDecay * older;
    radiated += hole.opening * hole.size * (hole.outside - older);
  }
  return radiated;
}

/** The energy of a hole that does not radiate. */
export function holeEnergy(hole: Hole, now: usize, past: usize): f64 {
  const newer = hole.under(now);
  const older = hole.under(past);
  return (hole.open * (newer * newer + older * older) + hole.closed * (newer - older) * (newer - older)) / 2;
}
