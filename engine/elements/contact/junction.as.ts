import { JunctionState, PieceState } from '../../kernels/generated/records.as';
import { CUBIC, pieceValue, QUADRATIC, VERTICAL } from './piece-kinds';

const NEWTON_STEPS = 200;
/** Below this slope of the load line, dividing by it would lose digits. */
const LEAST_SLOPE = 1e-3;

@unmanaged
export class Piece extends PieceState {
  /** By its bits, which leaves the floating-point units to the solver. */
  @inline is(kind: f64): bool {
    return reinterpret<i64>(this.kind) === reinterpret<i64>(kind);
  }

  valueAt(q: f64): f64 {
    return pieceValue(this.kind, q - this.origin, this.c0, this.c1, this.c2, this.c3);
  }
}

/** A quadratic piece, for two load lines at once. */
class Parabola {
  /** The root of a·s² + 2·half·s + reach at which g rises, in whichever form does not cancel. */
  @inline static root(a: v128, half: v128, reach: v128, rising: bool): v128 {
    const root = f64x2.sqrt(f64x2.sub(f64x2.mul(half, half), f64x2.mul(a, reach)));
    return rising ? f64x2.div(f64x2.neg(reach), f64x2.add(half, root)) : f64x2.div(f64x2.sub(root, half), a);
  }

  @inline static value(s: v128, c0: v128, c1: v128, c2: v128): v128 {
    return f64x2.add(c0, f64x2.mul(s, f64x2.add(c1, f64x2.mul(s, c2))));
  }
}

/** An array of doubles, read as rows. */
@unmanaged
export class Pieces {
  address: usize;
  doubles: i32;

  @inline get length(): i32 {
    return (8 * this.doubles) / PieceState.BYTES;
  }

  @inline at(index: i32): Piece {
    return changetype<Piece>(this.address + <usize>(index * PieceState.BYTES));
  }
}

/**
 * Where a curve f = F(q) meets the load line q = q_h + Z·f, under the hysteresis rule of McIntyre,
 * Schumacher & Woodhouse (1983, section II C): keep to one intersection as long as it lasts, and never
 * take a middle one.
 *
 * Along the curve, g = q − Z·f must equal q_h, and the middle intersections are those where g falls. So the
 * rule is a walk: from the last point, go the way that brings g towards q_h, and stop at the first crossing.
 */
@unmanaged
export class Junction extends JunctionState {
  @inline isStuck(curve: Pieces): bool {
    return curve.at(this.piece).is(VERTICAL);
  }

  /** Puts the point at `q` or, to keep a bow sticking, on the vertical segment nearest to it. */
  place(curve: Pieces, q: f64, stuck: bool, f: f64): void {
    let holder = 0;
    while (holder + 1 < curve.length && curve.at(holder).to < q) holder++;
    this.moveTo(holder, q, curve.at(holder).valueAt(q));
    for (let i = 0, nearest = Infinity; stuck && i < curve.length; i++) {
      const piece = curve.at(i);
      if (piece.kind !== VERTICAL || abs(piece.from - q) >= nearest) continue;
      nearest = abs(piece.from - q);
      this.moveTo(i, piece.from, f);
    }
  }

  @inline solve(curve: Pieces, qh: f64, z: f64): f64 {
    const f = this.meeting(curve.at(this.piece), qh, z);
    if (!isNaN(f)) return f;
    this.walk(curve, qh, z);
    return this.f;
  }

  /**
   * Solves two steps at a time for as long as the point stays on a quadratic piece, and returns the first step that it
   * left. Each gives scale·F(q − shift), rounded just as `solve` rounds it.
   */
  @inline slideInPairs(
    curve: Pieces,
    qh: usize,
    shift: f64,
    z: f64,
    scale: f64,
    flows: usize,
    at: i32,
    end: i32,
  ): i32 {
    const piece = curve.at(this.piece);
    z *= scale;
    const half = 0.5 * (1 - z * piece.c1);
    if (!piece.is(QUADRATIC) || half <= 0 || at + 1 >= end) return at;
    const a = f64x2.splat(-z * piece.c2);
    const base = f64x2.splat(piece.origin - z * piece.c0);
    const origin = f64x2.splat(piece.origin);
    const from = f64x2.splat(piece.from);
    const to = f64x2.splat(piece.to);
    const c0 = f64x2.splat(piece.c0);
    const c1 = f64x2.splat(piece.c1);
    const c2 = f64x2.splat(piece.c2);
    do {
      const offset = (<usize>at) << 3;
      const reach = f64x2.sub(base, f64x2.sub(v128.load(qh + offset), f64x2.splat(shift)));
      const s = Parabola.root(a, f64x2.splat(half), reach, true);
      const q = f64x2.add(origin, s);
      const f = Parabola.value(s, c0, c1, c2);
      v128.store(flows + offset, f64x2.mul(f64x2.splat(scale), f));
      if (i64x2.bitmask(v128.and(f64x2.ge(q, from), f64x2.le(q, to))) !== 3) break;
      this.slideTo(f64x2.extract_lane(q, 1), f64x2.extract_lane(f, 1));
      at += 2;
    } while (at + 1 < end);
    return at;
  }

