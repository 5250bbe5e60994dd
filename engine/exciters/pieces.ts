// A curve in the form that the junction solver reads: pieces in order of q, packed into one array.
// No piece has an inflection inside it, so none can meet a straight line stably more than once.
import type { Span } from '../curves/fit.ts';
import { segmentOf, type Cubic, type Handle } from '../curves/spline.ts';
import { CUBIC, HYPERBOLA, PIECE_SIZE, QUADRATIC, VERTICAL } from '../kernels/layout.ts';

/** Stands for infinity at the outer ends. */
export const FAR = 1e12;

export type Pieces = Float64Array;

export class PieceList {
  readonly #numbers: number[] = [];

  /** f = c₀ + c₁s + c₂s² + c₃s³, with s = q − origin. */
  polynomial(from: number, to: number, origin: number, cubic: Cubic): this {
    const kind = cubic[3] === 0 ? QUADRATIC : CUBIC;
    const inflection = origin - cubic[2] / (3 * cubic[3]);
    if (kind === CUBIC && inflection > from && inflection < to) {
      this.#numbers.push(kind, from, inflection, origin, ...cubic);
      from = inflection;
    }
    this.#numbers.push(kind, from, to, origin, ...cubic);
    return this;
  }

  constant(from: number, to: number, value: number): this {
    return this.polynomial(from, to, from === -FAR ? to : from, [value, 0, 0, 0]);
  }

  /** f = level + strength/(pole − q), with the pole outside the piece. */
  hyperbola(from: number, to: number, pole: number, level: number, strength: number): this {
    this.#numbers.push(HYPERBOLA, from, to, pole, level, strength, 0, 0);
    return this;
  }

  vertical(q: number, start: number, end: number): this {
    this.#numbers.push(VERTICAL, q, q, q, start, end, 0, 0);
    return this;
  }

  done(): Pieces {
    return Float64Array.from(this.#numbers);
  }
}

export function piecesFromHandles(handles: readonly Handle[]): Pieces {
  const list = new PieceList().constant(-FAR, handles[0][0], handles[0][1]);
  for (let i = 0; i < handles.length - 1; i++) {
    const [[x0, y0], [x1, y1]] = [handles[i], handles[i + 1]];
    if (x1 > x0) list.polynomial(x0, x1, x0, segmentOf(handles, i));
    else if (y1 !== y0) list.vertical(x0, y0, y1);
  }
  const [x, y] = handles[handles.length - 1];
  return list.constant(x, FAR, y).done();
}

/** The value at q of the piece that starts at index `at`, which must not be vertical. */
export function pieceValue(pieces: Pieces, at: number, q: number): number {
  const s = q - pieces[at + 3];
  if (pieces[at] === HYPERBOLA) return pieces[at + 4] - pieces[at + 5] / s;
  return pieces[at + 4] + s * (pieces[at + 5] + s * (pieces[at + 6] + s * pieces[at + 7]));
}

/** The index of the piece that holds q; at a vertical segment, the piece to its left. */
export function pieceAt(pieces: Pieces, q: number): number {
  // Written out, because a search that took a closure would allocate in the sample loop.
  let low = 0;
  for (let high = pieces.length / PIECE_SIZE - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (pieces[middle * PIECE_SIZE + 2] < q) low = middle + 1;
    else high = middle;
  }
  return low * PIECE_SIZE;
}

export function spansOf(pieces: Pieces): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < pieces.length; at += PIECE_SIZE) {
    if (pieces[at] === VERTICAL) continue;
    spans.push({ from: pieces[at + 1], to: pieces[at + 2], at: (q) => pieceValue(pieces, at, q) });
  }
  return spans;
}
