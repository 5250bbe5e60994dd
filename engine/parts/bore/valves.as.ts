// At a junction the pressures are equal and the flows sum to zero. Each column is stepped as if it were closed there,
// and the two nodes then take the mean of their pressures, weighted by their volumes, which is that condition exactly.
import { AirColumnState, BoreState } from '../../kernels/generated/records.as';
import { Row, sweep } from './field.as';
import { freeMassAt } from './masses.as';

function offsetIn(column: AirColumnState, node: i32): i32 {
  return <i32>(
    (column.wallLoss > 0 ? Row.offsetOf<f32>(node, column.rows) : Row.offsetOf<f64>(node, column.rows))
  );
}

/** The bypass's share of the volume at a junction. */
function shareAt(main: AirColumnState, node: i32, side: AirColumnState, end: i32, area: f64): f64 {
  const own = area * freeMassAt(side, end) * side.travel;
  return own / (own + freeMassAt(main, node) * main.travel);
}

/** Call it whenever a column has been packed. */
export function joinValves(bore: BoreState): void {
  bore.diverted = false;
  for (let i = 0; i < bore.bypasses.length; i++) {
    const bypass = bore.bypasses.at(i);
    if (bypass.area === 0) continue;
    const side = bypass.column;
    bore.diverted = true;
    bypass.fromOffset = offsetIn(bore.column, bypass.from);
    bypass.toOffset = offsetIn(bore.column, bypass.to);
    bypass.fromShare = shareAt(bore.column, bypass.from, side, 0, bypass.area);
    bypass.toShare = shareAt(bore.column, bypass.to, side, side.areas.length, bypass.area);
    bypass.toMain = bore.column.travel / side.travel;
    bypass.toSide = side.travel / bore.column.travel;
  }
}

function meet<T>(main: usize, side: usize, share: f64, toMain: f64, toSide: f64): void {
  const own = <f64>load<T>(main);
  const mean = own + share * (toMain * <f64>load<T>(side) - own);
  store<T>(main, <T>mean);
  store<T>(side, <T>(mean * toSide));
}

/** After the main column's own step. */
export function advanceValves<T>(bore: BoreState): void {
  const field = bore.column.packed.address;
  for (let i = 0; i < bore.bypasses.length; i++) {
    const bypass = bore.bypasses.at(i);
    if (bypass.area === 0) continue;
    const side = bypass.column;
    const start = side.packed.address;
    sweep<T>(side);
    meet<T>(field + bypass.fromOffset, start, bypass.fromShare, bypass.toMain, bypass.toSide);
    meet<T>(field + bypass.toOffset, start + side.bellOffset, bypass.toShare, bypass.toMain, bypass.toSide);
  }
}
