// A curve in the form that the junction solver reads: pieces in order of q, one row each.
// No piece has an inflection inside it, so none can meet a straight line stably more than once.
import type { Span } from '../../curves/fit.ts';
import { segmentOf, type Cubic, type Handle } from '../../curves/spline.ts';
import { withRoom } from '../../dsp/math.ts';
import { columnsOf } from '../../kernels/declaration.ts';
import { CUBIC, HYPERBOLA, pieceValue, QUADRATIC, VERTICAL } from './piece-kinds.ts';
import { PIECE } from './state.ts';

/** Stands for infinity at the outer ends. */
export const FAR = 1e12;

const COLUMN = columnsOf(PIECE);
const segment: Cubic = [0, 0, 0, 0];

/** It can be cleared and filled again, so that a curve changes without allocating. */
export class PieceList {
  numbers = new Float64Array(16 * COLUMN.count);
  length = 0;

  clear(): this {
    this.length = 0;
    return this;
  }

  /** f = c₀ + c₁s + c₂s² + c₃s³, with s = q − origin. */
  polynomial(from: number, to: number, origin: number, c0: number, c1 = 0, c2 = 0, c3 = 0): this {
    if (c3 === 0) return this.#add(QUADRATIC, from, to, origin, c0, c1, c2, c3);
    const inflection = origin - c2 / (3 * c3);
    if (!(inflection > from && inflection < to)) return this.#add(CUBIC, from, to, origin, c0, c1, c2, c3);
    this.#add(CUBIC, from, inflection, origin, c0, c1, c2, c3);
    return this.#add(CUBIC, inflection, to, origin, c0, c1, c2, c3);
  }

  constant(from: number, to: number, value: number): this {
    return this.polynomial(from, to, from === -FAR ? to : from, value);
  }

  straight(from: number, start: number, to: number, end: number): this {
    return this.polynomial(from, to, from, start, (end - start) / (to - from));
  }

  /** f = level + strength/(pole − q), with the pole outside the piece. */
  hyperbola(from: number, to: number, pole: number, level: number, strength: number): this {
    return this.#add(HYPERBOLA, from, to, pole, level, strength, 0, 0);
  }

  vertical(q: number, start: number, end: number): this {
    return this.#add(VERTICAL, q, q, q, start, end, 0, 0);
  }

  /** A whole drawn curve, which is constant beyond its ends. */
  drawn(handles: readonly Handle[]): this {
    const last = handles.length - 1;
    this.constant(-FAR, handles[0][0], handles[0][1]);
    for (let i = 0; i < last; i++) {
      const from = handles[i];
      const to = handles[i + 1];
      if (to[0] > from[0]) {
        segmentOf(handles, i, segment);
        this.polynomial(from[0], to[0], from[0], segment[0], segment[1], segment[2], segment[3]);
      } else if (to[1] !== from[1]) {
        this.vertical(from[0], from[1], to[1]);
      }
    }
    return this.constant(handles[last][0], FAR, handles[last][1]);
  }

  /** The pieces that are not vertical, as functions. */
  spans(): Span[] {
    const spans: Span[] = [];
    for (let at = 0; at < this.length; at += COLUMN.count) {
      const read = (name: keyof typeof COLUMN): number => this.numbers[at + COLUMN[name]];
      const [kind, origin, c0, c1, c2, c3] = (['kind', 'origin', 'c0', 'c1', 'c2', 'c3'] as const).map(read);
      if (kind !== VERTICAL)
        spans.push({
          from: read('from'),
          to: read('to'),
          at: (q) => pieceValue(kind, q - origin, c0, c1, c2, c3),
        });
    }
    return spans;
  }

  #add(
    kind: number,
    from: number,
    to: number,
    origin: number,
    c0: number,
    c1: number,
    c2: number,
    c3: number,
  ): this {
    const at = this.length;
    this.length += COLUMN.count;
    const numbers = (this.numbers = withRoom(this.numbers, this.length));
    numbers[at + COLUMN.kind] = kind;
    numbers[at + COLUMN.from] = from;
    numbers[at + COLUMN.to] = to;
    numbers[at + COLUMN.origin] = origin;
    numbers[at + COLUMN.c0] = c0;
    numbers[at + COLUMN.c1] = c1;
    numbers[at + COLUMN.c2] = c2;
    numbers[at + COLUMN.c3] = c3;
    return this;
  }
}
