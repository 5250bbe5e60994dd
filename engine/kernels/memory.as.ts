// JavaScript's own fill and copy go word by word in shared memory, several times slower than these.

/** Rounds `bytes` up to a multiple of 64, as the arena does. */
export function zero(address: usize, bytes: usize): void {
  const nothing = f64x2.splat(0);
  for (const end = address + bytes; address < end; address += 64) {
    v128.store(address, nothing);
    v128.store(address, nothing, 16);
    v128.store(address, nothing, 32);
    v128.store(address, nothing, 48);
  }
}

/** Copies `count` doubles. The two stretches may overlap if `to` is the lower. */
export function copy(to: usize, from: usize, count: i32): void {
  for (; count >= 4; count -= 4, to += 32, from += 32) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
  }
  for (; count > 0; count--, to += 8, from += 8) store<f64>(to, load<f64>(from));
}

/** Below this lie the tables of the compiler's own mathematics. */
export function firstFreeByte(): usize {
  return __heap_base;
}
