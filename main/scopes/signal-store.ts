import { nextPowerOfTwo } from '../../engine/dsp/math.ts';
import type { Block } from '../../engine/runtime/chunks.ts';
import { KEPT_SECONDS, type Trace } from '../../protocol/signals.ts';

/** Steps that one stored pair of extremes stands for. */
const SPAN = 64;

interface Ring {
  values: Float32Array;
  extremes: Float32Array;
  /** The step up to which the extremes are known. They are found only for what is looked at. */
  summarised: number;
}

/** The last ten seconds of every probe, by step. Steps that never arrived are NaN. */
export class SignalStore {
  run = NaN;
  rate = 48000;
  names: readonly string[] = [];
  /** One past the newest step, and the first step since which none is missing. */
  end = 0;
  unbrokenFrom = 0;
  #begin = 0;
  #size = SPAN;
  #rings: Ring[] = [];

  get start(): number {
    return Math.max(this.#begin, this.end - this.#size + SPAN);
  }

  /** Empties it for a run that has no steps yet. */
  forget(): void {
    [this.run, this.names, this.#begin, this.end, this.unbrokenFrom] = [NaN, [], 0, 0, 0];
  }

  /** The block begins at `step`. */
  add(run: number, step: number, { steps, rate, names, signals }: Omit<Block, 'sound' | 'samples'>): void {
    if (run !== this.run || step - this.end > this.#size) {
      const size = nextPowerOfTwo(KEPT_SECONDS * 1.05 * rate);
      const spare = size === this.#size ? this.#rings : [];
      this.#rings = names.map((_, i) => ({
        values: spare.at(i)?.values ?? new Float32Array(size),
        extremes: spare.at(i)?.extremes ?? new Float32Array((2 * size) / SPAN),
        summarised: 0,
      }));
      [this.run, this.rate, this.names, this.#size] = [run, rate, names, size];
      this.#begin = this.end = this.unbrokenFrom = step;
    }
    if (step > this.end) {
      const gap = new Float32Array(step - this.end).fill(NaN);
      for (const ring of this.#rings) this.#write(ring, this.end, gap);
      this.unbrokenFrom = step;
    }
    signals.forEach((signal, i) => this.#write(this.#rings[i], step, signal.subarray(0, steps)));
    this.end = step + steps;
  }

  /** A copy of as much of the range as is stored. */
  read(name: string, from: number, to: number): Float32Array {
    const ring = this.#rings[this.names.indexOf(name)] as Ring | undefined;
    const [first, last] = [Math.max(Math.floor(from), this.start), Math.min(Math.ceil(to), this.end)];
    if (!ring || last <= first) return new Float32Array(0);
    const copy = new Float32Array(last - first);
    const head = ring.values.subarray(first % this.#size, (first % this.#size) + copy.length);
    copy.set(head);
    copy.set(ring.values.subarray(0, copy.length - head.length), head.length);
    return copy;
  }

  /** The newest steps, as far back as none is missing. */
  latest(name: string, count: number): Float32Array {
    return this.read(name, Math.max(this.unbrokenFrom, this.end - Math.round(count)), this.end);
  }

  /** A range for drawing, timed in steps: every step if they are few, and otherwise each column's lowest and highest. */
  trace(name: string, from: number, to: number, columns: number): Trace {
    const ring = this.#rings[this.names.indexOf(name)] as Ring | undefined;
    const [first, last] = [Math.max(Math.floor(from), this.start), Math.min(Math.ceil(to) + 1, this.end)];
    const width = Math.ceil((to - from) / columns);
    if (!ring || width <= 2) return { first, spacing: 1, values: this.read(name, first, last) };
    // Columns are fixed to the steps, not to the view, so that a scrolling trace does not shimmer.
    const coarse = width >= 2 * SPAN;
    if (coarse) this.#summarise(ring);
    const stride = coarse ? SPAN * Math.round(width / SPAN) : width;
    const [source, perStep] = coarse ? [ring.extremes, 2 / SPAN] : [ring.values, 1];
    const firstColumn = Math.ceil(first / stride);
    const count = Math.max(0, Math.floor(last / stride) - firstColumn);
    const trace = {
      first: (firstColumn + 0.25) * stride - 0.5,
      spacing: stride / 2,
      values: new Float32Array(2 * count),
    };
    for (let column = 0; column < count; column++) {
      const step = (firstColumn + column) * stride;
      const offset = (step % this.#size) * perStep;
      let low = Infinity;
      let high = -Infinity;
      for (let i = offset, end = offset + stride * perStep, mask = source.length - 1; i < end; i++) {
        low = Math.min(low, source[i & mask]);
        high = Math.max(high, source[i & mask]);
      }
      const rising = column === 0 || trace.values[2 * column - 1] < (low + high) / 2;
      trace.values[2 * column] = rising ? low : high;
      trace.values[2 * column + 1] = rising ? high : low;
    }
    return trace;
  }

  #write({ values }: Ring, step: number, signal: Float32Array | Float64Array): void {
    const at = step % this.#size;
    values.set(signal.subarray(0, this.#size - at), at);
    values.set(signal.subarray(Math.min(signal.length, this.#size - at)));
  }

  #summarise(ring: Ring): void {
    const { values, extremes, summarised } = ring;
    ring.summarised = this.end;
    for (
      let span = Math.floor(Math.max(summarised, this.start) / SPAN);
      (span + 1) * SPAN <= this.end;
      span++
    ) {
      const first = (span * SPAN) % this.#size;
      let low = values[first];
      let high = low;
      for (let i = first + 1; i < first + SPAN; i++) {
        if (values[i] < low) low = values[i];
        else if (values[i] > high) high = values[i];
      }
      extremes[(2 * first) / SPAN] = low;
      extremes[(2 * first) / SPAN + 1] = high;
    }
  }
}