  @inline moveTo(piece: i32, q: f64, f: f64): void {
    this.piece = piece;
    this.slideTo(q, f);
  }

  @inline private slideTo(q: f64, f: f64): f64 {
    this.q = q;
    this.f = f;
    return f;
  }

  private walk(curve: Pieces, qh: f64, z: f64): void {
    const start = this.piece;
    const direction = this.q - z * this.f < qh ? 1 : -1;
    for (let i = start; i >= 0 && i < curve.length; i += direction) {
      const piece = curve.at(i);
      this.piece = i;
      if (i !== start && !isNaN(this.meeting(piece, qh, z))) return;
      // Rounding can put a crossing in the crack between two pieces; it then belongs on their join.
      const entry = this.slideToEnd(piece, -direction, z) - qh;
      const exit = this.slideToEnd(piece, direction, z) - qh;
      if (<f64>direction * exit < 0) continue;
      if (abs(entry) < abs(exit)) this.slideToEnd(piece, -direction, z);
      return;
    }
    this.f = NaN;
  }

  /** Moves the point to the left (−1) or right (+1) end of a piece, and returns g there. */
  private slideToEnd(piece: Piece, side: i32, z: f64): f64 {
    const q = side < 0 ? piece.from : piece.to;
    const f = piece.kind === VERTICAL ? (side < 0 ? piece.c0 : piece.c1) : piece.valueAt(q);
    return q - z * this.slideTo(q, f);
  }

  /**
   * Moves the point to the piece's stable intersection and returns its f, or NaN if there is none.
   * A bowed string's next step waits for this, so whatever does not depend on q_h is worked out first.
   */
  @inline private meeting(piece: Piece, qh: f64, z: f64): f64 {
    if (piece.is(VERTICAL)) {
      // The limits are tested on Z·f, so that the branches need not wait for the division.
      const push = piece.from - qh;
      if (!(push < z * piece.c0)) return NaN;
      return push >= z * piece.c1 ? this.slideTo(piece.from, push * (1 / z)) : NaN;
    }
    if (piece.is(CUBIC)) return this.cubicMeeting(piece, qh, z);
    const origin = piece.origin;
    const c0 = piece.c0;
    const c1 = piece.c1;
    const reach = origin - z * c0 - qh;
    let s: f64;
    let f: f64;
    if (piece.is(QUADRATIC)) {
      const half = 0.5 * (1 - z * c1);
      const root = Parabola.root(f64x2.splat(-z * piece.c2), f64x2.splat(half), f64x2.splat(reach), half > 0);
      s = f64x2.extract_lane(root, 0);
      f = f64x2.extract_lane(
        Parabola.value(root, f64x2.splat(c0), f64x2.splat(c1), f64x2.splat(piece.c2)),
        0,
      );
    } else {
      // Of a hyperbola's two roots, the one further from the pole is stable.
      let root = sqrt(reach * reach - 4 * z * c1);
      if (!(origin > piece.to)) root = -root;
      s = -0.5 * (reach + root);
      // The product of the roots is z·c₁, so the other root gives c₁/s without waiting for a division.
      f = z > LEAST_SLOPE ? c0 + (reach - root) * (0.5 / z) : c0 - c1 / s;
    }
    const q = origin + s;
    if (!(q >= piece.from)) return NaN;
    return q <= piece.to ? this.slideTo(q, f) : NaN;
  }

  /** With no inflection, Newton's method from any stable point either closes in on the root or proves it absent. */
  private cubicMeeting(piece: Piece, qh: f64, z: f64): f64 {
    const low = piece.from - piece.origin;
    const high = piece.to - piece.origin;
    const g0 = piece.origin - qh - z * piece.c0;
    const g1 = 1 - z * piece.c1;
    const g2 = -z * piece.c2;
    const g3 = -z * piece.c3;
    let s = min(max(this.q - piece.origin, low), high);
    if (g1 + s * (2 * g2 + 3 * s * g3) <= 0) s = 2 * g2 + 3 * g3 * (low + high) > 0 ? high : low;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const slope = g1 + s * (2 * g2 + 3 * s * g3);
      if (!(slope > 0)) return NaN;
      const correction = (g0 + s * (g1 + s * (g2 + s * g3))) / slope;
      const next = min(max(s - correction, low), high);
      if (abs(correction) <= 1e-12 * (abs(s) + abs(g0)))
        return this.slideTo(piece.origin + next, piece.valueAt(piece.origin + next));
      if (next === s) return NaN;
      s = next;
    }
    return NaN;
  }
}
