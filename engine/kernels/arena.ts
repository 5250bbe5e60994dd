import { KERNELS_BASE64, type Kernels } from './generated/kernels.ts';

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;
const SPARE_ARENAS = 8;

/** A place in an arena's memory, and what lies there. */
export type Address<Of extends string> = number & { readonly of: Of };

let compiled: WebAssembly.Module | undefined;
const spare: Arena[] = [];

/**
 * An instance of the kernels with memory of its own, handed out in one direction and given back all at once.
 * The memory is declared shared only because views of shared memory stay valid when it grows.
 */
export class Arena {
  readonly kernels: Kernels;
  /** All that has been allocated so far. */
  doubles: Float64Array;
  integers: Int32Array;
  readonly #memory = new WebAssembly.Memory({ initial: 16, maximum: 16384, shared: true });
  readonly #firstFree: number;
  #free: number;

  private constructor() {
    compiled ??= new WebAssembly.Module(decoded(KERNELS_BASE64));
    const instance = new WebAssembly.Instance(compiled, { env: { memory: this.#memory } });
    this.kernels = instance.exports as unknown as Kernels;
    this.#free = this.#firstFree = aligned(this.kernels.firstFreeByte());
    this.doubles = new Float64Array(this.#memory.buffer);
    this.integers = new Int32Array(this.#memory.buffer);
  }

  static acquire(): Arena {
    return spare.pop() ?? new Arena();
  }

  /** Optional: an arena that is merely dropped is collected, but reuse is much faster. */
  release(): void {
    this.#free = this.#firstFree;
    if (spare.length < SPARE_ARENAS && !spare.includes(this)) spare.push(this);
  }

  /** Bytes handed out so far. */
  get used(): number {
    return this.#free - this.#firstFree;
  }

  /** An array outside any record. A kernel finds it by its `byteOffset`. */
  newDoubles(length: number): Float64Array {
    const address = this.allocate(8 * length);
    return new Float64Array(this.doubles.buffer, address, length);
  }

  /** The address of this many zero bytes. */
  allocate(bytes: number): number {
    const address = this.#free;
    this.#free += aligned(bytes);
    const missing = this.#free - this.doubles.byteLength;
    if (missing > 0) {
      this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.doubles = new Float64Array(this.#memory.buffer);
      this.integers = new Int32Array(this.#memory.buffer);
    }
    this.kernels.zero(address, bytes);
    return address;
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function decoded(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
