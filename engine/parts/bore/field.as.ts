// Bilbao (2009), eq 11, in differences. T is f64 for a lossless bore, whose energy is then kept to rounding error,
// and f32 with wall losses, which take thousands of times more in a step than rounding does.
//
// The bore is cut into as many stretches as a vector has lanes, and row i holds node i of each. So a node's
// neighbours lie in the same lane of the rows beside it.
import { AirColumn } from './air-column.as';

@unmanaged
export class Row {
  rise: v128;
  slope: v128;
  /** What the slopes on its two sides add to its rise. */
  left: v128;
  right: v128;
  /** The rest are only there with wall losses: what it keeps of its rise, and what the relaxations give back. */
  kept: v128;
  returned: v128;
  first: v128;
  second: v128;
  third: v128;
  fourth: v128;

  @inline push<T>(leftSlope: v128, rightSlope: v128): v128 {
    return v128.sub<T>(v128.mul<T>(this.right, rightSlope), v128.mul<T>(this.left, leftSlope)); // (11)
  }

  @inline static bytes<T>(): usize {
    return sizeof<T>() === 4 ? offsetof<Row>() : offsetof<Row>('kept');
  }

  /** Where a node's value lies from the start of the field, for the first member of a row. */
  @inline static offsetOf<T>(node: i32, rows: i32): usize {
    return <usize>(node % rows) * Row.bytes<T>() + <usize>(node / rows) * sizeof<T>();
  }
}

function fromNextLane<T>(values: v128): v128 {
  const zero = f64x2.splat(0);
  return sizeof<T>() === 4 ? f32x4.shuffle(values, zero, 1, 2, 3, 4) : f64x2.shuffle(values, zero, 1, 2);
}

function fromLaneBefore<T>(values: v128): v128 {
  const zero = f64x2.splat(0);
  return sizeof<T>() === 4 ? f32x4.shuffle(zero, values, 3, 4, 5, 6) : f64x2.shuffle(zero, values, 1, 2);
}

/** Brings the slopes up to date, and replaces each rise by the next, as if there were no ends and no holes. */
export function sweep<T>(column: AirColumn): void {
  const bytes = Row.bytes<T>();
  const start = column.packed.address;
  const end = start + <usize>column.rows * bytes;
  let rise = changetype<Row>(start).rise;
  // The row after the last is the first, one lane on.
  const beyond = fromNextLane<T>(rise);
  changetype<Row>(end).rise = beyond;
  const last = changetype<Row>(end - bytes);
  let before = fromLaneBefore<T>(v128.add<T>(last.slope, v128.sub<T>(beyond, last.rise)));

  const decay1 = v128.splat<T>(<T>column.decays.get(0));
  const decay2 = v128.splat<T>(<T>column.decays.get(1));
  const decay3 = v128.splat<T>(<T>column.decays.get(2));
  const decay4 = v128.splat<T>(<T>column.decays.get(3));
  const weight2 = v128.splat<T>(<T>column.weights.get(1));
  const weight3 = v128.splat<T>(<T>column.weights.get(2));
  const weight4 = v128.splat<T>(<T>column.weights.get(3));
  for (let at = start; at < end; at += bytes) {
    const row = changetype<Row>(at);
    const following = v128.load(at, sizeof<T>() === 4 ? offsetof<Row>() : offsetof<Row>('kept'));
    const slope = v128.add<T>(row.slope, v128.sub<T>(following, rise));
    row.slope = slope;
    if (sizeof<T>() === 4) {
      const first = row.first;
      row.first = v128.add<T>(v128.mul<T>(decay1, first), rise);
      const second = row.second;
      row.second = v128.add<T>(v128.mul<T>(decay2, second), v128.mul<T>(weight2, rise));
      const third = row.third;
      row.third = v128.add<T>(v128.mul<T>(decay3, third), v128.mul<T>(weight3, rise));
      const fourth = row.fourth;
      row.fourth = v128.add<T>(v128.mul<T>(decay4, fourth), v128.mul<T>(weight4, rise));
      const remembered = v128.add<T>(v128.add<T>(first, second), v128.add<T>(third, fourth));
      const damped = v128.add<T>(v128.mul<T>(row.kept, rise), row.push<T>(before, slope));
      row.rise = v128.add<T>(damped, v128.mul<T>(row.returned, remembered));
    } else {
      row.rise = v128.add<T>(rise, row.push<T>(before, slope));
    }
    before = slope;
    rise = following;
  }
}
