// The kernels' side of `KernelArray`.

@unmanaged
export class Numbers<T> {
  address: usize;
  length: i32;

  @inline addressOf(index: i32): usize {
    return this.address + ((<usize>index) << alignof<T>());
  }

  @inline get(index: i32): T {
    return load<T>(this.addressOf(index));
  }

  @inline set(index: i32, value: T): void {
    store<T>(this.addressOf(index), value);
  }

  /** As many as fill a vector, from `index` on. */
  @inline lanes(index: i32): v128 {
    return v128.load(this.addressOf(index));
  }

  @inline setLanes(index: i32, values: v128): void {
    v128.store(this.addressOf(index), values);
  }

  /** Writes to a probe, if anyone reads it. */
  @inline report(index: i32, value: T): void {
    const address = this.address;
    if (address) store<T>(address + ((<usize>index) << alignof<T>()), value);
  }
}

/** An array by its address, which a loop can keep in a register. */
export class Doubles {
  @inline static get(address: usize, index: i32): f64 {
    return load<f64>(address + ((<usize>index) << 3));
  }

  @inline static set(address: usize, index: i32, value: f64): void {
    store<f64>(address + ((<usize>index) << 3), value);
  }
}
