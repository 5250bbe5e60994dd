import { CUBIC, HYPERBOLA, PIECE_SIZE, QUADRATIC, VERTICAL } from '../layout';

const PIECE_BYTES: i32 = PIECE_SIZE * 8;
const NEWTON_STEPS = 200;
const LEAST_SLOPE = 1e-3;

/** See `exciters/pieces.ts`. No piece has an inflection, so none meets a straight line stably more than once. */
@unmanaged
class Piece {
  kind: f64;
  from: f64;
  to: f64;
  origin: f64;
  c0: f64;
  c1: f64;
  c2: f64;
  c3: f64;

  valueAt(q: f64): f64 {
    const s = q - this.origin;
    return this.kind === HYPERBOLA
      ? this.c0 - this.c1 / s
      : this.c0 + s * (this.c1 + s * (this.c2 + s * this.c3));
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
export class Junction {
  q: f64;
  f: f64;
  pieces: usize;
  bytes: i32;
  /** The offset of the piece that the point is on. */
  at: i32;
  stuck: i32;

  @inline piece(at: i32): Piece {
    return changetype<Piece>(this.pieces + at);
  }

  /** Puts the point at `q` or, to keep a bow sticking, on the vertical segment nearest to it. */
  place(q: f64, stuck: bool, f: f64): void {
    this.at = 0;
    while (this.at + PIECE_BYTES < this.bytes && this.piece(this.at).to < q) this.at += PIECE_BYTES;
    this.moveTo(this.at, q, this.piece(this.at).valueAt(q), false);
    for (let at = 0, nearest = Infinity; stuck && at < this.bytes; at += PIECE_BYTES) {
      const piece = this.piece(at);
      if (piece.kind !== VERTICAL || abs(piece.from - q) >= nearest) continue;
      nearest = abs(piece.from - q);
      this.moveTo(at, piece.from, f, true);
    }
  }

  @inline solve(qh: f64, z: f64): f64 {
    const f = this.meeting(this.at, qh, z);
    if (!isNaN(f)) return f;
    this.walk(qh, z);
    return this.f;
  }

  private walk(qh: f64, z: f64): void {
    const start = this.at;
    const direction = this.q - z * this.f < qh ? 1 : -1;
    for (let at = start; at >= 0 && at < this.bytes; at += direction * PIECE_BYTES) {
      if (at !== start && !isNaN(this.meeting(at, qh, z))) return;
      // Rounding can put a crossing in the crack between two pieces; it then belongs on their join.
      const entry = this.moveToEnd(at, -direction, z) - qh;
      const exit = this.moveToEnd(at, direction, z) - qh;
      if (<f64>direction * exit < 0) continue;
      if (abs(entry) < abs(exit)) this.moveToEnd(at, -direction, z);
      return;
    }
    this.f = NaN;
  }

  /** Moves the point to the left (−1) or right (+1) end of a piece, and returns g there. */
  private moveToEnd(at: i32, side: i32, z: f64): f64 {
    const piece = this.piece(at);
    const q = side < 0 ? piece.from : piece.to;
    const vertical = piece.kind === VERTICAL;
    this.moveTo(at, q, vertical ? (side < 0 ? piece.c0 : piece.c1) : piece.valueAt(q), vertical);
    return q - z * this.f;
  }

  @inline private moveTo(at: i32, q: f64, f: f64, stuck: bool): f64 {
    this.at = at;
    this.q = q;
    this.f = f;
    this.stuck = i32(stuck);
    return f;
  }

  /**
   * Moves the point to the piece's stable intersection and returns its f, or NaN if there is none.
   * A bowed string's next step waits for this, so whatever does not depend on q_h is worked out first.
   */
  @inline private meeting(at: i32, qh: f64, z: f64): f64 {
    const piece = this.piece(at);
    const kind = piece.kind;
    if (kind === VERTICAL) {
      const f = (piece.from - qh) * (1 / z);
      const within = z * (piece.c0 - piece.c1) > 0 && (piece.c0 - f) * (f - piece.c1) >= 0;
      return within ? this.moveTo(at, piece.from, f, true) : NaN;
    }
    if (kind === CUBIC) return this.cubicMeeting(at, qh, z);
    const reach = piece.origin - z * piece.c0 - qh;
    let s: f64;
    let f: f64;
    if (kind === QUADRATIC) {
      // The root at which g rises, in whichever form does not cancel.
      const a = -z * piece.c2;
      const b = 1 - z * piece.c1;
      const root = a === 0 ? abs(b) : sqrt(b * b - 4 * a * reach);
      s = b > 0 ? (-2 * reach) / (b + root) : (root - b) / (2 * a);
      f = piece.c0 + s * (piece.c1 + s * piece.c2);
    } else {
      // Of a hyperbola's two roots, the one further from the pole is stable.
      let root = sqrt(reach * reach - 4 * z * piece.c1);
      if (!(piece.origin > piece.to)) root = -root;
      s = -0.5 * (reach + root);
      // The product of the roots is z·c₁, so the other root gives c₁/s without waiting for a division.
      f = z > LEAST_SLOPE ? piece.c0 + (reach - root) * (0.5 / z) : piece.c0 - piece.c1 / s;
    }
    const q = piece.origin + s;
    return q >= piece.from && q <= piece.to ? this.moveTo(at, q, f, false) : NaN;
  }

  /** With no inflection, Newton's method from any stable point either closes in on the root or proves it absent. */
  private cubicMeeting(at: i32, qh: f64, z: f64): f64 {
    const piece = this.piece(at);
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
      if (abs(correction) <= 1e-12 * (abs(s) + abs(g0))) {
        return this.moveTo(at, piece.origin + next, piece.valueAt(piece.origin + next), false);
      }
      if (next === s) return NaN;
      s = next;
    }
    return NaN;
  }
}
