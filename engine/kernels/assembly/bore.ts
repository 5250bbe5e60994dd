// The whole step of Bilbao's (2009) reed instrument: grid, bell, holes and reed.
import { Reed } from './beating-reed';
import { applyHoles, factoriseHoles } from './toneholes';
import { webster, websterWithLoss } from './webster';

/** An inaudible slow square wave of flow keeps a silent bore away from subnormal numbers. */
const WHISPER = 1e-25;

/** Addresses and counts, which `resonators/bore/air-column.ts` gives again before each run. */
@unmanaged
class Grid {
  /** Of node 0 in each field. */
  next: usize;
  now: usize;
  past: usize;
  weights: usize;
  /** Zero for a lossless bore. */
  losses: usize;
  wallStates: usize;
  poles: usize;
  holes: usize;
  holesEnd: usize;
  rows: usize;
  rowsEnd: usize;
  holesMove: i32;
  nodes: i32;
  /** The last node's offset in bytes. */
  bell: usize;
}

@unmanaged
class Column {
  centre: f64;
  bellGain: f64;
  bellPast: f64;
  /** 1/2γk, which turns a change of Ψ over two steps into a pressure. */
  perChange: f64;
  impedance: f64;
  /** Ψ_t/γ at the bell, with the open holes' share. */
  radiated: f64;
  /** What one scaled unit is in the probes' units. */
  pressureUnit: f64;
  flowUnit: f64;
  gapUnit: f64;
  restingGap: f64;
  clock: u32;

  /** Updates the field as if no flow came in, and returns the pressure at the entrance. */
  @inline advance(grid: Grid, next: usize, now: usize, past: usize): f64 {
    const weights = grid.weights;
    const nodes = grid.nodes;
    const centre = this.centre;
    if (grid.losses === 0) inline.always(webster(next, now, past, weights, nodes, centre));
    else websterWithLoss(next, now, past, weights, nodes, centre, grid.losses, grid.wallStates, grid.poles);
    const bell = grid.bell;
    store<f64>(next + bell, this.bellGain * load<f64>(next + bell) + this.bellPast * load<f64>(past + bell)); // (18)
    let outside: f64 = 0;
    if (grid.holes !== grid.holesEnd) {
      if (grid.holesMove) factoriseHoles(grid.holes, grid.holesEnd, grid.rows, grid.rowsEnd, true);
      outside = applyHoles(grid.holes, grid.holesEnd, grid.rows, grid.rowsEnd, next, now, past); // (19)
    }
    this.radiated = (load<f64>(next + bell) - load<f64>(past + bell) + outside) * this.perChange;
    return (load<f64>(next) - load<f64>(past)) * this.perChange; // (14)
  }
}

/** The addresses of the probes, and of the noise that multiplies the flow. */
@unmanaged
class Signals {
  q: usize;
  f: usize;
  outgoing: usize;
  incoming: usize;
  out: usize;
  gap: usize;
  noise: usize;
}

/** Takes `count` steps, and writes them to the signals from index `start`. The three fields take turns. */
export function blowBore(
  column: Column,
  grid: Grid,
  reed: Reed,
  signals: Signals,
  start: i32,
  count: i32,
): void {
  let next = grid.next;
  let now = grid.now;
  let past = grid.past;
  const injection = column.impedance / column.perChange;
  for (let at = (<usize>start) << 3, end = (<usize>(start + count)) << 3; at < end; at += 8) {
    store<f64>(signals.gap + at, column.restingGap + column.gapUnit * reed.y);
    const qh = column.advance(grid, next, now, past);
    const u = reed.solve(qh, column.impedance, load<f64>(signals.noise + at)); // (17)
    const whisper = ++column.clock & 256 ? -WHISPER : WHISPER;
    store<f64>(next, load<f64>(next) + injection * (u + whisper));

    const p = qh + column.impedance * u; // (16)
    const unit = column.pressureUnit;
    store<f64>(signals.q + at, p * unit);
    store<f64>(signals.f + at, u * column.flowUnit);
    store<f64>(signals.outgoing + at, 0.5 * unit * (p + u));
    store<f64>(signals.incoming + at, 0.5 * unit * (p - u));
    store<f64>(signals.out + at, column.radiated * unit);

    const spare = past;
    past = now;
    now = next;
    next = spare;
  }
}

export function advanceColumn(column: Column, grid: Grid): f64 {
  return column.advance(grid, grid.next, grid.now, grid.past);
}

export function setColumn(
  column: Column,
  centre: f64,
  bellGain: f64,
  bellPast: f64,
  travel: f64,
  impedance: f64,
): void {
  column.centre = centre;
  column.bellGain = bellGain;
  column.bellPast = bellPast;
  column.perChange = 0.5 / travel;
  column.impedance = impedance;
}

export function setUnits(column: Column, pressure: f64, flow: f64, gap: f64, restingGap: f64): void {
  column.pressureUnit = pressure;
  column.flowUnit = flow;
  column.gapUnit = gap;
  column.restingGap = restingGap;
}
