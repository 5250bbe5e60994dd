// The late part of a long convolution, by uniformly partitioned overlap-save.
import { RealFourier } from '../../dsp/fourier.ts';
import type { FilterState } from '../../kernels/generated/records.ts';
import type { KernelArray } from '../../kernels/record.ts';
import { PARTITION } from './sizes.ts';

/** Bins 0 to PARTITION, and one more to fill the last vector. */
const BINS = PARTITION + 2;
/** The real parts, then the imaginary ones. */
const SPECTRUM = 2 * BINS;

const fourier = RealFourier.of(2 * PARTITION);
const frame = new Float64Array(2 * PARTITION);

function transformInto({ values }: KernelArray, slot: number): void {
  const spectrum = fourier.forward(frame);
  for (let k = 0, at = slot * SPECTRUM; k <= PARTITION; k++, at++) {
    values[at] = spectrum[2 * k];
    values[at + BINS] = spectrum[2 * k + 1];
  }
}

function takeInput(filter: FilterState, history: Float64Array, end: number, slot: number): void {
  for (let i = 0; i < 2 * PARTITION; i++) frame[i] = history[end - 2 * PARTITION + i];
  transformInto(filter.inputSpectra, slot);
}

function computeOutput(filter: FilterState): void {
  const sum = filter.tailSum.clear(SPECTRUM);
  filter.kernels.sumPartitions(filter.address);
  const spectrum = fourier.blank();
  for (let k = 0; k <= PARTITION; k++) {
    spectrum[2 * k] = sum[k];
    spectrum[2 * k + 1] = sum[BINS + k];
  }
  fourier.inverse(filter.tailOutput.resize(2 * PARTITION));
}

/** Takes the taps from PARTITION on. `start` is where the present partition begins in `history`. */
export function loadTail(filter: FilterState, history: Float64Array, start: number): void {
  const { delay } = filter;
  const { values, length } = filter.weights;
  const partitions = (filter.partitions = Math.ceil((delay + length) / PARTITION) - 1);
  filter.tailSpectra.clear(partitions * SPECTRUM);
  filter.inputSpectra.clear(partitions * SPECTRUM);
  for (let part = 0; part < partitions; part++) {
    frame.fill(0);
    for (let i = 0, tap = (part + 1) * PARTITION - delay; i < PARTITION && tap < length; i++, tap++)
      if (tap >= 0) frame[i] = values[tap];
    transformInto(filter.tailSpectra, part);
    takeInput(filter, history, start - part * PARTITION, part);
  }
  filter.newest = 0;
  computeOutput(filter);
}

export function advanceTail(filter: FilterState, history: Float64Array, start: number): void {
  filter.newest = (filter.newest + filter.partitions - 1) % filter.partitions;
  takeInput(filter, history, start, filter.newest);
  computeOutput(filter);
}
