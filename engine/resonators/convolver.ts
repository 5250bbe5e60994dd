import { mix } from '../dsp/math.ts';
import type { Arena, KernelArray } from '../kernels/arena.ts';
import { FourierTail, PARTITION } from './fourier-tail.ts';
import { endOf, type Taps } from './taps.ts';

/** Taps at shorter delays need samples too recent for a vector of outputs, and are summed step by step. */
const HEAD = 32;
const LONGEST_BLOCK = 128;
/** Beyond this many taps the transform is cheaper than the direct sum. */
const LONGEST_DIRECT = 768;
/** History kept even for short functions, so that a lengthened one finds the waves that were under way. */
const LEAST_HISTORY = 2048;

/** One reflection function, split by delay into head, body and tail. */
class Filter {
  readonly head: KernelArray;
  /** In reverse order, as the kernel wants them. */
  readonly body: KernelArray;
  bodyDelay = LONGEST_BLOCK;
  hasTail = false;
  readonly tail: FourierTail;

  constructor(arena: Arena) {
    this.head = arena.doubles(HEAD);
    this.body = arena.doubles();
    this.tail = new FourierTail(arena);
  }

  load(taps: Taps, history: Float64Array, partitionStart: number): void {
    const { delay, weights } = taps;
    for (let i = 0; i < HEAD; i++)
      this.head.values[i] = i >= delay && i < endOf(taps) ? weights[i - delay] : 0;
    this.hasTail = weights.length > LONGEST_DIRECT;
    if (this.hasTail) this.tail.load(taps, history, partitionStart);
    const first = Math.max(delay, HEAD);
    const end = this.hasTail ? PARTITION : endOf(taps);
    const body = this.body.clear(Math.max(0, end - first));
    for (let i = 0; i < body.length; i++) body[i] = weights[end - 1 - i - delay];
    this.bodyDelay = body.length > 0 ? first : LONGEST_BLOCK;
  }
}

/**
 * The convolution of McIntyre et al. (1983), eq 4. Whatever depends only on older samples is computed ahead,
 * in vectors. Call `open`, take some steps through `line` or `history`, then `advance`. New taps are cross-faded in.
 */
export class Convolver {
  readonly history: KernelArray;
  write = 0;
  kept = 0;
  /** Steps into the present partition at the end of the block. */
  phase = 0;
  /** The weight at t = 0, which the output leaves out because its input is not known yet. */
  direct = 0;
  /** Oldest first: the tap at delay d is at HEAD − 1 − d. */
  readonly head: KernelArray;
  /** The shortest and longest delays in the head. */
  nearest = HEAD;
  furthest = 0;
  readonly ready: KernelArray;
  read = 0;
  blockLength = 0;
  current: Filter;
  previous: Filter;
  /** Weight of the previous taps. */
  fade = 0;
  fadeStep = 0;
  loaded = false;
  readonly #arena: Arena;
  readonly #line: Uint32Array;
  readonly #fadingOut: KernelArray;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.#line = arena.addresses(5);
    this.#fadingOut = arena.doubles(LONGEST_BLOCK);
    this.history = arena.doubles();
    this.head = arena.doubles(HEAD);
    this.ready = arena.doubles(LONGEST_BLOCK);
    this.current = new Filter(arena);
    this.previous = new Filter(arena);
  }

  get fading(): boolean {
    return this.fade > 0;
  }

  /** Call only when not fading. The first taps take effect at once. */
  setTaps(taps: Taps, fadeSteps: number): void {
    this.#keep(endOf(taps) + 3 * PARTITION);
    [this.current, this.previous] = [this.previous, this.current];
    const partitionStart = this.write - (this.phase - (this.blockLength - this.read));
    this.current.load(taps, this.history.values, partitionStart);
    this.fade = this.loaded ? 1 : 0;
    this.fadeStep = 1 / fadeSteps;
    if (!this.loaded) this.#blendHeads();
    this.loaded = true;
  }

  /** The address of the kernels' `Line`, which `open` keeps up to date. */
  get line(): number {
    return this.#line.byteOffset;
  }

  /** How many outputs can be had before the next input is needed. */
  get lookahead(): number {
    return this.furthest > 0 ? this.nearest : LONGEST_BLOCK;
  }

  /** Returns how many steps may be taken before it must be opened again. */
  open(): number {
    if (this.read === this.blockLength) this.#computeBlock();
    const line = this.#line;
    line[0] = this.ready.address + 8 * this.read;
    line[1] = this.history.address + 8 * this.write;
    line[2] = this.head.end - 8 * (this.furthest + 1);
    line[3] = 8 * this.nearest;
    line[4] = 8 * this.furthest;
    return this.blockLength - this.read;
  }

  advance(steps: number): void {
    this.read += steps;
    this.write += steps;
  }

  /** The input this many steps ago; 1 is the last. */
  past(delay: number): number {
    return delay <= this.kept ? this.history.values[this.write - delay] : 0;
  }

  #keep(length: number): void {
    if (length <= this.kept) return;
    const old = this.history.values.slice(this.write - this.kept, this.write);
    this.kept = this.write = Math.max(LEAST_HISTORY, Math.ceil(1.5 * length));
    this.history.clear(2 * this.kept).set(old, this.write - old.length);
  }

  #computeBlock(): void {
    const { current, previous, history, ready } = this;
    const fading = this.fade > 0;
    if (this.write + LONGEST_BLOCK > history.values.length) {
      this.#arena.kernels.copy(history.address, history.address + 8 * (this.write - this.kept), this.kept);
      this.write = this.kept;
    }
    if (this.phase === PARTITION) {
      this.phase = 0;
      if (current.hasTail) current.tail.advance(history.values, this.write);
      if (fading && previous.hasTail) previous.tail.advance(history.values, this.write);
    }
    const ahead = Math.min(current.bodyDelay, fading ? previous.bodyDelay : LONGEST_BLOCK, LONGEST_BLOCK);
    const length = Math.min(ahead & ~7, PARTITION - this.phase);
    this.#filterInto(ready, current, length);
    if (fading) {
      this.#filterInto(this.#fadingOut, previous, length);
      const block = ready.values;
      const old = this.#fadingOut.values;
      for (let i = 0; i < length; i++) {
        this.fade = Math.max(0, this.fade - this.fadeStep);
        block[i] += this.fade * (old[i] - block[i]);
      }
      this.#blendHeads();
    }
    this.phase += length;
    this.blockLength = length;
    this.read = 0;
  }

  #filterInto(block: KernelArray, { body, bodyDelay, hasTail, tail }: Filter, length: number): void {
    const taps = body.values.length;
    const oldest = this.history.address + 8 * (this.write - bodyDelay - taps + 1);
    this.#arena.kernels.correlate(block.address, length, body.address, taps, oldest);
    if (hasTail)
      for (let i = 0; i < length; i++) block.values[i] += tail.output.values[PARTITION + this.phase + i];
  }

  #blendHeads(): void {
    const head = this.head.values;
    this.nearest = HEAD;
    this.furthest = 0;
    for (let delay = 0; delay < HEAD; delay++) {
      const weight = mix(this.current.head.values[delay], this.previous.head.values[delay], this.fade);
      head[HEAD - 1 - delay] = weight;
      if (delay === 0 || weight === 0) continue;
      this.nearest = Math.min(this.nearest, delay);
      this.furthest = delay;
    }
    this.direct = head[HEAD - 1];
  }
}
