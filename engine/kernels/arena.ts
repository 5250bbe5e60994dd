import { KERNEL_BYTES, type Kernels } from './compiled.ts';

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;
const FIRST_FREE_BYTE = 1024;
const SPARE_ARENAS = 8;

const NOTHING = new ArrayBuffer(0);

let compiled: WebAssembly.Module | undefined;
const spare: Arena[] = [];

/**
 * An instance of the kernels with memory of its own, handed out in one direction and given back all at once.
 * The memory is declared shared only because views of shared memory stay valid when it grows.
 */
export class Arena {
  readonly kernels: Kernels;
  readonly #memory = new WebAssembly.Memory({ initial: 16, maximum: 8192, shared: true });
  #free = FIRST_FREE_BYTE;

  private constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(KERNEL_BYTES));
    const instance = new WebAssembly.Instance(compiled, {
      env: { memory: this.#memory },
      'beating-reed': { power: Math.pow },
    });
    this.kernels = instance.exports as unknown as Kernels;
  }

  static acquire(): Arena {
    return spare.pop() ?? new Arena();
  }

  /** Optional: an arena that is merely dropped is collected, but reuse is much faster. */
  release(): void {
    this.#free = FIRST_FREE_BYTE;
    if (spare.length < SPARE_ARENAS && !spare.includes(this)) spare.push(this);
  }

  doubles(length = 0): KernelArray<Float64Array> {
    return new KernelArray<Float64Array>(this, Float64Array, length);
  }

  floats(length = 0): KernelArray<Float32Array> {
    return new KernelArray<Float32Array>(this, Float32Array, length);
  }

  /** Scratch space for addresses, which are never state. */
  addresses(length: number): Uint32Array {
    const { buffer, address } = this.allocate(4 * length);
    return new Uint32Array(buffer, address, length).fill(0);
  }

  allocate(bytes: number): { buffer: ArrayBufferLike; address: number } {
    const address = this.#free;
    this.#free += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    const missing = this.#free - this.#memory.buffer.byteLength;
    if (missing > 0) this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
    return { buffer: this.#memory.buffer, address };
  }
}

interface ViewType<View> {
  new (buffer: ArrayBufferLike, address: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

/** An array that both TypeScript (`values`) and the kernels (`address`) can reach. */
export class KernelArray<View extends Float64Array | Float32Array = Float64Array> {
  values: View;
  address = 0;
  /** The address just past the last value. */
  end = 0;
  readonly #arena: Arena;
  readonly #type: ViewType<View>;
  #capacity = 0;

  constructor(arena: Arena, type: ViewType<View>, length: number) {
    this.#arena = arena;
    this.#type = type;
    this.values = new type(NOTHING, 0, 0);
    this.clear(length);
  }

  /** Resizes and fills with zeros. Growth doubles, which bounds the memory left behind. */
  clear(length: number): View {
    if (length > this.#capacity) {
      this.#capacity = Math.max(length, 2 * this.#capacity);
      const { buffer, address } = this.#arena.allocate(this.#capacity * this.#type.BYTES_PER_ELEMENT);
      this.address = address;
      this.values = new this.#type(buffer, address, length);
    } else if (length !== this.values.length) {
      this.values = new this.#type(this.values.buffer, this.address, length);
    }
    this.end = this.address + length * this.#type.BYTES_PER_ELEMENT;
    this.#arena.kernels.zero(this.address, this.end - this.address);
    return this.values;
  }

  assign(source: ArrayLike<number>): void {
    this.clear(source.length).set(source);
  }
}
