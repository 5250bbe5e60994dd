import { ConvolverState, FilterState } from '../../kernels/generated/records.as';
import { copy, zero } from '../../kernels/memory.as';
import { FLUSH } from '../signals/signals.as';
import { Sums } from './correlate.as';
import { GROUP, HEAD, LONGEST_BLOCK, PARTITION } from './sizes';

@unmanaged
export class Filter extends FilterState {
  @inline tap(delay: i32): f64 {
    const index = delay - this.delay;
    return index >= 0 && index < this.weights.length ? this.weights.get(index) : 0;
  }
}

/** Call `lookAhead`, take that many steps or fewer through `output` and `put`, then `catchUp`. */
@unmanaged
export class Convolver extends ConvolverState {
  @inline get current(): Filter {
    return this.secondIsCurrent ? this.second : this.first;
  }

  @inline get previous(): Filter {
    return this.secondIsCurrent ? this.first : this.second;
  }

  /** The weight at t = 0, which the output leaves out because its input is not known yet. */
  @inline get direct(): f64 {
    return this.head.get(HEAD - 1);
  }

  /** Sums whatever depends only on the past, and returns how many steps from `at` that covers. */
  @inline lookAhead(at: i32): i32 {
    if (this.read === this.blockLength) this.computeBlock();
    const read = this.read;
    const ready = this.ready.addressOf(read);
    const now = this.history.addressOf(this.write);
    this.outputs = ready - ((<usize>at) << 3);
    this.inputs = now - ((<usize>at) << 3);
    const headEnd = this.headEnd;
    if (headEnd <= GROUP) return this.blockLength - read;
    const intoGroup = read & (GROUP - 1);
    if (intoGroup === 0) {
      const taps = this.head.addressOf(HEAD - headEnd);
      Sums.addGroup(ready, taps, headEnd - this.headStart, now - ((<usize>(headEnd - 1)) << 3));
    }
    return GROUP - intoGroup;
  }

  @inline output(at: i32): f64 {
    const offset = (<usize>at) << 3;
    const ready = load<f64>(this.outputs + offset);
    if (!this.hasRecent) return ready;
    const taps = this.head.addressOf(HEAD - GROUP);
    const samples = this.inputs + offset - 8 * (GROUP - 1);
    // Oldest first, so that the sample that has only just been computed is needed last.
    const older = f64x2.add(
      f64x2.mul(v128.load(taps), v128.load(samples)),
      f64x2.mul(v128.load(taps, 16), v128.load(samples, 16)),
    );
    let total = ready + (f64x2.extract_lane(older, 0) + f64x2.extract_lane(older, 1));
    total += load<f64>(taps, 32) * load<f64>(samples, 32);
    total += load<f64>(taps, 40) * load<f64>(samples, 40);
    return total + load<f64>(taps, 48) * load<f64>(samples, 48);
  }

  @inline put(at: i32, sample: f64): void {
    store<f64>(this.inputs + ((<usize>at) << 3), sample);
  }

  @inline catchUp(steps: i32): void {
    this.read += steps;
    this.write += steps;
  }

  private computeBlock(): void {
    const history = this.history;
    finishBlock(this);
    if (this.write + LONGEST_BLOCK > history.length) {
      const kept = history.length >> 1;
      copy(history.address, history.addressOf(this.write - kept), kept);
      this.write = kept;
    }
    if (this.phase === PARTITION) this.phase = 0;
    const fading = this.fade > 0;
    const ahead = min(
      min(this.current.bodyDelay, LONGEST_BLOCK),
      fading ? this.previous.bodyDelay : LONGEST_BLOCK,
    );
    const length = min(ahead & ~(GROUP - 1), PARTITION - this.phase);
    this.filterInto(this.ready.address, this.current, length);
    if (fading) this.crossFade(length);
    this.phase += length;
    this.blockLength = length;
  }

  @inline private filterInto(block: usize, filter: Filter, length: i32): void {
    if (filter.partitions > 0) copy(block, filter.tailOutput.addressOf(PARTITION + this.phase), length);
    else zero(block, length << 3);
    const body = filter.body;
    Sums.add(
      block,
      length,
      body.address,
      body.length,
      this.history.addressOf(this.write - filter.bodyDelay - body.length + 1),
    );
  }

  private crossFade(length: i32): void {
    this.filterInto(this.fadingOut.address, this.previous, length);
    let fade = this.fade;
    for (let i = 0; i < length; i++) {
      fade = max(0, fade - this.fadeStep);
      const value = this.ready.get(i);
      this.ready.set(i, value + fade * (this.fadingOut.get(i) - value));
    }
    this.fade = fade;
    blendHeads(this);
  }
}

export function blendHeads(line: Convolver): void {
  for (let delay = 0; delay < HEAD; delay++) {
    const weight = line.current.tap(delay);
    line.head.set(HEAD - 1 - delay, weight + line.fade * (line.previous.tap(delay) - weight));
  }
  measureHead(line);
}

export function measureHead(line: Convolver): void {
  line.hasRecent = false;
  line.headStart = HEAD;
  line.headEnd = 0;
  for (let delay = 1; delay < HEAD; delay++) {
    if (line.head.get(HEAD - 1 - delay) === 0) continue;
    if (delay < GROUP) line.hasRecent = true;
    else line.headStart = min(line.headStart, delay);
    line.headEnd = delay + 1;
  }
}

/** Flushes the inputs of a block that has been read to its end, if they are dying away. */
export function finishBlock(line: Convolver): void {
  const tiny = f64x2.splat(FLUSH);
  const end = line.history.addressOf(line.write);
  let samples = abs(load<f64>(end - 8)) < FLUSH ? line.history.addressOf(line.write - line.blockLength) : end;
  for (; samples < end; samples += 16)
    v128.store(samples, f64x2.sub(f64x2.add(v128.load(samples), tiny), tiny));
  line.read = line.blockLength = 0;
}

/** Adds to `tailSum` each partition's spectrum times that of the input which has now reached it. */
export function sumPartitions(filter: Filter): void {
  const size = filter.tailSum.length;
  const imaginary = (<usize>size) << 2;
  for (let part = 0; part < filter.partitions; part++) {
    let a = filter.tailSpectra.addressOf(size * part);
    let b = filter.inputSpectra.addressOf(size * ((filter.newest + part) % filter.partitions));
    for (let sum = filter.tailSum.address, end = sum + imaginary; sum < end; sum += 16, a += 16, b += 16) {
      const aRe = v128.load(a);
      const aIm = v128.load(a + imaginary);
      const bRe = v128.load(b);
      const bIm = v128.load(b + imaginary);
      const re = f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
      const im = f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
      v128.store(sum, f64x2.add(v128.load(sum), re));
      v128.store(sum + imaginary, f64x2.add(v128.load(sum + imaginary), im));
    }
  }
}

/** One step on its own, with the weight at t = 0, for tests. */
export function convolve(line: Convolver, input: f64): f64 {
  line.lookAhead(0);
  const output = line.output(0) + line.direct * input;
  line.put(0, input);
  line.catchUp(1);
  return output;
}
