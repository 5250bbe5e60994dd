// A rectilinear digital waveguide mesh in f32. A field is four planes, of the waves that arrive from the
// west, east, north and south. Offsets are in bytes.

/** Scatters `count` junctions (a multiple of 4) from offset `first`, then reflects the waves at the rim. */
export function meshStep(
  now: usize,
  next: usize,
  plane: usize,
  row: usize,
  first: usize,
  count: i32,
  gain: f32,
  rim: usize,
  rimGroups: i32,
  settings: usize,
): void {
  const half = f32x4.splat(0.5 * gain);
  const loss = f32x4.splat(gain);
  const east = now + plane;
  const north = east + plane;
  const south = north + plane;
  const toEast = next + 4;
  const toWest = next + plane - 4;
  const toSouth = next + 2 * plane + row;
  const toNorth = next + 3 * plane - row;
  for (let at = first, end = first + ((<usize>count) << 2); at < end; at += 16) {
    const w = v128.load(now + at);
    const e = v128.load(east + at);
    const n = v128.load(north + at);
    const s = v128.load(south + at);
    const junction = f32x4.mul(half, f32x4.add(f32x4.add(w, e), f32x4.add(n, s)));
    v128.store(toEast + at, f32x4.sub(junction, f32x4.mul(loss, e)));
    v128.store(toWest + at, f32x4.sub(junction, f32x4.mul(loss, w)));
    v128.store(toSouth + at, f32x4.sub(junction, f32x4.mul(loss, s)));
    v128.store(toNorth + at, f32x4.sub(junction, f32x4.mul(loss, n)));
  }
  reflect(next, rim, rimGroups, settings);
}

/**
 * The sign-gated lattice allpass, four at a time. A group is 4 offsets of leaving waves, 4 of returning
 * waves, 4 lattice states and 4 previous inputs. `settings` is a₁, √(1 − a₁²), a₂, √(1 − a₂²), smoothing.
 */
function reflect(field: usize, rim: usize, groups: i32, settings: usize): void {
  const a1 = v128.load32_splat(settings);
  const c1 = v128.load32_splat(settings, 4);
  const a2 = v128.load32_splat(settings, 8);
  const c2 = v128.load32_splat(settings, 12);
  const smoothing = v128.load32_splat(settings, 16);
  const zero = f32x4.splat(0);
  for (const end = rim + ((<usize>groups) << 6); rim < end; rim += 64) {
    let leaving = f32x4.splat(inline.always(take(field + load<u32>(rim))));
    leaving = f32x4.replace_lane(leaving, 1, inline.always(take(field + load<u32>(rim, 4))));
    leaving = f32x4.replace_lane(leaving, 2, inline.always(take(field + load<u32>(rim, 8))));
    leaving = f32x4.replace_lane(leaving, 3, inline.always(take(field + load<u32>(rim, 12))));
    const input = f32x4.add(leaving, f32x4.mul(smoothing, f32x4.sub(v128.load(rim, 48), leaving)));
    v128.store(rim, leaving, 48);

    const state = v128.load(rim, 32);
    const compressed = f32x4.ge(state, zero);
    const a = v128.bitselect(a1, a2, compressed);
    const c = v128.bitselect(c1, c2, compressed);
    v128.store(rim, f32x4.sub(f32x4.mul(c, input), f32x4.mul(a, state)), 32);
    const returning = f32x4.neg(f32x4.add(f32x4.mul(a, input), f32x4.mul(c, state)));

    v128.store32_lane(field + load<u32>(rim, 16), returning, 0);
    v128.store32_lane(field + load<u32>(rim, 20), returning, 1);
    v128.store32_lane(field + load<u32>(rim, 24), returning, 2);
    v128.store32_lane(field + load<u32>(rim, 28), returning, 3);
  }
}

/** Emptying the slot keeps the junctions outside the rim silent, so the scattering needs no mask. */
function take(address: usize): f32 {
  const wave = load<f32>(address);
  store<f32>(address, 0);
  return wave;
}

/** Σ x² in double precision, for a count that is a multiple of 4. */
export function sumOfSquares(x: usize, count: i32): f64 {
  let a = f64x2.splat(0);
  let b = a;
  for (const end = x + ((<usize>count) << 2); x < end; x += 16) {
    const low = f64x2.promote_low_f32x4(v128.load64_zero(x));
    const high = f64x2.promote_low_f32x4(v128.load64_zero(x, 8));
    a = f64x2.add(a, f64x2.mul(low, low));
    b = f64x2.add(b, f64x2.mul(high, high));
  }
  const sum = f64x2.add(a, b);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
