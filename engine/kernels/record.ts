// What the generated classes are made of: records, arrays and lists that TypeScript and the kernels both reach.
// Fields are only `declare`d, since defining them on so many kinds of object would slow every pixel of a map.
import type { Address, Arena } from './arena.ts';
import type { Declaration } from './declaration.ts';
import type { Kernels } from './generated/kernels.ts';

export abstract class KernelRecord<Name extends string = string> {
  abstract get declaration(): Declaration;
  declare readonly address: Address<Name>;
  declare readonly kernels: Kernels;
  declare protected readonly doubles: Float64Array;
  declare protected readonly integers: Int32Array;

  constructor(arena: Arena, address: number) {
    this.address = address as Address<Name>;
    this.kernels = arena.kernels;
    this.doubles = arena.doubles;
    this.integers = arena.integers;
  }
}

export interface RecordClass<State extends KernelRecord> {
  new (arena: Arena, address?: number): State;
  readonly bytes: number;
}

/** A stretch of memory whose address and length stand in a record, where the kernels find them. */
abstract class Span {
  declare protected readonly arena: Arena;
  declare private readonly header: number;

  constructor(arena: Arena, header: number) {
    this.arena = arena;
    this.header = header >> 2;
  }

  get length(): number {
    return this.arena.integers[this.header + 1];
  }

  protected point(address: number, length: number): void {
    this.arena.integers[this.header] = address;
    this.arena.integers[this.header + 1] = length;
  }
}

export type NumberArray = Float64Array | Float32Array | Int32Array;

interface ArrayClass<View> {
  new (buffer: ArrayBufferLike, address: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

const NOTHING = new ArrayBuffer(0);
/** Most arrays start empty, and a map makes a model for every pixel. */
const EMPTY = new Map<unknown, NumberArray>(
  [Float64Array, Float32Array, Int32Array].map((View) => [View, new View(NOTHING)]),
);

export class KernelArray<View extends NumberArray = Float64Array> extends Span {
  /** The whole capacity, which may run past `length`. */
  declare values: View;
  declare private readonly View: ArrayClass<View>;

  constructor(arena: Arena, header: number, View: ArrayClass<View>, length: number) {
    super(arena, header);
    this.View = View;
    this.values = EMPTY.get(View) as View;
    if (length > 0) this.resize(length);
  }

  get address(): Address<'numbers'> {
    return this.values.byteOffset as Address<'numbers'>;
  }

  /** Keeps the values. Capacity at least doubles when it grows, so it soon stops growing. */
  resize(length: number): View {
    const old = this.values;
    if (length > old.length) {
      const capacity = Math.max(length, 2 * old.length);
      const address = this.arena.allocate(capacity * old.BYTES_PER_ELEMENT);
      this.values = new this.View(this.arena.doubles.buffer, address, capacity);
      if (old.length > 0) this.values.set(old);
    }
    this.point(this.values.byteOffset, length);
    return this.values;
  }

  /** Resizes and fills with zeros. */
  clear(length = this.length): View {
    const old = this.values;
    if (this.resize(length) === old || old.length > 0)
      this.arena.kernels.zero(this.address, length * old.BYTES_PER_ELEMENT);
    return this.values;
  }

  /** Takes the first `length` values of `source`. */
  assign(source: ArrayLike<number>, length = source.length): void {
    const values = this.resize(length);
    for (let i = 0; i < length; i++) values[i] = source[i];
  }

  swap(other: KernelArray<View>): void {
    const { values, length } = this;
    this.values = other.values;
    this.resize(other.length);
    other.values = values;
    other.resize(length);
  }

  copy(): View {
    return this.values.slice(0, this.length) as View;
  }
}

export class RecordList<State extends KernelRecord> extends Span {
  /** The whole capacity, which may run past `length`. */
  items: State[] = [];
  declare private readonly State: RecordClass<State>;

  constructor(arena: Arena, header: number, State: RecordClass<State>, length: number) {
    super(arena, header);
    this.State = State;
    if (length > 0) this.resize(length);
  }

  /** Items keep their values only as long as the list does not outgrow its capacity. */
  resize(length: number): void {
    if (length > this.items.length) this.#renew(length);
    this.point(length > 0 ? this.items[0].address : 0, length);
  }

  #renew(length: number): void {
    const { bytes } = this.State;
    const first = this.arena.allocate(length * bytes);
    this.items = Array.from({ length }, (_, i) => new this.State(this.arena, first + i * bytes));
  }
}
