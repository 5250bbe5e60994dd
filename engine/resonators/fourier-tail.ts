import { RealFourier } from '../dsp/fourier.ts';
import type { Arena, KernelArray } from '../kernels/arena.ts';
import { endOf, type Taps } from './taps.ts';

/** Taps from this delay on can be convolved a whole partition ahead, so the transform adds no delay. */
export const PARTITION = 512;
/** Bins 0 to PARTITION, and one more to fill the last vector. */
const BINS = PARTITION + 2;
const SPECTRUM = 2 * BINS;

const fourier = RealFourier.of(2 * PARTITION);
const frame = new Float64Array(2 * PARTITION);

/** The late part of a long convolution, by uniformly partitioned overlap-save. */
export class FourierTail {
  partitions = 0;
  newest = 0;
  readonly filter: KernelArray;
  readonly inputs: KernelArray;
  /** The tail's contribution to the present partition, in its second half. */
  readonly output: KernelArray;
  readonly #arena: Arena;
  readonly #sum: KernelArray;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.filter = arena.doubles();
    this.inputs = arena.doubles();
    this.output = arena.doubles();
    this.#sum = arena.doubles();
  }

  /** Takes the taps from PARTITION on. `start` is where the present partition begins in `history`. */
  load(taps: Taps, history: Float64Array, start: number): void {
    this.partitions = Math.ceil(endOf(taps) / PARTITION) - 1;
    this.filter.clear(this.partitions * SPECTRUM);
    this.inputs.clear(this.partitions * SPECTRUM);
    for (let part = 0; part < this.partitions; part++) {
      const first = (part + 1) * PARTITION - taps.delay;
      frame.fill(0);
      if (first > -PARTITION)
        frame.set(taps.weights.subarray(Math.max(0, first), first + PARTITION), Math.max(0, -first));
      this.#transformInto(this.filter, part);
      this.#takeInput(history, start - part * PARTITION, part);
    }
    this.newest = 0;
    this.#computeOutput();
  }

  advance(history: Float64Array, start: number): void {
    this.newest = (this.newest + this.partitions - 1) % this.partitions;
    this.#takeInput(history, start, this.newest);
    this.#computeOutput();
  }

  #takeInput(history: Float64Array, end: number, slot: number): void {
    for (let i = 0; i < 2 * PARTITION; i++) frame[i] = history[end - 2 * PARTITION + i];
    this.#transformInto(this.inputs, slot);
  }

  #transformInto({ values }: KernelArray, slot: number): void {
    const spectrum = fourier.forward(frame);
    for (let k = 0, at = slot * SPECTRUM; k <= PARTITION; k++, at++) {
      values[at] = spectrum[2 * k];
      values[at + BINS] = spectrum[2 * k + 1];
    }
  }

  #computeOutput(): void {
    const sum = this.#sum.clear(SPECTRUM);
    for (let part = 0; part < this.partitions; part++) {
      const input = this.inputs.address + 8 * SPECTRUM * ((this.newest + part) % this.partitions);
      this.#arena.kernels.multiplySpectra(
        this.#sum.address,
        this.filter.address + 8 * SPECTRUM * part,
        input,
        BINS,
      );
    }
    const spectrum = fourier.blank();
    for (let k = 0; k <= PARTITION; k++) {
      spectrum[2 * k] = sum[k];
      spectrum[2 * k + 1] = sum[BINS + k];
    }
    fourier.inverse(this.output.clear(2 * PARTITION));
  }
}
