// Giving a convolver its taps. Its step is `convolver.as.ts`.
import type { ConvolverState, FilterState } from '../../kernels/generated/records.ts';
import type { TapBuffer } from '../tap-buffer.ts';
import { advanceTail, loadTail } from './fourier-tail.ts';
import { HEAD, LONGEST_BLOCK, LONGEST_DIRECT, PARTITION } from './sizes.ts';

/** History kept even for short functions, so that a lengthened one finds the waves that were under way. */
const LEAST_HISTORY = 2048;

const currentOf = (line: ConvolverState): FilterState => (line.secondIsCurrent ? line.second : line.first);
const previousOf = (line: ConvolverState): FilterState => (line.secondIsCurrent ? line.first : line.second);

export const hasTaps = (line: ConvolverState): boolean => line.history.length > 0;

/** The input this many steps ago; 1 is the last. */
export const pastInput = ({ history, write }: ConvolverState, delay: number): number =>
  delay <= history.length / 2 ? history.values[write - delay] : 0;

function keepHistory(line: ConvolverState, length: number): void {
  const kept = line.history.length / 2;
  if (length <= kept) return;
  const longer = Math.max(LEAST_HISTORY, Math.ceil(1.5 * length));
  const history = line.history.resize(2 * longer);
  if (kept > 0) history.copyWithin(longer - kept, line.write - kept, line.write).fill(0, 0, longer - kept);
  line.write = longer;
}

function split(line: ConvolverState, filter: FilterState): void {
  const { delay, weights } = filter;
  const hasTail = weights.length > LONGEST_DIRECT;
  const first = Math.max(delay, HEAD);
  const count = Math.max(0, (hasTail ? PARTITION : delay + weights.length) - first);
  const body = filter.body.resize(count);
  for (let i = 0; i < count; i++) body[count - 1 - i] = weights.values[first + i - delay];
  filter.bodyDelay = count > 0 ? first : LONGEST_BLOCK;
  filter.partitions = 0;
  if (hasTail)
    loadTail(filter, line.history.values, line.write - (line.phase - (line.blockLength - line.read)));
}

/** Call only when not fading. The first taps take effect at once. */
export function setTaps(line: ConvolverState, taps: TapBuffer, fadeSteps: number): void {
  const first = !hasTaps(line);
  keepHistory(line, taps.delay + taps.length + 3 * PARTITION);
  line.secondIsCurrent = !line.secondIsCurrent;
  const filter = currentOf(line);
  filter.delay = taps.delay;
  filter.weights.assign(taps.weights, taps.length);
  split(line, filter);
  line.fade = first ? 0 : 1;
  line.fadeStep = 1 / fadeSteps;
  if (first) line.kernels.blendHeads(line.address);
}

export function rebuildConvolver(line: ConvolverState): void {
  if (!hasTaps(line)) return;
  split(line, currentOf(line));
  if (line.fade > 0) split(line, previousOf(line));
  line.kernels.measureHead(line.address);
}

/** Brings the transformed tails up to date, and returns how many of the steps wanted they now cover. */
export function stepsCovered(line: ConvolverState, wanted: number): number {
  const current = currentOf(line);
  const previous = previousOf(line);
  const fadingTail = line.fade > 0 && previous.partitions > 0;
  if (current.partitions === 0 && !fadingTail) return wanted;
  if (line.phase === PARTITION && line.read === line.blockLength) {
    line.kernels.finishBlock(line.address);
    line.phase = 0;
    if (current.partitions > 0) advanceTail(current, line.history.values, line.write);
    if (fadingTail) advanceTail(previous, line.history.values, line.write);
  }
  return Math.min(wanted, PARTITION - line.phase + line.blockLength - line.read);
}
