// Bilbao (2009), eq 11, in differences. T is f64 for a lossless bore, whose energy is then kept to rounding error,
// and f32 with wall losses, which take thousands of times more in a step than rounding does.
//
// The bore is cut into as many stretches as a vector has lanes, and row i holds node i of each. So a node's
// neighbours lie in the same lane of the rows beside it.
import { AirColumnState } from '../../kernels/generated/records.as';

@unmanaged
export class Row {
  rise: v128;
  slope: v128;
  /** What the slopes on its two sides add to its rise. */
  left: v128;
  right: v128;

  /** Brings its slope up to date, and returns that. */
  @inline tilt<T>(rise: v128, following: v128): v128 {
    const slope = v128.add<T>(this.slope, v128.sub<T>(following, rise));
    this.slope = slope;
    return slope;
  }

  @inline push<T>(leftSlope: v128, rightSlope: v128): v128 {
    return v128.sub<T>(v128.mul<T>(this.right, rightSlope), v128.mul<T>(this.left, leftSlope)); // (11)
  }

  @inline plus(rows: i32): Row {
    return changetype<Row>(changetype<usize>(this) + <usize>rows * offsetof<Row>());
  }

  /** Where a node's value lies from the start of the field, for the first member of a row. */
  @inline static offsetOf<T>(node: i32, rows: i32): usize {
    return <usize>(node % rows) * offsetof<Row>() + <usize>(node / rows) * sizeof<T>();
  }
}

/** The wall at an even row, which bears its neighbours' losses too. */
@unmanaged
export class Wall {
  /** What the row keeps of its rise, and what the relaxations give back. */
  kept: v128;
  returned: v128;
  first: v128;
  second: v128;
  third: v128;
  fourth: v128;

  @inline static offsetOf(node: i32, rows: i32): usize {
    return <usize>((node % rows) / 2) * offsetof<Wall>() + <usize>(node / rows) * sizeof<f32>();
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
export function sweep<T>(column: AirColumnState): void {
  let row = changetype<Row>(column.packed.address);
  let wall = changetype<Wall>(column.packedWall.address);
  const end = row.plus(column.rows);
  let rise = row.rise;
  // The row after the last is the first, one lane on.
  const beyond = fromNextLane<T>(rise);
  end.rise = beyond;
  const last = end.plus(-1);
  let before = fromLaneBefore<T>(v128.add<T>(last.slope, v128.sub<T>(beyond, last.rise)));

  const decay1 = column.decays.lanes(0);
  const decay2 = column.decays.lanes(4);
  const decay3 = column.decays.lanes(8);
  const decay4 = column.decays.lanes(12);
  const weight2 = column.weights.lanes(4);
  const weight3 = column.weights.lanes(8);
  const weight4 = column.weights.lanes(12);
  do {
    const odd = row.plus(1);
    const oddRise = odd.rise;
    const slope = row.tilt<T>(rise, oddRise);
    if (sizeof<T>() === 4) {
      const first = wall.first;
      wall.first = f32x4.add(f32x4.mul(decay1, first), rise);
      const second = wall.second;
      wall.second = f32x4.add(f32x4.mul(decay2, second), f32x4.mul(weight2, rise));
      const third = wall.third;
      wall.third = f32x4.add(f32x4.mul(decay3, third), f32x4.mul(weight3, rise));
      const fourth = wall.fourth;
      wall.fourth = f32x4.add(f32x4.mul(decay4, fourth), f32x4.mul(weight4, rise));
      const remembered = f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth));
      const damped = f32x4.add(f32x4.mul(wall.kept, rise), row.push<T>(before, slope));
      row.rise = f32x4.add(damped, f32x4.mul(wall.returned, remembered));
      wall = changetype<Wall>(changetype<usize>(wall) + offsetof<Wall>());
    } else {
      row.rise = v128.add<T>(rise, row.push<T>(before, slope));
    }
    row = row.plus(2);
    rise = row.rise;
    before = odd.tilt<T>(oddRise, rise);
    odd.rise = v128.add<T>(oddRise, odd.push<T>(slope, before));
  } while (row !== end);
}
